"""Ranks the alternatives for a lone word, by a linear model over a few traits of each."""

import numpy as np

cimport cython
from libc.math cimport expf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from .lattice cimport MAX_PARTS
from .lexicon cimport DICTIONARY, POSSESSIVE, Lexicon, Spelling, bag_of, checked
from .ngrams cimport Context, Ngrams
from .search cimport Effort, Match, Searcher
from .spacing cimport MANY_WORDS, Reading, Splitter

# The order is part of the table format.
cdef struct Traits:
    float channel, rarity, distance, spaces, possessive, off_dictionary, name
    float new_initial, sounds_alike, longer, shorter, anagram, unseen_pairs

cdef struct Option:
    int32_t[MAX_PARTS] words
    int n_words
    Traits traits

cdef enum:
    N_TRAITS = 13

cdef Effort LONE_WORD = Effort(distance=3, by_sound=True, aligned=10, beam=6, rarest=20, bound=34)

cdef double ROUNDING_MARGIN = 1 + 1e-9  # so that the probabilities never sum to over one

assert sizeof(Traits) == N_TRAITS * sizeof(float)
TRAIT_COUNT = N_TRAITS


@cython.final
cdef class Ranker:
    cdef Lexicon lexicon
    cdef Searcher searcher
    cdef Splitter splitter
    cdef Ngrams ngrams
    cdef const float[::1] weights

    def __init__(
        self, Searcher searcher, Splitter splitter, Ngrams ngrams, const float[::1] weights
    ):
        self.lexicon = searcher.lexicon
        self.searcher = searcher
        self.splitter = splitter
        self.ngrams = ngrams
        self.weights = weights

    cdef int gather(
        self, Spelling typed, bint small, int n, vector[Option]& options
    ) except -1 nogil:
        cdef vector[Match] matches
        cdef vector[Reading] readings
        cdef Effort effort = LONE_WORD
        cdef Option option
        cdef Traits* traits = &option.traits
        cdef Context context
        cdef Spelling meant
        cdef size_t i
        cdef int k, word
        if n > 5:  # look further down for a long list
            effort.aligned, effort.beam = effort.aligned + n, effort.beam + 0.4 * n
        self.searcher.search(typed, effort, matches)
        for i in range(matches.size()):
            memset(&option, 0, sizeof(Option))
            word = option.words[0] = matches[i].word
            option.n_words, meant = 1, self.lexicon.spelling(word)
            traits.channel, traits.distance = matches[i].channel, matches[i].distance
            traits.rarity = self.lexicon.rarity(word)
            traits.possessive = self.lexicon.has(word, POSSESSIVE)
            traits.off_dictionary = not self.lexicon.has(word, DICTIONARY)
            traits.name = small * self.lexicon.capitals[word] / 255.0
            traits.new_initial = meant.letters[0] != typed.letters[0]
            traits.sounds_alike = self.searcher.sound_alike(typed, meant)
            traits.longer = max(0, meant.length - typed.length)
            traits.shorter = max(0, typed.length - meant.length)
            traits.anagram = bag_of(meant) == bag_of(typed)
            options.push_back(option)
        self.splitter.split(typed, MANY_WORDS, readings)
        for i in range(readings.size()):
            memset(&option, 0, sizeof(Option))
            option.n_words, context.matched = readings[i].n_words, 0
            traits.spaces = option.n_words - 1
            for k in range(option.n_words):
                option.words[k] = readings[i].words[k]
                traits.rarity += self.ngrams.advance(&context, option.words[k])
                traits.unseen_pairs += k > 0 and context.matched < 2
            options.push_back(option)
        return 0

    def rank(self, bytes typed, bint small, int n):
        """The best `n` as (word ids, probability). `small` says that it was typed in lower case."""
        cdef vector[Option] options
        cdef vector[pair[float, int]] costs
        cdef Spelling word = checked(typed)
        cdef float cost
        cdef double total = 0
        cdef int i, k
        with nogil:
            self.gather(word, small, n, options)
            for i in range(<int>options.size()):
                cost = 0
                for k in range(N_TRAITS):
                    cost += self.weights[k] * (<float*>&options[i].traits)[k]
                costs.push_back(pair[float, int](cost, i))
            sort(costs.begin(), costs.end())
            for i in range(<int>costs.size()):
                total += expf(costs[0].first - costs[i].first) * ROUNDING_MARGIN
        return [
            (words_of(&options[costs[i].second]), expf(costs[0].first - costs[i].first) / total)
            for i in range(min(n, <int>costs.size()))
        ]

    def explain(self, bytes typed):
        """The word ids of each alternative, and a row of its traits."""
        cdef vector[Option] options
        cdef size_t i
        self.gather(checked(typed), True, 5, options)
        traits = np.empty((options.size(), N_TRAITS), dtype=np.float32)
        cdef float[:, ::1] rows = traits
        for i in range(options.size()):
            memcpy(&rows[i, 0], &options[i].traits, sizeof(Traits))
        return [words_of(&options[i]) for i in range(options.size())], traits


cdef tuple words_of(const Option* option):
    return tuple([option.words[k] for k in range(option.n_words)])
