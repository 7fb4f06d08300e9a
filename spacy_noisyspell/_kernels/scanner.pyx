"""Cuts a text into words and punctuation, and sets aside what must not be touched.

It reads the characters, not spaCy's tokens, so `do|nt` is one word whatever the tokenizer did.
The unit is the chunk between white space. A chunk with any sign of code in it (a digit, a slash,
an inner dot, an underscore...) becomes one opaque token: URLs, paths and identifiers need no
patterns of their own.
"""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy, memset

from .lexicon cimport (
    APOSTROPHE, BOUNDARY, COMMA, DICTIONARY, KNOWN, MAX_LETTERS, NAME, NUMBER, OWNER, UNKNOWN,
    Spelling,
)
from .sheet cimport (
    ACRONYM, CAPITAL, FROZEN, HYPHENATED, JOINABLE, OPENS_SENTENCE, QUOTED, UNLISTED, UPPER,
    Token, typed_spelling,
)

cdef extern from "Python.h" nogil:
    uint32_t read_character "PyUnicode_READ"(int width, const void* data, Py_ssize_t index)
    bint is_alpha "Py_UNICODE_ISALPHA"(uint32_t character)
    bint is_alnum "Py_UNICODE_ISALNUM"(uint32_t character)
    bint is_upper "Py_UNICODE_ISUPPER"(uint32_t character)
    bint is_space "Py_UNICODE_ISSPACE"(uint32_t character)

cdef enum:
    LONGEST_ACRONYM = 6
    LONGEST_CODE_SPAN = 1000  # bounds the search for a closing backtick
    LONGEST_AFFIX = 3  # parts of a hyphenated word this short are not judged alone

cdef enum Sort:
    LOWER_LETTER, UPPER_LETTER, DIGIT, SPACE, TICK, HYPHEN, DASH, STOP, PAUSE, QUOTE, CODE, OTHER

cdef uint8_t[128] ASCII_SORTS
for _code in range(128):
    _character = chr(_code)
    ASCII_SORTS[_code] = (
        LOWER_LETTER if _character.islower()
        else UPPER_LETTER if _character.isupper()
        else DIGIT if _character.isdigit()
        else SPACE if _character.isspace()
        else TICK if _character in "'`"
        else HYPHEN if _character == "-"
        else STOP if _character in ".!?"
        else PAUSE if _character in ",;:()[]"
        else QUOTE if _character == '"'
        else CODE if _character in "@#$%&/\\_=<{|^"
        else OTHER
    )


cdef inline uint32_t at(Text text, int index) noexcept nogil:
    if index < 0 or index >= text.length:
        return c" "
    return read_character(text.width, text.data, index)


cdef inline int sort_at(Text text, int index) noexcept nogil:
    cdef uint32_t character = at(text, index)
    return ASCII_SORTS[character] if character < 128 else wide_sort(character)


cdef int wide_sort(uint32_t character) noexcept nogil:
    if character in (0x2019, 0x2018, 0xB4, 0x2BC):
        return TICK
    if is_alpha(character) or 0x300 <= character < 0x370:  # accents belong to their word
        return UPPER_LETTER if is_upper(character) else LOWER_LETTER
    if is_alnum(character):
        return DIGIT
    if is_space(character):
        return SPACE
    if character in (0x2010, 0x2011):
        return HYPHEN
    if character in (0x2013, 0x2014, 0x2026):
        return DASH
    if character in (0x201C, 0x201D, 0x201E, 0xAB, 0xBB):
        return QUOTE
    return CODE if character == 0xFFFD else OTHER


cdef Text view_text(str text) except *:
    if len(text) >= 2**31 - LONGEST_CODE_SPAN - 1:
        raise ValueError("This text is over two billion characters long. Pass it in parts.")
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), len(text))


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


cdef int read_marks(Text text, int start, int end, Sheet sheet) except -1 nogil:
    cdef int i, sort
    cdef Token* last
    for i in range(start, end):
        sort = sort_at(text, i)
        last = latest(sheet)
        if at(text, i) == c"." and last.end == i and last.shape & CAPITAL and last.length < 3:
            continue  # a title or an initial: the name after it does not open a sentence
        if sort == STOP:
            push_mark(sheet, i, BOUNDARY)
        elif sort == PAUSE or sort == HYPHEN:
            push_mark(sheet, i, COMMA)
    return 0


cdef int run_length(Text text, int start) noexcept nogil:
    cdef int end = start
    while end < text.length and at(text, end) == at(text, start):
        end += 1
    return end - start


cdef int skip_fence(Text text, int start) noexcept nogil:
    """The end of the Markdown code block that opens here, or `start` if none does."""
    cdef int width = run_length(text, start)
    cdef int i = start + width
    cdef bint line_start = False
    if width < 3:
        return start
    while i < text.length and at(text, i) != c"\n" and at(text, i) != c"\r":
        if at(text, i) == c"`":
            return start
        i += 1
    while i < text.length:
        if line_start and at(text, i) == at(text, start) and run_length(text, i) >= width:
            i += run_length(text, i)
            while i < text.length and at(text, i) in (c" ", c"\t"):
                i += 1
            if i == text.length or at(text, i) in (c"\n", c"\r"):
                return i
        if at(text, i) in (c"\n", c"\r"):
            line_start = True
        elif sort_at(text, i) != SPACE and at(text, i) != c">":
            line_start = False
        i += 1
    return text.length


cdef int skip_code_span(Text text, int start) noexcept nogil:
    """The end of the `code` that opens here, or of its opening run if it is never closed."""
    cdef int width = run_length(text, start), run
    cdef int i = start + width
    while i < min(text.length, start + LONGEST_CODE_SPAN):
        run = run_length(text, i) if at(text, i) == c"`" else 0
        if run == width:
            return i + run
        i += max(run, 1)
    return start + width


cdef inline bint opens_code(Text text, int index) noexcept nogil:
    return at(text, index) == c"`" and sort_at(text, index - 1) > DIGIT


cdef inline bint sets_off(Text text, int index) noexcept nogil:
    return sort_at(text, index) in (QUOTE, TICK) or at(text, index) == c"*"


cdef bint is_prose(Text text, int start, int end) noexcept nogil:
    """Whether a chunk, given without the punctuation around it, holds only ordinary words."""
    cdef uint32_t before = at(text, start - 1), character
    cdef int i, sort
    if sort_at(text, start - 1) == CODE or sort_at(text, end) == CODE:
        return False
    if at(text, end) in (c"(", c"[") or before in (c":", c"-"):  # call(), :emoji:, --flag
        return False
    if before == c"." and at(text, start - 2) != c".":  # .dotfile
        return False
    for i in range(start, end):
        sort = sort_at(text, i)
        if sort <= UPPER_LETTER or sort == TICK or sort == HYPHEN or sort == QUOTE:
            continue
        character = at(text, i)
        if character == c".":
            if at(text, i - 1) != c"." and at(text, i + 1) != c".":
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

    cdef int scan(self, Text text, Sheet sheet) except -1 nogil:
        cdef int i = 0, end, sort, line_breaks = 1
        cdef uint32_t character
        cdef bint in_quote = False
        sheet.tokens.clear()
        sheet.letters.clear()
        sheet.pretokenised = False
        push(sheet, 0, 0, BOUNDARY)
        while i < text.length:
            character, sort, end = at(text, i), sort_at(text, i), i + 1
            if sort == SPACE or character == 0xFEFF or (line_breaks and character == c">"):
                line_breaks += character == c"\n" or (character == c"\r" and at(text, end) != c"\n")
                i = end
                continue
            # One break before a small letter is a wrapped line; any other ends the sentence.
            if line_breaks > 1 or (line_breaks and sort != LOWER_LETTER):
                push_mark(sheet, i, BOUNDARY)
                in_quote = False
            if line_breaks and character in (c"`", c"~") and skip_fence(text, i) > i:
                end = skip_fence(text, i)
            elif opens_code(text, i):
                end = skip_code_span(text, i)
                push(sheet, i, end, NAME)
            elif sort == DASH:
                push_mark(sheet, i, COMMA)
            else:
                while sort_at(text, end) not in (SPACE, DASH) and not opens_code(text, end):
                    end += 1
                self.read_chunk(text, i, end, &in_quote, sheet)
            i, line_breaks = end, 0
        for i in range(<int>sheet.tokens.size()):  # only now, when memory has had time to answer
            if sheet.tokens[i].length and sheet.tokens[i].word == NAME:
                self.identify(sheet, i)
        self.mark_neighbours(text, sheet)
        return 0

    cdef int read_chunk(
        self, Text text, int start, int end, bint* in_quote, Sheet sheet
    ) except -1 nogil:
        cdef int first = start, last = end, i, stop, compound = -1
        while first < end and sort_at(text, first) > DIGIT:
            first += 1
        while last > first and sort_at(text, last - 1) > DIGIT:
            last -= 1
        read_marks(text, start, first, sheet)
        if first == last:
            return 0
        if not is_prose(text, first, last):
            push(sheet, first, last, NUMBER if sort_at(text, first) == DIGIT else NAME)
            return read_marks(text, last, end, sheet)
        i = first
        while i < last:
            if sort_at(text, i) > UPPER_LETTER:
                read_marks(text, i, i + 1, sheet)
                i += 1
                continue
            stop = i + 1
            while sort_at(text, stop) <= UPPER_LETTER or (
                sort_at(text, stop) == TICK and sort_at(text, stop + 1) <= UPPER_LETTER
            ):
                stop += 1
            self.read_word(text, i, stop, sheet)
            if sort_at(text, i - 1) == TICK:
                if stop - i <= 2 and i - 1 == start and sort_at(text, stop) != TICK:
                    latest(sheet).shape |= FROZEN  # 's, 're, 'em
                    self.attach_clitic(sheet)
                else:
                    in_quote[0] = True
            elif stop - i == 3 and at(text, i) | 32 == c"n" and sort_at(text, i + 1) == TICK:
                latest(sheet).shape |= FROZEN  # n't
                self.attach_clitic(sheet)
            if sort_at(text, stop) == TICK:
                if not in_quote[0]:
                    latest(sheet).shape |= FROZEN  # goin', the girls'
                in_quote[0] = False
            if sort_at(text, stop) == HYPHEN and sort_at(text, stop + 1) != HYPHEN:
                if compound < 0:
                    compound = sheet.tokens.size() - 1
                if stop == last:
                    latest(sheet).shape |= FROZEN  # broken off, or carried to the next line
                stop += 1
            elif compound >= 0:
                self.judge_compound(sheet, compound)
                compound = -1
            i = stop
        return read_marks(text, max(i, last), end, sheet)

    cdef int read_word(self, Text text, int start, int end, Sheet sheet) except -1 nogil:
        cdef int i, sort, code, n_upper = 0, n_lower = 0
        cdef uint32_t character
        push(sheet, start, end, NAME)
        if end - start > MAX_LETTERS:
            return 0
        cdef Token* token = latest(sheet)
        for i in range(start, end):
            character, sort = at(text, i), sort_at(text, i)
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
        elif n_upper == 1 and sort_at(text, start) == UPPER_LETTER:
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

    cdef void mark_neighbours(self, Text text, Sheet sheet) noexcept nogil:
        cdef int i, k, n_tokens = sheet.tokens.size()
        cdef Token* token
        cdef Token* before
        cdef Token* other
        for i in range(1, n_tokens):
            token, before = &sheet.tokens[i], &sheet.tokens[i - 1]
            if not token.length:
                continue
            if before.word == BOUNDARY:
                token.shape |= OPENS_SENTENCE
            if before.length and token.start == before.end + 1 and at(text, before.end) == c" ":
                before.shape |= JOINABLE
            elif before.length and token.start > before.end + 1 and (
                at(text, before.end) == c"-" and at(text, before.end + 1) in (c"\n", c"\r")
            ):
                token.shape |= FROZEN
            if sets_off(text, token.start - 1) and sets_off(text, token.end):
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
