cimport cython
from libc.stdint cimport int8_t, int32_t, uint16_t

cdef enum:
    WIDTH = 128
    HORIZON = 10  # words read on each side
    NEAR = 3  # of those, the ones whose position counts
    N_PLACES = 2 * NEAR + 1
    FIRST_TOPIC_ROW = 192  # rows before it are classes and function words
    LANES = 8


cdef inline int place_of(int offset) noexcept nogil:
    """The row of position weights for a word so far from the centre. Far words share one."""
    return offset + NEAR if -NEAR <= offset <= NEAR else NEAR


cdef inline float add_up(const float* values) noexcept nogil:
    """A sum in a fixed order that the compiler can still vectorise."""
    cdef float[LANES] sums
    cdef float total = 0
    cdef int block, lane
    for lane in range(LANES):
        sums[lane] = values[lane]
    for block in range(1, WIDTH // LANES):
        for lane in range(LANES):
            sums[lane] += values[block * LANES + lane]
    for lane in range(LANES):
        total += sums[lane]
    return total


@cython.final
cdef class Vectors:
    cdef const uint16_t[::1] rows
    cdef const int8_t[:, ::1] inputs, outputs
    cdef const float[:, ::1] places
    cdef const float[::1] biases

    cdef void read_context(self, const int32_t* centre, float* context) noexcept nogil
    cdef float fit(self, const float* context, int word) noexcept nogil
