cimport cython
from libc.stdint cimport uint64_t

from .lexicon cimport Spelling

cdef struct Costs:
    float slip, sound  # under each of the two channels
    float blend


@cython.final
cdef class Channel:
    cdef const uint64_t[::1] rules

    cdef Costs costs(self, Spelling meant, Spelling typed) noexcept nogil


cdef bint same_but_apostrophes(Spelling a, Spelling b) noexcept nogil
