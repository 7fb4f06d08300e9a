cimport cython
from libc.stdint cimport uint8_t

from .glyphs cimport Prose, Text, view_text
from .lattice cimport Lattice
from .lexicon cimport Lexicon
from .prose cimport ProseFinder


@cython.final
cdef class Scanner:
    cdef Lexicon lexicon
    cdef const uint8_t[::1] codes
    cdef readonly ProseFinder finder

    cdef int scan(self, Text text, Lattice lattice) except -1 nogil
    cdef int cut(self, const Prose* prose, Lattice lattice) except -1 nogil
    cdef int read_chunk(
        self, const Prose* prose, int start, int end, bint* in_quote, Lattice lattice
    ) except -1 nogil
    cdef int read_word(self, const Prose* prose, int start, int end, Lattice lattice) except -1 nogil
    cdef int identify(self, Lattice lattice, int index) except -1 nogil
    cdef void attach_clitic(self, Lattice lattice) noexcept nogil
    cdef void judge_compound(self, Lattice lattice, int first) noexcept nogil
    cdef void mark_neighbours(self, const Prose* prose, Lattice lattice) noexcept nogil
