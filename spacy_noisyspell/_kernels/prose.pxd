cimport cython
from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from .glyphs cimport Glyph, Prose, Text
from .lexicon cimport Lexicon


@cython.final
cdef class ProseFinder:
    cdef Lexicon lexicon
    cdef const uint8_t[::1] codes

    cdef int find(self, Text text, vector[Glyph]& glyphs, Prose* prose) except -1 nogil
    cdef int look_up(self, Prose* prose, int start, int end) noexcept nogil
    cdef bint is_everyday(self, int word, float rarest) noexcept nogil
    cdef void read_joints(self, Prose* prose) noexcept nogil
    cdef void settle_end(self, Prose* prose, int index) noexcept nogil
    cdef void mend_word(self, Prose* prose, int hyphen) noexcept nogil
    cdef void part_at_slash(self, Prose* prose, int slash) noexcept nogil
    cdef void part_at_stop(self, Prose* prose, int stop) noexcept nogil
