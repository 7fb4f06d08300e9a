from libc.stdint cimport int32_t

from .lattice cimport Edit, Lattice

cdef enum:
    MIDDLE = 16  # the most words read on each side

cdef struct Window:  # the best path's words around the tokens of an edit
    int first, last
    int32_t[2 * MIDDLE + 1] words  # the middle one stands for those tokens, and is not read
    int n_right  # how many of the words after it are in the text
    bint corrected  # whether the n-grams see other words here than those typed


cdef void read_window(Lattice lattice, const Edit* edit, int reach, int order, Window* window) noexcept nogil
