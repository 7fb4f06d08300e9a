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
from .lexicon cimport (
    APOSTROPHE, BOUNDARY, COMMA, DICTIONARY, KNOWN, MAX_LETTERS, NAME, NUMBER, OWNER, UNKNOWN,
    Spelling,
)
from .sheet cimport (
    ACRONYM, CAPITAL, FROZEN, HYPHENATED, JOINABLE, OPENS_SENTENCE, OVERLONG, QUOTED,
    UNKNOWN_AFTER, UNKNOWN_BEFORE, UNLISTED, UPPER, Token, typed_spelling,
)

cdef enum:
    LONGEST_ACRONYM = 6
    LONGEST_AFFIX = 3  # parts of a hyphenated word this short are not judged alone


cdef inline Token* latest(Sheet sheet) noexcept nogil:
    """A pointer, because Cython applies `tokens.back().shape |= x` to a copy."""
    return &sheet.tokens[sheet.tokens.size() - 1]


cdef inline int push(Sheet sheet, int start, int end, int word) except -1 nogil:
    cdef Token token
    memset(&token, 0, sizeof(Token))
    token.start, token.end, token.word = start, end, word
    token.offset, token.shape, token.chosen = sheet.letters.size(), FROZEN, -1
    sheet.tokens.push_back(token)
    return 0


cdef int push_mark(Sheet sheet, int position, int mark) except -1 nogil:
    """A run of punctuation is one token, and a sentence's end outranks a pause."""
    if latest(sheet).word > COMMA:
        push(sheet, position, position, mark)
    elif mark == BOUNDARY:
        latest(sheet).word = BOUNDARY
    return 0


cdef int read_marks(const Prose* prose, int start, int end, Sheet sheet) except -1 nogil:
    cdef int i, sort
    cdef Token* last
    for i in range(start, end):
        sort = sort_at(prose, i)
        last = latest(sheet)
        if at(prose, i) == c"." and last.end == i and last.shape & CAPITAL and last.length < 3:
            continue  # a title or an initial: the name after it does not open a sentence
        if sort == STOP:
            push_mark(sheet, i, BOUNDARY)
        elif sort == PAUSE or sort == HYPHEN:
            push_mark(sheet, i, COMMA)
    return 0


cdef int read_blank(Sheet sheet, int position, int blank, bint small) except -1 nogil:
    """End the sentence if the blank does. Returns the shape that it gives the next word.

    Only punctuation proves an end: a paragraph may break off for a list or a formula.
    """
    cdef Token* last = latest(sheet)
    cdef bint after_word = last.word > COMMA, ended = last.word == BOUNDARY
    if last.length:
        last.shape |= UNKNOWN_AFTER
    if blank == GAP:
        return UNKNOWN_BEFORE
    push_mark(sheet, position, BOUNDARY)
    if (small and not ended) or (blank == PROBABLE_END and after_word):
        return UNKNOWN_BEFORE
    return 0


cdef void restore_offsets(const Prose* prose, int length, Sheet sheet) noexcept nogil:
    """Back to the original's offsets. A word with markup in it cannot be replaced without loss."""
    cdef const Glyph* glyphs = prose.glyphs
    cdef Token* token
    cdef int i, start, end
    for i in range(1, <int>sheet.tokens.size()):
        token = &sheet.tokens[i]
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

    cdef int scan(self, Text text, Sheet sheet) except -1 nogil:
        cdef vector[Glyph] glyphs
        cdef Prose prose
        cdef int i
        self.finder.find(text, glyphs, &prose)
        self.cut(&prose, sheet)
        for i in range(<int>sheet.tokens.size()):  # only now, when memory has had time to answer
            if sheet.tokens[i].length and sheet.tokens[i].word == NAME:
                self.identify(sheet, i)
        self.mark_neighbours(&prose, sheet)
        restore_offsets(&prose, text.length, sheet)
        return 0

    cdef int cut(self, const Prose* prose, Sheet sheet) except -1 nogil:
        cdef int i = 0, end, sort, blank = SPACE, owed = 0, following
        cdef bint in_quote = False
        sheet.tokens.clear()
        sheet.letters.clear()
        sheet.pretokenised = False
        push(sheet, 0, 0, BOUNDARY)
        while i < prose.length:
            sort, end = sort_at(prose, i), i + 1
            if sort >= SPACE:
                i, blank = end, max(blank, sort)
                continue
            if blank > SPACE:
                owed = read_blank(sheet, i, blank, sort != UPPER_LETTER)
                in_quote &= blank == GAP
            following = sheet.tokens.size()
            if sort == OBJECT:
                while sort_at(prose, end) == OBJECT:
                    end += 1
                if at(prose, i) == OBJECT_REPLACEMENT:
                    owed, following = read_blank(sheet, i, GAP, False), following + 1
                push(sheet, i, end, NAME)
            elif sort == DASH:
                push_mark(sheet, i, COMMA)
            else:
                while sort_at(prose, end) < DASH:
                    end += 1
                self.read_chunk(prose, i, end, &in_quote, sheet)
            if owed and following < <int>sheet.tokens.size():
                if sheet.tokens[following].length:
                    sheet.tokens[following].shape |= owed
                owed = 0
            i, blank = end, SPACE
        return 0

    cdef int read_chunk(
        self, const Prose* prose, int start, int end, bint* in_quote, Sheet sheet
    ) except -1 nogil:
        cdef int first = start, last = end, i, stop, compound = -1
        while first < end and sort_at(prose, first) > DIGIT:
            first += 1
        while last > first and sort_at(prose, last - 1) > DIGIT:
            last -= 1
        read_marks(prose, start, first, sheet)
        if first == last:
            return 0
        if not is_prose(prose, first, last):
            push(sheet, first, last, NUMBER if sort_at(prose, first) == DIGIT else NAME)
            return read_marks(prose, last, end, sheet)
        i = first
        while i < last:
            if sort_at(prose, i) > UPPER_LETTER:
                read_marks(prose, i, i + 1, sheet)
                i += 1
                continue
            stop = i + 1
            while sort_at(prose, stop) <= UPPER_LETTER or (
                sort_at(prose, stop) == TICK and sort_at(prose, stop + 1) <= UPPER_LETTER
            ):
                stop += 1
            self.read_word(prose, i, stop, sheet)
            if sort_at(prose, i - 1) == TICK:
                if stop - i <= 2 and i - 1 == start and sort_at(prose, stop) != TICK:
                    latest(sheet).shape |= FROZEN  # 's, 're, 'em
                    self.attach_clitic(sheet)
                else:
                    in_quote[0] = True
            elif stop - i == 3 and at(prose, i) | 32 == c"n" and sort_at(prose, i + 1) == TICK:
                latest(sheet).shape |= FROZEN  # n't
                self.attach_clitic(sheet)
            if sort_at(prose, stop) == TICK:
                if not in_quote[0]:
                    latest(sheet).shape |= FROZEN  # goin', the girls'
                in_quote[0] = False
            if sort_at(prose, stop) == HYPHEN and sort_at(prose, stop + 1) != HYPHEN:
                if compound < 0:
                    compound = sheet.tokens.size() - 1
                if stop == last:
                    latest(sheet).shape |= FROZEN  # broken off, or carried to the next line
                stop += 1
            elif compound >= 0:
                self.judge_compound(sheet, compound)
                compound = -1
            i = stop
        return read_marks(prose, max(i, last), end, sheet)

    cdef int read_word(self, const Prose* prose, int start, int end, Sheet sheet) except -1 nogil:
        cdef int i, sort, code, n_upper = 0, n_lower = 0
        cdef uint32_t character
        push(sheet, start, end, NAME)
        if end - start > MAX_LETTERS:
            latest(sheet).shape |= OVERLONG
            return 0
        cdef Token* token = latest(sheet)
        for i in range(start, end):
            character, sort = at(prose, i), sort_at(prose, i)
            code = self.codes[character] if character < <uint32_t>self.codes.shape[0] else 0
            if sort == TICK:
                code = APOSTROPHE
            elif code == 0:
                sheet.letters.resize(token.offset)
                return 0
            n_upper += sort == UPPER_LETTER
            n_lower += sort == LOWER_LETTER
            sheet.letters.push_back(code)
        token.length = end - start
        if n_upper == 0:
            token.shape = 0
        elif n_upper == 1 and sort_at(prose, start) == UPPER_LETTER:
            token.shape = CAPITAL
        elif n_lower == 0:
            token.shape = UPPER
        self.lexicon.expect(typed_spelling(sheet, sheet.tokens.size() - 1))
        return 0

    cdef int identify(self, Sheet sheet, int index) except -1 nogil:
        cdef Token* token = &sheet.tokens[index]
        cdef Spelling word = typed_spelling(sheet, index)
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

    cdef void attach_clitic(self, Sheet sheet) noexcept nogil:
        """Read the `do n't` of tokenised text as the one word it is, and leave it alone."""
        cdef uint8_t[2 * MAX_LETTERS + 1] joined
        cdef int last = sheet.tokens.size() - 1, word
        cdef Spelling host = typed_spelling(sheet, last - 1), clitic = typed_spelling(sheet, last)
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
            sheet.tokens.pop_back()
            latest(sheet).word = word
            latest(sheet).shape |= FROZEN
            sheet.pretokenised = True

    cdef void judge_compound(self, Sheet sheet, int first) noexcept nogil:
        """A hyphenated word that is known as a whole (e-mail, co-operate) is that word."""
        cdef Spelling whole = typed_spelling(sheet, first)
        cdef int i
        whole.length = sheet.letters.size() - sheet.tokens[first].offset
        cdef int word = self.lexicon.find(whole)
        if self.lexicon.has(word, KNOWN):
            sheet.tokens[first].end = latest(sheet).end
            sheet.tokens[first].word, sheet.tokens[first].length = word, whole.length
            sheet.tokens[first].shape |= FROZEN
            while <int>sheet.tokens.size() > first + 1:
                sheet.tokens.pop_back()
        for i in range(first, <int>sheet.tokens.size()):
            sheet.tokens[i].shape |= HYPHENATED
            if sheet.tokens[i].length <= LONGEST_AFFIX:
                sheet.tokens[i].shape |= FROZEN

    cdef void mark_neighbours(self, const Prose* prose, Sheet sheet) noexcept nogil:
        cdef int i, k, n_tokens = sheet.tokens.size(), technical = -1
        cdef Token* token
        cdef Token* before
        cdef Token* other
        for i in range(1, n_tokens):
            token, before = &sheet.tokens[i], &sheet.tokens[i - 1]
            if not token.length:
                continue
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
            if sets_off(prose, token.start - 1) and sets_off(prose, token.end):
                token.shape |= QUOTED
            if token.shape & UPPER and token.length <= LONGEST_ACRONYM:
                token.shape |= ACRONYM
                for k in range(i - 1, min(i + 2, n_tokens), 2):  # unless the writer is shouting
                    other = &sheet.tokens[k]
                    if other.shape & UPPER and self.lexicon.has(other.word, DICTIONARY) and (
                        self.lexicon.capitals[other.word] < 128
                    ):
                        token.shape &= ~ACRONYM

    def word_ids(self, str text):
        """The text as word ids, from one sentence boundary to another."""
        cdef Sheet sheet = Sheet()
        cdef Text view = view_text(text)
        cdef size_t i
        with nogil:
            self.scan(view, sheet)
            push_mark(sheet, view.length, BOUNDARY)
        found = np.empty(sheet.tokens.size(), dtype=np.int32)
        cdef int32_t[::1] ids = found
        for i in range(sheet.tokens.size()):
            ids[i] = sheet.tokens[i].word
        return found

    def tokens(self, str text):
        """(start, end, word id, shape) for each token. The first is a sentence boundary."""
        cdef Sheet sheet = Sheet()
        self.scan(view_text(text), sheet)
        return [(token.start, token.end, token.word, token.shape) for token in sheet.tokens]
