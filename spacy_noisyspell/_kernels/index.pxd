cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from .lexicon cimport Lexicon, Spelling

cdef enum:
    MAX_KEY = 48


@cython.final
cdef class SoundKeys:
    cdef const uint8_t[:, ::1] rules
    cdef int[257] first_rule

    cdef Spelling key(self, Spelling word, uint8_t* buffer) noexcept nogil


@cython.final
cdef class Index:
    cdef Lexicon lexicon
    cdef const uint32_t[::1] buckets, postings, groups, members, signatures

    cdef int probe(self, Spelling key, bint by_sound, vector[int]& found) except -1 nogil
    cdef int sweep(self, Spelling word, int distance, float max_rarity, vector[int]& found) except -1 nogil
