cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

cdef extern from "Python.h" nogil:
    uint32_t read_character "PyUnicode_READ"(int width, const void* data, Py_ssize_t index)

cdef enum:
    SOFT_HYPHEN = 0xAD
    OBJECT_REPLACEMENT = 0xFFFC  # an object that may be any part of speech, as a formula may
    FURTHEST_LOOK = 1000  # bounds a search for what closes a piece of markup

cdef enum Sort:
    LOWER_LETTER, UPPER_LETTER, DIGIT, TICK, HYPHEN, STOP, PAUSE, QUOTE, CODE, OTHER, DASH
    OBJECT  # code, a formula: stands in the sentence as a name would
    SPACE
    GAP  # the sentence probably goes on, but what stands here cannot be told
    PROBABLE_END  # of a sentence, which nothing in the text confirms
    PARAGRAPH
    GONE  # markup, until `compact` drops it

cdef enum Care:
    KEPT = 1  # its word may be read, but never changed
    MENTIONED = 2  # its word stands alone in italics, as the name of a parameter does

cdef struct Text:
    const void* data
    int width
    int length

cdef struct Glyph:
    uint32_t character
    int32_t start  # in the original text
    uint8_t width  # there: more than 1 for an entity
    uint8_t sort
    uint8_t care
    uint8_t wraps  # a space that stands for a line break

cdef struct Prose:
    Glyph* glyphs
    int length
    bint has_gone
    size_t looks  # counts `peek`, so that tests can see the work grow in step with the text

cdef uint8_t[128] ASCII_SORTS

cdef Text view_text(str text) except *
cdef int wide_sort(uint32_t character) noexcept nogil
cdef void compact(Prose* prose) noexcept nogil


cdef inline int sort_of(uint32_t character) noexcept nogil:
    return ASCII_SORTS[character] if character < 128 else wide_sort(character)


cdef inline uint32_t at(const Prose* prose, int index) noexcept nogil:
    return prose.glyphs[index].character if 0 <= index < prose.length else c" "


cdef inline int sort_at(const Prose* prose, int index) noexcept nogil:
    return prose.glyphs[index].sort if 0 <= index < prose.length else <int>SPACE


cdef inline uint32_t peek(Prose* prose, int index) noexcept nogil:
    """`at`, for a search ahead."""
    prose.looks += 1
    return at(prose, index)


cdef inline bint is_letter(const Prose* prose, int index) noexcept nogil:
    return sort_at(prose, index) <= UPPER_LETTER


cdef inline bint is_alphanumeric(const Prose* prose, int index) noexcept nogil:
    return sort_at(prose, index) <= DIGIT


cdef inline bint is_blank(const Prose* prose, int index) noexcept nogil:
    return SPACE <= sort_at(prose, index) <= PARAGRAPH


cdef inline bint is_line_end(uint32_t character) noexcept nogil:
    return character == c"\n" or character == c"\r"


cdef inline int run_end(Prose* prose, int start) noexcept nogil:
    """Where the repeats of one character end."""
    cdef int end = start + 1
    while end < prose.length and peek(prose, end) == at(prose, start):
        end += 1
    return end


cdef inline int letters_end(Prose* prose, int index) noexcept nogil:
    while is_letter(prose, index):
        index += 1
        prose.looks += 1
    return index


cdef inline int letters_start(Prose* prose, int index) noexcept nogil:
    while is_letter(prose, index - 1):
        index -= 1
        prose.looks += 1
    return index


cdef inline void rewrite(Prose* prose, int index, uint32_t character) noexcept nogil:
    prose.glyphs[index].character = character
    prose.glyphs[index].sort = sort_of(character)
    prose.has_gone |= prose.glyphs[index].sort == GONE


cdef inline void cover(Prose* prose, int start, int end, int sort) noexcept nogil:
    """Make these glyphs an object or a blank of some sort, or have them dropped."""
    cdef int i
    cdef uint32_t character = c" "
    if sort == OBJECT:
        character = OBJECT_REPLACEMENT
    for i in range(start, end):
        prose.glyphs[i].character = character
        prose.glyphs[i].sort = sort
    prose.has_gone |= sort == GONE and start < end


cdef inline void keep(Prose* prose, int start, int end) noexcept nogil:
    cdef int i
    for i in range(start, end):
        prose.glyphs[i].care |= KEPT
    prose.looks += max(0, end - start)


cdef struct Name:
    uint64_t key
    int meaning


@cython.final
cdef class Names:
    cdef vector[Name] names  # in order of key
    cdef bint any_case

    cdef int find(self, const Prose* prose, int start, int end) noexcept nogil
