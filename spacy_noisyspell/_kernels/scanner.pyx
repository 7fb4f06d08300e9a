"""Cuts the prose of a text into words and punctuation, and sets aside what must not be touched.

It reads the characters, not spaCy's tokens, so `do|nt` is one word whatever the tokenizer did.
The unit is the chunk between white space. A chunk with any sign of code in it (a digit, a slash,
an inner dot, an underscore...) becomes one opaque token: URLs, paths and identifiers need no
patterns of their own.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from .glyphs cimport (
    CODE, DASH, DIGIT, GAP, HYPHEN, KEPT, LOWER_LETTER, MENTIONED, OBJECT, OBJECT_REPLACEMENT,
    PAUSE, PROBABLE_END, QUOTE, SPACE, STOP, TICK, UPPER_LETTER, Glyph, at, sort_at,
)
from .lattice cimport (
    ACRONYM, CAPITAL, FROZEN, HYPHENATED, JOINABLE, OPENS_SENTENCE, OVERLONG, QUOTED,
    UNKNOWN_AFTER, UNKNOWN_BEFORE, UNLISTED, UPPER, Token, typed_spelling,
)
from .lexicon cimport (
    APOSTROPHE, BOUNDARY, COMMA, DICTIONARY, KNOWN, MAX_LETTERS, NAME, NUMBER, OWNER, UNKNOWN,
    Spelling,
)

cdef enum:
    LONGEST_ACRONYM = 6
    LONGEST_AFFIX = 3  # parts of a hyphenated word this short are not judged alone


cdef inline Token* latest(Lattice lattice) noexcept nogil:
    """A pointer, because Cython applies `tokens.back().shape |= x` to a copy."""
    return &lattice.tokens[lattice.tokens.size() - 1]


cdef inline int push(Lattice lattice, int start, int end, int word) except -1 nogil:
    cdef Token token
    memset(&token, 0, sizeof(Token))
    token.start, token.end, token.word = start, end, word
    token.offset, token.shape, token.chosen = lattice.letters.size(), FROZEN, -1
    lattice.tokens.push_back(token)
    return 0


cdef int push_mark(Lattice lattice, int position, int mark) except -1 nogil:
    """A run of punctuation is one token, and a sentence's end outranks a pause."""
    if latest(lattice).word > COMMA:
        push(lattice, position, position, mark)
    elif mark == BOUNDARY:
        latest(lattice).word = BOUNDARY
    return 0


cdef inline bint is_mid_sentence(const Prose* prose, int stop, bint ends_word) noexcept nogil:
    """Whether the sentence surely goes on after a full stop: `etc., and`, `U.S. were`, `a .gov`."""
    if not ends_word:
        return sort_at(prose, stop - 1) == SPACE and sort_at(prose, stop + 1) <= UPPER_LETTER
    return at(prose, stop + 1) in (c",", c";", c":") or (
        at(prose, stop - 2) == c"." and sort_at(prose, stop + 2) == LOWER_LETTER
    )


cdef int read_marks(const Prose* prose, int start, int end, Lattice lattice) except -1 nogil:
    cdef int i, sort
    cdef Token* last
    for i in range(start, end):
        sort = sort_at(prose, i)
        last = latest(lattice)
        if at(prose, i) == c"." and last.end == i and last.shape & CAPITAL and last.length < 3:
            continue  # a title or an initial: the name after it does not open a sentence
        if at(prose, i) == c"." and is_mid_sentence(prose, i, last.end == i):
            continue
        if sort == STOP:
            push_mark(lattice, i, BOUNDARY)
        elif sort == PAUSE or sort == HYPHEN:
            push_mark(lattice, i, COMMA)
    return 0


cdef int read_blank(Lattice lattice, int position, int blank, bint small) except -1 nogil:
    """End the sentence if the blank does. Returns the shape that it gives the next word.

    Only punctuation proves an end: a paragraph may break off for a list or a formula.
    """
    cdef Token* last = latest(lattice)
    cdef bint after_word = last.word > COMMA, ended = last.word == BOUNDARY
    if last.length:
        last.shape |= UNKNOWN_AFTER
    if blank == GAP:
        return UNKNOWN_BEFORE
    push_mark(lattice, position, BOUNDARY)
    if (small and not ended) or (blank == PROBABLE_END and after_word):
        return UNKNOWN_BEFORE
    return 0


cdef void restore_offsets(const Prose* prose, int length, Lattice lattice) noexcept nogil:
    """Back to the original's offsets. A word with markup in it cannot be replaced without loss."""
    cdef const Glyph* glyphs = prose.glyphs
    cdef Token* token
    cdef int i, start, end
    for i in range(1, <int>lattice.tokens.size()):
        token = &lattice.tokens[i]
        start, end = token.start, token.end
        token.start = token.end = glyphs[start].start if start < prose.length else length
        if start == end:
            continue
        token.end = glyphs[end - 1].start + glyphs[end - 1].width
        if token.end - token.start != end - start or (
            (glyphs[start].care | glyphs[end - 1].care) & KEPT
        ):
            token.shape = (token.shape | FROZEN) & ~OVERLONG


cdef bint has_objects(const Prose* prose) noexcept nogil:
    cdef int i
    for i in range(prose.length):
        if prose.glyphs[i].sort == OBJECT:
            return True
    return False


cdef inline bint sets_off(const Prose* prose, int index) noexcept nogil:
    return sort_at(prose, index) in (QUOTE, TICK) or at(prose, index) == c"*"


cdef bint resumes(const Prose* prose, const Token* token, bint capitalising) noexcept nogil:
    """Whether a word may go on from before the punctuation: `(see above) were`, `et al. were`.

    A small letter after a full stop says so only if the writer gives sentences their capitals.
    """
    cdef uint32_t mark = at(prose, token.start - 2)
    if token.shape & (CAPITAL | UPPER) or sort_at(prose, token.start - 1) != SPACE:
        return False
    return mark in (c")", c"]") or (
        capitalising and mark == c"." and sort_at(prose, token.start - 3) <= UPPER_LETTER
    )


cdef bint is_prose(const Prose* prose, int start, int end) noexcept nogil:
    """Whether a chunk, given without the punctuation around it, holds only ordinary words."""
    cdef uint32_t before = at(prose, start - 1), character
    cdef int i, sort
    if sort_at(prose, start - 1) == CODE or sort_at(prose, end) == CODE:
        return False
    if at(prose, end) in (c"(", c"[") or before in (c":", c"-"):  # call(), :emoji:, --flag
        return False
    if before == c"." and at(prose, start - 2) != c".":  # .dotfile
        return False
    for i in range(start, end):
        sort = sort_at(prose, i)
        if sort <= UPPER_LETTER or sort == TICK or sort == HYPHEN or sort == QUOTE:
            continue
        character = at(prose, i)
        if character == c".":
            if at(prose, i - 1) != c"." and at(prose, i + 1) != c".":
                return False
        elif character not in (c",", c";", c"!", c"?", c")"):
            return False
    return True


cdef bint is_drawn_out(Spelling word) noexcept nogil:
    """Letters repeated for effect: four in a row, or three at the end."""
    cdef int i, run = 1
    for i in range(1, word.length):
        run = run + 1 if word.letters[i] == word.letters[i - 1] else 1
        if run == 4:
            return True
    return run == 3


@cython.final
cdef class Scanner:
    def __init__(self, Lexicon lexicon, const uint8_t[::1] codes):
        self.lexicon = lexicon
        self.codes = codes
        self.finder = ProseFinder(lexicon, codes)

    cdef int scan(self, Text text, Lattice lattice) except -1 nogil:
        cdef vector[Glyph] glyphs
        cdef Prose prose
        cdef int i
        self.finder.find(text, glyphs, &prose)
        self.cut(&prose, lattice)
        for i in range(<int>lattice.tokens.size()):  # only now, when memory has had time to answer
            if lattice.tokens[i].length and lattice.tokens[i].word == NAME:
                self.identify(lattice, i)
        self.mark_neighbours(&prose, lattice)
        restore_offsets(&prose, text.length, lattice)
        return 0

    cdef int cut(self, const Prose* prose, Lattice lattice) except -1 nogil:
        cdef int i = 0, end, sort, blank = SPACE, owed = 0, following
        cdef bint in_quote = False
        lattice.tokens.clear()
        lattice.letters.clear()
        lattice.pretokenised = False
        push(lattice, 0, 0, BOUNDARY)
        while i < prose.length:
            sort, end = sort_at(prose, i), i + 1
            if sort >= SPACE:
                i, blank = end, max(blank, sort)
                continue
            if blank > SPACE:
                owed = read_blank(lattice, i, blank, sort != UPPER_LETTER)
                in_quote &= blank == GAP
            following = lattice.tokens.size()
            if sort == OBJECT:
                while sort_at(prose, end) == OBJECT:
                    end += 1
                if at(prose, i) == OBJECT_REPLACEMENT:
                    owed, following = read_blank(lattice, i, GAP, False), following + 1
                push(lattice, i, end, NAME)
            elif sort == DASH:
                push_mark(lattice, i, COMMA)
            else:
                while sort_at(prose, end) < DASH:
                    end += 1
                self.read_chunk(prose, i, end, &in_quote, lattice)
            if owed and following < <int>lattice.tokens.size():
                if lattice.tokens[following].length:
                    lattice.tokens[following].shape |= owed
                owed = 0
            i, blank = end, SPACE
        return 0

    cdef int read_chunk(
        self, const Prose* prose, int start, int end, bint* in_quote, Lattice lattice
    ) except -1 nogil:
        cdef int first = start, last = end, i, stop, compound = -1
        while first < end and sort_at(prose, first) > DIGIT:
            first += 1
        while last > first and sort_at(prose, last - 1) > DIGIT:
            last -= 1
        read_marks(prose, start, first, lattice)
        if first == last:
            return 0
        if not is_prose(prose, first, last):
            push(lattice, first, last, NUMBER if sort_at(prose, first) == DIGIT else NAME)
            return read_marks(prose, last, end, lattice)
        i = first
        while i < last:
            if sort_at(prose, i) > UPPER_LETTER:
                read_marks(prose, i, i + 1, lattice)
                i += 1
                continue
            stop = i + 1
            while sort_at(prose, stop) <= UPPER_LETTER or (
                sort_at(prose, stop) == TICK and sort_at(prose, stop + 1) <= UPPER_LETTER
            ):
                stop += 1
            self.read_word(prose, i, stop, lattice)
            if sort_at(prose, i - 1) == TICK:
                if stop - i <= 2 and i - 1 == start and sort_at(prose, stop) != TICK:
                    latest(lattice).shape |= FROZEN  # 's, 're, 'em
                    self.attach_clitic(lattice)
                else:
                    in_quote[0] = True
            elif stop - i == 3 and at(prose, i) | 32 == c"n" and sort_at(prose, i + 1) == TICK:
                latest(lattice).shape |= FROZEN  # n't
                self.attach_clitic(lattice)
            if sort_at(prose, stop) == TICK:
                if not in_quote[0]:
                    latest(lattice).shape |= FROZEN  # goin', the girls'
                in_quote[0] = False
            if sort_at(prose, stop) == HYPHEN and sort_at(prose, stop + 1) != HYPHEN:
                if compound < 0:
                    compound = lattice.tokens.size() - 1
                if stop == last:
                    latest(lattice).shape |= FROZEN  # broken off, or carried to the next line
                stop += 1
            elif compound >= 0:
                self.judge_compound(lattice, compound)
                compound = -1
            i = stop
        return read_marks(prose, max(i, last), end, lattice)

    cdef int read_word(
        self, const Prose* prose, int start, int end, Lattice lattice
    ) except -1 nogil:
        cdef int i, sort, code, n_upper = 0, n_lower = 0
        cdef uint32_t character
        push(lattice, start, end, NAME)
        if end - start > MAX_LETTERS:
            latest(lattice).shape |= OVERLONG
            return 0
        cdef Token* token = latest(lattice)
        for i in range(start, end):
            character, sort = at(prose, i), sort_at(prose, i)
            code = self.codes[character] if character < <uint32_t>self.codes.shape[0] else 0
            if sort == TICK:
                code = APOSTROPHE
            elif code == 0:
                lattice.letters.resize(token.offset)
                return 0
            n_upper += sort == UPPER_LETTER
            n_lower += sort == LOWER_LETTER
            lattice.letters.push_back(code)
        token.length = end - start
        if n_upper == 0:
            token.shape = 0
        elif n_upper == 1 and sort_at(prose, start) == UPPER_LETTER:
            token.shape = CAPITAL
        elif n_lower == 0:
            token.shape = UPPER
        self.lexicon.expect(typed_spelling(lattice, lattice.tokens.size() - 1))
        return 0

    cdef int identify(self, Lattice lattice, int index) except -1 nogil:
        cdef Token* token = &lattice.tokens[index]
        cdef Spelling word = typed_spelling(lattice, index)
        token.word = self.lexicon.find(word)
        if self.lexicon.has(token.word, KNOWN):
            return 0
        if is_drawn_out(word):
            token.shape |= FROZEN
        if token.word >= 0:
            return 0
        token.word = NAME if token.shape & (CAPITAL | UPPER) else UNKNOWN
        token.shape |= UNLISTED
        if word.length > 4 and word.letters[word.length - 2] == APOSTROPHE and (
            word.letters[word.length - 1] == self.codes[ord("s")]
        ):
            word.length -= 2
            if self.lexicon.has(self.lexicon.find(word), KNOWN):
                token.word = OWNER
                token.shape |= FROZEN
        return 0

    cdef void attach_clitic(self, Lattice lattice) noexcept nogil:
        """Read the `do n't` of tokenised text as the one word it is, and leave it alone."""
        cdef uint8_t[2 * MAX_LETTERS + 1] joined
        cdef int last = lattice.tokens.size() - 1, word
        cdef Spelling host = typed_spelling(lattice, last - 1)
        cdef Spelling clitic = typed_spelling(lattice, last)
        cdef int length = host.length
        if not host.length or not clitic.length:
            return
        memcpy(joined, host.letters, length)
        if clitic.length < 3:
            joined[length] = APOSTROPHE
            length += 1
        memcpy(joined + length, clitic.letters, clitic.length)
        word = self.lexicon.find(Spelling(&joined[0], length + clitic.length))
        if self.lexicon.has(word, KNOWN):
            lattice.tokens.pop_back()
            latest(lattice).word = word
            latest(lattice).shape |= FROZEN
            lattice.pretokenised = True

    cdef void judge_compound(self, Lattice lattice, int first) noexcept nogil:
        """A hyphenated word that is known as a whole (e-mail, co-operate) is that word."""
        cdef Spelling whole = typed_spelling(lattice, first)
        cdef int i
        whole.length = lattice.letters.size() - lattice.tokens[first].offset
        cdef int word = self.lexicon.find(whole)
        if self.lexicon.has(word, KNOWN):
            lattice.tokens[first].end = latest(lattice).end
            lattice.tokens[first].word, lattice.tokens[first].length = word, whole.length
            lattice.tokens[first].shape |= FROZEN
            while <int>lattice.tokens.size() > first + 1:
                lattice.tokens.pop_back()
        for i in range(first, <int>lattice.tokens.size()):
            lattice.tokens[i].shape |= HYPHENATED
            if lattice.tokens[i].length <= LONGEST_AFFIX:
                lattice.tokens[i].shape |= FROZEN

    cdef void mark_neighbours(self, const Prose* prose, Lattice lattice) noexcept nogil:
        cdef int i, k, n_tokens = lattice.tokens.size(), technical = -1
        cdef Token* token
        cdef Token* before
        cdef Token* other
        cdef bint capitalising = False
        for i in range(1, n_tokens):
            token, before = &lattice.tokens[i], &lattice.tokens[i - 1]
            if not token.length:
                continue
            if before.word <= COMMA and resumes(prose, token, capitalising):
                token.shape |= UNKNOWN_BEFORE
            elif before.word == BOUNDARY:
                capitalising = token.shape & CAPITAL != 0
            if before.word == BOUNDARY:
                token.shape |= OPENS_SENTENCE
            if before.length and token.start == before.end + 1 and (
                at(prose, before.end) == c" " and sort_at(prose, before.end) == SPACE
            ):
                before.shape |= JOINABLE
            if sort_at(prose, token.start - 1) == OBJECT or sort_at(prose, token.end) == OBJECT:
                token.shape |= FROZEN  # `print`ing, $n$th
            elif at(prose, token.start - 1) == c"(" and sort_at(prose, token.start - 2) == OBJECT:
                token.shape |= FROZEN
            if prose.glyphs[token.start].care & MENTIONED:
                if technical < 0:
                    technical = has_objects(prose)
                if technical:  # elsewhere, italics are only stress
                    token.shape |= QUOTED | UNKNOWN_BEFORE | UNKNOWN_AFTER
            if at(prose, token.start - 1) in (c"(", c"[") and at(prose, token.end) in (c")", c"]"):
                token.shape |= UNKNOWN_BEFORE  # the brackets hide its place in the sentence
            if sets_off(prose, token.start - 1) and sets_off(prose, token.end):
                token.shape |= QUOTED
            if token.shape & UPPER and token.length <= LONGEST_ACRONYM:
                token.shape |= ACRONYM
                for k in range(i - 1, min(i + 2, n_tokens), 2):  # unless the writer is shouting
                    other = &lattice.tokens[k]
                    if other.shape & UPPER and self.lexicon.has(other.word, DICTIONARY) and (
                        self.lexicon.capitals[other.word] < 128
                    ):
                        token.shape &= ~ACRONYM

    def word_ids(self, str text):
        """The text as word ids, from one sentence boundary to another."""
        cdef Lattice lattice = Lattice()
        cdef Text view = view_text(text)
        cdef size_t i
        with nogil:
            self.scan(view, lattice)
            push_mark(lattice, view.length, BOUNDARY)
        found = np.empty(lattice.tokens.size(), dtype=np.int32)
        cdef int32_t[::1] ids = found
        for i in range(lattice.tokens.size()):
            ids[i] = lattice.tokens[i].word
        return found

    def tokens(self, str text):
        """(start, end, word id, shape) for each token. The first is a sentence boundary."""
        cdef Lattice lattice = Lattice()
        self.scan(view_text(text), lattice)
        return [(token.start, token.end, token.word, token.shape) for token in lattice.tokens]
