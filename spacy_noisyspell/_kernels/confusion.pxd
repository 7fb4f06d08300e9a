cimport cython
from libc.stdint cimport int8_t, int32_t, uint16_t, uint32_t, uint64_t

from .lexicon cimport Lexicon

cdef enum:
    REACH = 6  # words read on each side
    MAX_CUES = 48
    WEIGHT_STEPS = 24  # stored weights count this many to one unit of log odds


cdef int read_cues(Lexicon lexicon, const int32_t* centre, int stem, uint64_t* cues) noexcept nogil


@cython.final
cdef class Confusions:
    cdef const uint32_t[::1] starts
    cdef const uint16_t[::1] keys
    cdef const int8_t[::1] weights

    cdef float log_odds(self, int pair, const uint64_t* cues, int n_cues) noexcept nogil
