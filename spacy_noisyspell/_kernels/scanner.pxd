cimport cython
from libc.stdint cimport uint8_t

from .lexicon cimport Lexicon
from .sheet cimport Sheet

cdef struct Text:
    const void* data
    int width
    int length

cdef Text view_text(str text) except *


@cython.final
cdef class Scanner:
    cdef Lexicon lexicon
    cdef const uint8_t[::1] codes

    cdef int scan(self, Text text, Sheet sheet) except -1 nogil
    cdef int read_chunk(self, Text text, int start, int end, bint* in_quote, Sheet sheet) except -1 nogil
    cdef int read_word(self, Text text, int start, int end, Sheet sheet) except -1 nogil
    cdef int identify(self, Sheet sheet, int index) except -1 nogil
    cdef void attach_clitic(self, Sheet sheet) noexcept nogil
    cdef void judge_compound(self, Sheet sheet, int first) noexcept nogil
    cdef void mark_neighbours(self, Text text, Sheet sheet) noexcept nogil
