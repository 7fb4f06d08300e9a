cimport cython
from libc.stdint cimport uint16_t, uint32_t
from libcpp.vector cimport vector

from .lattice cimport Edit, Lattice, Token
from .lexicon cimport Lexicon
from .ngrams cimport Ngrams
from .search cimport Effort, Match, Searcher
from .spacing cimport Reading, Splitter

cpdef enum Link:  # the low bits of a neighbour's link; the rest is its pair's number plus one
    HOMOPHONE = 1
    LISTED = 2  # in a confusion set that someone wrote down
    SECOND = 4  # the neighbour is the pair's second word
    PAIR_SHIFT = 3

cdef struct Gates:
    # The least gain, net of the channel, that keeps an edit in the lattice
    float floor, spacing_floor
    float pair_floor  # a confusion pair has evidence that the n-grams lack
    float listed_floor
    float slack  # how much less promise a known word's neighbour needs to be tried
    float worst_match, rarest_distant  # of the search for a non-word


@cython.final
cdef class Proposer:
    cdef Lexicon lexicon
    cdef Ngrams ngrams
    cdef Searcher searcher
    cdef Splitter splitter
    cdef const uint32_t[::1] starts, neighbours
    cdef const uint16_t[::1] links
    cdef bint real_words, wide
    cdef Gates gates

    cdef int propose(self, Lattice lattice) except -1 nogil
    cdef void score_as_typed(self, Lattice lattice) noexcept nogil
    cdef bint doubtful_near(self, Lattice lattice, int first, int last) noexcept nogil
    cdef float least_cost(self, Lattice lattice, int last, int index) noexcept nogil
    cdef int offer(self, Lattice lattice, Edit edit, float floor) except -1 nogil
    cdef void find_gains(self, Lattice lattice, Edit* edits, int n) noexcept nogil
    cdef void sift(self, Lattice lattice, int first) noexcept nogil
    cdef int offer_readings(self, Lattice lattice, int first, int last, float channel, vector[Reading]& readings, int link=*) except -1 nogil
    cdef int spacing_link(self, int word, int cut) noexcept nogil
    cdef Effort effort_for(self, const Token* token) noexcept nogil
    cdef int for_nonword(self, Lattice lattice, int index) except -1 nogil
    cdef int for_known_word(self, Lattice lattice, int index) except -1 nogil
    cdef int for_two_words(self, Lattice lattice, int index) except -1 nogil
    cdef int for_three_words(self, Lattice lattice, int index) except -1 nogil
