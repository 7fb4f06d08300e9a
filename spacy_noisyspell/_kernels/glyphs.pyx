"""A text as characters that remember where they stood, so that markup can be taken out of it."""

cimport cython
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND

cdef extern from "Python.h" nogil:
    bint is_alpha "Py_UNICODE_ISALPHA"(uint32_t character)
    bint is_alnum "Py_UNICODE_ISALNUM"(uint32_t character)
    bint is_upper "Py_UNICODE_ISUPPER"(uint32_t character)
    bint is_space "Py_UNICODE_ISSPACE"(uint32_t character)

cdef enum:  # Unicode's own characters for these jobs, which the formats write over their markup
    WORD_JOINER = 0x2060
    INVISIBLE_SEPARATOR = 0x2063
    PARAGRAPH_SEPARATOR = 0x2029

AS_NOTHING = chr(WORD_JOINER)
AS_GAP = chr(INVISIBLE_SEPARATOR)
AS_PARAGRAPH = chr(PARAGRAPH_SEPARATOR)
AS_OBJECT = chr(OBJECT_REPLACEMENT)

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


cdef int wide_sort(uint32_t character) noexcept nogil:
    if character in (0x2019, 0x2018, 0xB4, 0x2BC):
        return TICK
    if character in (WORD_JOINER, 0x200B, 0x200C, 0x200D, 0x200E, 0x200F, 0xFEFF):
        return GONE
    if character == OBJECT_REPLACEMENT:
        return OBJECT
    if character == PARAGRAPH_SEPARATOR:
        return PARAGRAPH
    if character == INVISIBLE_SEPARATOR:
        return GAP
    if is_alpha(character) or 0x300 <= character < 0x370:  # accents belong to their word
        return UPPER_LETTER if is_upper(character) else LOWER_LETTER
    if is_alnum(character):
        return DIGIT
    if is_space(character):
        return SPACE
    if character in (SOFT_HYPHEN, 0x2010, 0x2011, 0x2E17, 0xFE63, 0xFF0D):
        return HYPHEN
    if character in (0x2013, 0x2014, 0x2026):
        return DASH
    if character in (0x201C, 0x201D, 0x201E, 0xAB, 0xBB):
        return QUOTE
    return CODE if character == 0xFFFD else OTHER


cdef Text view_text(str text) except *:
    if len(text) >= 2**31 - 2 * FURTHEST_LOOK:
        raise ValueError("This text is over two billion characters long. Pass it in parts.")
    return Text(PyUnicode_DATA(text), PyUnicode_KIND(text), len(text))


cdef void compact(Prose* prose) noexcept nogil:
    cdef int i, length = 0
    if not prose.has_gone:
        return
    for i in range(prose.length):
        if prose.glyphs[i].sort != GONE:
            prose.glyphs[length] = prose.glyphs[i]
            length += 1
    prose.length, prose.has_gone = length, False


cdef inline uint64_t extended(uint64_t key, uint32_t character) noexcept nogil:
    return (key ^ character) * 0x100000001B3ULL


@cython.final
cdef class Names:
    """A small mapping from names to numbers above 0, which can be read without the GIL."""

    def __init__(self, meanings, bint any_case=False):
        cdef uint64_t key
        keyed = []
        for name, meaning in meanings.items():
            key = len(name)
            for character in name:
                key = extended(key, ord(character))
            keyed.append((key, meaning))
        for key, meaning in sorted(keyed):
            self.names.push_back(Name(key, meaning))
        self.any_case = any_case

    cdef int find(self, const Prose* prose, int start, int end) noexcept nogil:
        cdef uint64_t key = end - start
        cdef size_t low = 0, high = self.names.size(), middle
        cdef int i
        for i in range(start, end):
            key = extended(key, at(prose, i) | (32 if self.any_case else 0))
        while low < high:
            middle = (low + high) // 2
            if self.names[middle].key == key:
                return self.names[middle].meaning
            if self.names[middle].key < key:
                low = middle + 1
            else:
                high = middle
        return 0
