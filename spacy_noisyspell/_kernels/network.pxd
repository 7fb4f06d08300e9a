cimport cython
from libc.stdint cimport int8_t, int32_t, uint16_t

cdef enum:  # all part of the table format
    QUERY_WIDTH = 160  # that of a word's vector too
    NETWORK_REACH = 16  # words read on each side
    HIDDEN = 256
    N_LAYERS = 3
    N_INPUTS = 1088
    GAP_ROW = 6  # context that cannot be known

ctypedef void (*Products)(const int8_t*, const int8_t*, size_t, int, int32_t*) noexcept nogil

cdef struct Query:
    int32_t[2 * NETWORK_REACH + 1] words  # around a place; a negative one is a gap
    float[QUERY_WIDTH] values

cdef struct Layer:
    const int8_t* weights
    const float* scales
    const float* shifts
    int n_inputs, n_outputs
    int n_roundings  # of its inputs: each after the first takes up what the last one lost


@cython.final
cdef class Network:
    cdef const uint16_t[::1] rows
    cdef const int8_t[:, ::1] vectors
    cdef const int8_t[::1] weights
    cdef const float[::1] biases, scales, shifts
    cdef Layer[2 * N_LAYERS + 1] layers
    cdef Products products
    cdef int first_shared  # the rows from here on stand for endings

    cdef bint knows(self, int word) noexcept nogil
    cdef void gather(self, const int32_t* centre, float* inputs) noexcept nogil
    cdef void read(self, Query* queries, int n_queries) noexcept nogil
    cdef float fit(self, const Query* query, int word) noexcept nogil
