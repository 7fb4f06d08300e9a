"""The likeliest words for a spelling, out of context.

The search widens in rounds: one edit and sound-alikes, then two edits, then three. Each round
tightens the bound on cost, so a word with a good near match pays for little of the later ones.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcmp, memset
from libcpp.algorithm cimport sort

from .index cimport MAX_KEY
from .lexicon cimport SUGGEST, checked, prefetch

cdef float RARITY_WEIGHT = 0.75  # rare words are misspelled more often than their share
cdef float LEAST_EDIT_COST = 3.5  # the hopeful guess, per edit, that prunes before aligning
cdef float USUAL_EDIT_COST = 4.5  # the guess that orders the candidates to align
cdef float SOUND_BONUS = 4

WEIGHT_OF_RARITY = RARITY_WEIGHT


cdef inline void mark_letters(Spelling word, uint64_t* positions) noexcept nogil:
    cdef int i
    memset(positions, 0, 256 * sizeof(uint64_t))
    for i in range(word.length):
        positions[word.letters[i]] |= 1ULL << i


cdef inline int distance_to(const uint64_t* positions, int length, Spelling other) noexcept nogil:
    """Edits, counting a swap as one, by Hyyrö's bit-vector algorithm (2003) and in its symbols."""
    cdef uint64_t vp = ~0ULL, vn = 0, d0 = 0, previous = 0, pm, hp, hn
    cdef int i, distance = length
    if length == 0:
        return other.length
    for i in range(other.length):
        pm = positions[other.letters[i]]
        d0 = (((~d0 & pm) << 1) & previous) | (((pm & vp) + vp) ^ vp) | pm | vn
        hp, hn = vn | ~(d0 | vp), d0 & vp
        distance += <int>(hp >> (length - 1) & 1) - <int>(hn >> (length - 1) & 1)
        hp, hn = hp << 1 | 1, hn << 1
        vp, vn, previous = hn | ~(d0 | hp), hp & d0, pm
    return distance


cdef int edit_distance(Spelling a, Spelling b) noexcept nogil:
    cdef uint64_t[256] positions
    mark_letters(a, positions)
    return distance_to(positions, a.length, b)


def distance(bytes a, bytes b):
    return edit_distance(checked(a), checked(b))


cdef bint cheaper(const Match& a, const Match& b) noexcept nogil:
    return a.cost < b.cost or (a.cost == b.cost and a.word < b.word)


@cython.final
cdef class Searcher:
    def __init__(
        self, Lexicon lexicon, Channel channel, SoundKeys sounds, Index index, Index user_index
    ):
        self.lexicon = lexicon
        self.channel = channel
        self.sounds = sounds
        self.index = index
        self.user_index = user_index

    cdef int search(self, Spelling typed, Effort effort, vector[Match]& matches) except -1 nogil:
        """Fill `matches`, best first. The typed word is never among them."""
        cdef vector[int] found
        cdef uint8_t[MAX_KEY] buffer
        cdef Spelling key
        cdef int edits
        cdef float max_rarity
        matches.clear()
        found.reserve(256)
        self.index.probe(typed, False, found)
        self.user_index.probe(typed, False, found)
        self.rank(typed, found, 1, min(2, effort.distance), &effort, matches)
        if effort.by_sound:
            key = self.sounds.key(typed, buffer)
            self.index.probe(key, True, found)
            self.user_index.probe(key, True, found)
            self.rank(typed, found, 0, max(3, (typed.length + 1) // 2), &effort, matches)
        for edits in range(2, effort.distance + 1):
            max_rarity = (effort.bound - edits * USUAL_EDIT_COST) / RARITY_WEIGHT
            max_rarity = min(max_rarity, effort.rarest - 3 * (edits - 2))
            self.index.sweep(typed, edits, max_rarity, found)
            self.user_index.sweep(typed, edits, max_rarity, found)
            self.rank(typed, found, edits, edits, &effort, matches)
        sort(matches.begin(), matches.end(), cheaper)
        while not matches.empty() and matches.back().cost > effort.bound:
            matches.pop_back()
        return 0

    cdef bint sound_alike(self, Spelling a, Spelling b) noexcept nogil:
        cdef uint8_t[MAX_KEY] a_buffer, b_buffer
        a, b = self.sounds.key(a, a_buffer), self.sounds.key(b, b_buffer)
        return a.length == b.length and not memcmp(a.letters, b.letters, a.length)

    cdef int rank(
        self, Spelling typed, vector[int]& found, int nearest, int furthest, Effort* effort,
        vector[Match]& matches,
    ) except -1 nogil:
        """Align the most promising of `found`, which is emptied. `nearest` is 0 for sounds."""
        cdef uint64_t[256] positions
        cdef vector[Match] hopefuls
        cdef Match match
        cdef Spelling spelling
        cdef size_t i, k, n_found = 0
        cdef int aligned = 0
        cdef float prior, bonus = SOUND_BONUS if nearest == 0 else 0
        if found.empty():
            return 0
        mark_letters(typed, positions)
        hopefuls.reserve(32)
        for i in range(found.size()):  # first thin them out, and fetch the spellings of the rest
            prior = RARITY_WEIGHT * self.lexicon.rarity(found[i])
            found[n_found] = found[i]
            n_found += nearest == 1 or prior + 2 * LEAST_EDIT_COST - bonus <= effort.bound
        for i in range(n_found):
            prefetch(self.lexicon.spelling(found[i]).letters)
        for i in range(n_found):
            match.word = found[i]
            prior = RARITY_WEIGHT * self.lexicon.rarity(match.word)
            spelling = self.lexicon.spelling(match.word)
            if abs(spelling.length - typed.length) > furthest:
                continue
            match.distance = distance_to(positions, typed.length, spelling)
            if not max(nearest, 1) <= match.distance <= furthest:
                continue
            if match.distance > 1 and prior + match.distance * LEAST_EDIT_COST - bonus > effort.bound:
                continue
            if self.lexicon.has(match.word, SUGGEST):
                match.cost = prior + match.distance * USUAL_EDIT_COST
                hopefuls.push_back(match)
        found.clear()
        sort(hopefuls.begin(), hopefuls.end(), cheaper)
        for i in range(hopefuls.size()):
            match = hopefuls[i]
            prior = RARITY_WEIGHT * self.lexicon.rarity(match.word)
            if aligned == effort.aligned:
                break
            if match.distance > 1 and prior + match.distance * LEAST_EDIT_COST - bonus > effort.bound:
                continue
            for k in range(matches.size()):
                if matches[k].word == match.word:
                    break
            else:
                match.channel = self.channel.costs(self.lexicon.spelling(match.word), typed).blend
                match.cost = match.channel + prior
                effort.bound = min(effort.bound, match.cost + effort.beam)
                matches.push_back(match)
                aligned += 1
        return 0

    def matches(
        self, bytes typed, int distance, bint by_sound=True, int aligned=-1, float beam=1e6,
        float bound=1e6,
    ):
        """(word id, edits, channel cost) for each match. With no limits given, for all of them."""
        cdef vector[Match] found
        cdef Spelling word = checked(typed)
        cdef Effort effort = Effort(min(distance, 3), by_sound, aligned, beam, 1e6, bound)
        with nogil:
            self.search(word, effort, found)
        return [(match.word, match.distance, match.channel) for match in found]

    def matches_each(
        self, list spellings, vector[float] bounds, int distance, bint by_sound, int aligned,
        float beam,
    ):
        """`matches` for each spelling and its bound, with the GIL released once for all."""
        cdef Effort effort = Effort(min(distance, 3), by_sound, aligned, beam, 1e6, 0)
        cdef vector[vector[Match]] found = vector[vector[Match]](len(spellings))
        cdef vector[Spelling] words
        cdef size_t k
        if bounds.size() != found.size():
            raise ValueError("Each spelling has a bound")
        for typed in spellings:
            words.push_back(checked(typed))
        with nogil:
            for k in range(words.size()):
                effort.bound = bounds[k]
                self.search(words[k], effort, found[k])
        return [
            [(match.word, match.distance, match.channel) for match in found[k]]
            for k in range(found.size())
        ]

    def distances(self, bytes typed, const int[::1] words):
        cdef uint64_t[256] positions
        cdef int i, length = len(typed)
        mark_letters(checked(typed), positions)
        found = np.empty(words.shape[0], dtype=np.uint8)
        cdef uint8_t[::1] edits = found
        for i in range(words.shape[0]):
            if not 0 <= words[i] < self.lexicon.size:
                raise IndexError(words[i])
            edits[i] = distance_to(positions, length, self.lexicon.spelling(words[i]))
        return found
