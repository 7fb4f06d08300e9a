cimport cython
from libc.stdint cimport int8_t, int32_t, uint32_t

from .lexicon cimport Lexicon

cdef enum:
    MAX_ORDER = 5
    BATCH = 32

cdef struct Context:
    int32_t[MAX_ORDER - 1] nodes  # trie nodes of the last word, the last two, and so on
    int32_t matched  # length of the longest n-gram that ends here


@cython.final
cdef class Ngrams:
    cdef Lexicon lexicon
    cdef const uint32_t[::1] entries, samples, children
    cdef const int8_t[::1] backoffs
    cdef readonly int order

    cdef int child(self, int node, uint32_t word) noexcept nogil
    cdef float advance(self, Context* context, int word) noexcept nogil
    cdef void find_children(self, const int32_t* nodes, const int32_t* words, int32_t* found, int n) noexcept nogil
    cdef void advance_each(self, Context* contexts, const int32_t* words, int n, float* costs) noexcept nogil
    cdef void advance_along(self, Context context, const int32_t* words, int n, Context* after, float* costs) noexcept nogil

    cdef inline int state(self, const Context* context) noexcept nogil:
        """Contexts of equal state predict alike."""
        return context.nodes[min(context.matched, self.order - 1) - 1]
