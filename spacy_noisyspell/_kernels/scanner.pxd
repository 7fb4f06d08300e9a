cimport cython
from libc.stdint cimport uint8_t

from .glyphs cimport Prose, Text, view_text
from .lexicon cimport Lexicon
from .prose cimport ProseFinder
from .sheet cimport Sheet


@cython.final
cdef class Scanner:
    cdef Lexicon lexicon
    cdef const uint8_t[::1] codes
    cdef readonly ProseFinder finder

    cdef int scan(self, Text text, Sheet sheet) except -1 nogil
    cdef int cut(self, const Prose* prose, Sheet sheet) except -1 nogil
    cdef int read_chunk(
        self, const Prose* prose, int start, int end, bint* in_quote, Sheet sheet
    ) except -1 nogil
    cdef int read_word(self, const Prose* prose, int start, int end, Sheet sheet) except -1 nogil
    cdef int identify(self, Sheet sheet, int index) except -1 nogil
    cdef void attach_clitic(self, Sheet sheet) noexcept nogil
    cdef void judge_compound(self, Sheet sheet, int first) noexcept nogil
    cdef void mark_neighbours(self, const Prose* prose, Sheet sheet) noexcept nogil
