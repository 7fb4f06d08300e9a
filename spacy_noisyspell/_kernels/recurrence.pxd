cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from .lattice cimport UNLISTED, Lattice, typed_spelling
from .lexicon cimport Lexicon, hash_spelling, mix

cdef struct Counts:
    vector[uint64_t] slots  # a key's high bits, and its count in the low byte
    size_t n_keys


cdef inline uint64_t word_key(int word) noexcept nogil:
    return mix(mix(word + 1))


cdef inline uint64_t token_key(Lattice lattice, int index) noexcept nogil:
    if lattice.tokens[index].shape & UNLISTED:
        return hash_spelling(typed_spelling(lattice, index))
    return word_key(lattice.tokens[index].word)


cdef inline uint64_t phrase_key(uint64_t first, uint64_t second) noexcept nogil:
    return mix(first * 3 + second)


cdef int count_tokens(Counts* counts, Lexicon lexicon, Lattice lattice) except -1 nogil
cdef int count_of(const Counts* counts, uint64_t key) noexcept nogil


@cython.final
cdef class DocumentCounts:
    cdef Counts counts
