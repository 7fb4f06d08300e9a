cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, uint16_t

cdef enum:  # all part of the table format
    QUERY_WIDTH = 160  # that of a word's vector too
    NETWORK_REACH = 16  # words read on each side
    HIDDEN = 256
    N_LAYERS = 3
    N_INPUTS = 1088
    GAP_ROW = 6  # context that cannot be known

ctypedef void (*Products)(
    const int8_t*, const int16_t*, int, const int*, int, int32_t*
) noexcept nogil

cdef struct Layer:
    const int8_t* weights
    const float* scales
    const float* shifts
    int n_inputs


@cython.final
cdef class Network:
    cdef const uint16_t[::1] rows
    cdef const int8_t[:, ::1] vectors
    cdef const int8_t[::1] weights
    cdef const float[::1] biases, scales, shifts
    cdef Layer[2 * N_LAYERS + 1] layers
    cdef Products products

    cdef void gather(self, const int32_t* centre, float* inputs) noexcept nogil
    cdef void read_context(self, const int32_t* centre, float* query) noexcept nogil
    cdef float fit(self, const float* query, int word) noexcept nogil
