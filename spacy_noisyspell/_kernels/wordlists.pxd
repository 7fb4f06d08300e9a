cimport cython
from libc.stdint cimport uint32_t

from .lexicon cimport Lexicon, Spelling

cpdef enum Listing:  # part of the table format
    WIDER  # a word of the wider dictionary: its SCOWL size, and ONLY_NAME
    MISSPELLING
    CORRECTION  # a misspelling and its word
    VARIANT  # two spellings that are both right
    PREFIX  # how freely it makes new words, as a logarithm
    SUFFIX
    FORM  # a rare form, or a part of compounds: see forms.pyx
    SIGHTING  # a long string that only text or a frequency list vouches for: its rarity in nats
    ONLY_NAME = 128

cdef enum:
    NO_COMPOUND = 30

cdef struct Formation:  # the best readings of a word as known parts
    float prefix, suffix
    float compound  # the rarity of the rarer of two words


@cython.final
cdef class WordLists:
    cdef const uint32_t[::1] slots

    cdef int value(self, int listing, Spelling word) noexcept nogil
    cdef int pair_value(self, int listing, Spelling first, Spelling second) noexcept nogil
    cdef Formation formation(self, Lexicon lexicon, Spelling word) noexcept nogil
