cimport cython
from libcpp.vector cimport vector

from .channel cimport Channel
from .index cimport Index, SoundKeys
from .lexicon cimport Lexicon, Spelling

cdef struct Match:
    int word
    int distance
    float channel
    float cost  # channel and weighted rarity: lower is better

cdef struct Effort:
    int distance  # most edits; sound-alikes may be further
    bint by_sound
    int aligned  # how many candidates the channel scores
    float beam  # how far behind the best a candidate may be
    float rarest  # of a word two edits away; one three away must be commoner still
    float bound  # highest cost of interest


cdef int edit_distance(Spelling a, Spelling b) noexcept nogil


@cython.final
cdef class Searcher:
    cdef Lexicon lexicon
    cdef Channel channel
    cdef SoundKeys sounds
    cdef Index index, user_index

    cdef int search(self, Spelling typed, Effort effort, vector[Match]& matches) except -1 nogil
    cdef bint sound_alike(self, Spelling a, Spelling b) noexcept nogil
    cdef int rank(self, Spelling typed, vector[int]& found, int nearest, int furthest, Effort* effort, vector[Match]& matches) except -1 nogil
