cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from .lattice cimport MAX_PARTS
from .lexicon cimport Lexicon, Spelling
from .search cimport Match, Searcher

cdef enum Depth:
    TWO_WORDS, MANY_WORDS, WITH_TYPO

cdef struct Reading:
    int32_t[MAX_PARTS] words
    int n_words
    float channel  # of a typo inside; the spaces are the caller's to price
    float rarity  # summed


@cython.final
cdef class Splitter:
    cdef Lexicon lexicon
    cdef Searcher searcher

    cdef int part(self, Spelling letters, int start, int end) noexcept nogil
    cdef int mended_part(self, Spelling letters, int start, int end, Match* best) except -1 nogil
    cdef int cut(self, Spelling letters, int position, bint with_typo, vector[Reading]& readings) except -1 nogil
    cdef int split(self, Spelling letters, int depth, vector[Reading]& readings) except -1 nogil
