cimport cython
from libc.stdint cimport uint8_t


@cython.final
cdef class Forest:
    cdef const uint8_t[:, ::1] features
    cdef const float[:, ::1] thresholds, leaves

    cdef float log_odds(self, const float* row, float total) noexcept nogil
