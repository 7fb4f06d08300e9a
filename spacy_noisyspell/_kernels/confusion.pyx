"""Logistic models that choose between two confusable words by their context.

A confusion set is the pairs of its members. Each pair has a small hash table from cue to weight.
Cues hash spellings and classes, never word ids, so a model survives a change of lexicon.
"""

import numpy as np

cimport cython

from .lexicon cimport BOUNDARY, N_SPECIAL, hash_spelling, mix, prefetch, slot_of

CONTEXT_REACH = REACH

cdef enum:
    BIAS = 34  # the slot of the cue that every context has

cdef float FUNCTION_WORD = 6.5  # a word commoner than this rarity says nothing about the topic


cdef inline uint64_t cue(int slot, uint64_t a, uint64_t b=0, uint64_t c=0) noexcept nogil:
    return mix(mix(mix(a * 64 + slot + 1) + b) + c)


cdef int read_cues(Lexicon lexicon, const int32_t* centre, int stem, uint64_t* cues) noexcept nogil:
    """Hash the context centre[-REACH..REACH]. `stem` is the noun in dogs/dog's, otherwise -1."""
    cdef uint64_t[2 * REACH + 1] word_buffer, class_buffer
    cdef uint64_t* w = word_buffer + REACH
    cdef uint64_t* c = class_buffer + REACH
    cdef int side, step, k, word, n = 0, before = -1
    for side in range(-1, 2, 2):
        word = -1
        for step in range(1, REACH + 1):
            k = side * step
            if word != BOUNDARY:  # another sentence is not context
                word = centre[k]
            w[k] = word if word < N_SPECIAL else hash_spelling(lexicon.spelling(word))
            c[k] = lexicon.classes[word]
            if word >= N_SPECIAL and lexicon.rarity(word) > FUNCTION_WORD:
                cues[n] = cue(0, w[k])
                n += 1
    for side in range(-1, 2, 2):
        k = 16 * (side > 0)
        cues[n] = cue(k + 1, w[side])
        cues[n + 1] = cue(k + 2, w[2 * side])
        cues[n + 2] = cue(k + 3, w[side], w[2 * side])
        cues[n + 3] = cue(k + 4, c[side])
        cues[n + 4] = cue(k + 5, c[2 * side])
        cues[n + 5] = cue(k + 6, c[3 * side])
        cues[n + 6] = cue(k + 7, c[side], c[2 * side])
        cues[n + 7] = cue(k + 8, c[side], c[2 * side], c[3 * side])
        cues[n + 8] = cue(k + 9, w[side], c[2 * side])
        cues[n + 9] = cue(k + 10, c[side], w[2 * side])
        cues[n + 10] = cue(k + 11, w[side], c[-side])
        cues[n + 11] = cue(k + 12, c[side], c[2 * side], c[-side])
        n += 12
    cues[n] = cue(32, w[before], w[1])
    cues[n + 1] = cue(33, c[before], c[1])
    cues[n + 2] = cue(BIAS, 0)
    n += 3
    if stem >= 0:
        cues[n] = cue(35, hash_spelling(lexicon.spelling(stem)))
        cues[n + 1] = cue(36, lexicon.classes[stem], c[1])
        cues[n + 2] = cue(37, lexicon.classes[stem], w[before])
        cues[n + 3] = cue(38, lexicon.classes[stem])
        n += 4
    return n


cdef inline uint16_t key_of(uint64_t hashed) noexcept nogil:
    return max(<uint16_t>hashed, <uint16_t>1)  # 0 marks an empty slot


@cython.final
cdef class Confusions:
    def __init__(self, arrays):
        self.starts = arrays["starts"]
        self.keys = arrays["keys"]
        self.weights = arrays["weights"]

    cdef float log_odds(self, int pair, const uint64_t* cues, int n_cues) noexcept nogil:
        """For the pair's second word against its first."""
        cdef size_t start = self.starts[pair], end = self.starts[pair + 1], slot
        cdef int i, total = 0
        for i in range(n_cues):
            slot = start + slot_of(cues[i], end - start)
            prefetch(&self.keys[slot])
            prefetch(&self.weights[slot])
        for i in range(n_cues):
            slot = start + slot_of(cues[i], end - start)
            while self.keys[slot] and self.keys[slot] != key_of(cues[i]):
                slot = slot + 1 if slot + 1 < end else start
            total += self.weights[slot]
        return <float>total / <float>WEIGHT_STEPS

    def score(self, int pair, const uint64_t[::1] cues):
        if not 0 <= pair < self.starts.shape[0] - 1:
            raise IndexError(pair)
        return self.log_odds(pair, &cues[0], cues.shape[0])


def bias_cue():
    return cue(BIAS, 0)


def context_cues(Lexicon lexicon, const int32_t[::1] window, int stem=-1):
    cdef uint64_t[MAX_CUES] cues
    if window.shape[0] != 2 * REACH + 1:
        raise ValueError("A window is the word and six on each side")
    return np.array(
        [cues[i] for i in range(read_cues(lexicon, &window[REACH], stem, cues))], dtype=np.uint64
    )


def build_pair(const uint64_t[::1] cues, const float[::1] values):
    """One pair's hash table, as its keys and its weights."""
    cdef size_t slot, i, n_slots = cues.shape[0] * 3 // 2 + 1
    key_array, weight_array = np.zeros(n_slots, np.uint16), np.zeros(n_slots, np.int8)
    cdef uint16_t[::1] keys = key_array
    cdef int8_t[::1] weights = weight_array
    for i in range(<size_t>cues.shape[0]):
        slot = slot_of(cues[i], n_slots)
        while keys[slot]:
            slot = (slot + 1) % n_slots
        keys[slot] = key_of(cues[i])
        weights[slot] = max(-127, min(127, round(values[i] * <int>WEIGHT_STEPS)))
    return key_array, weight_array
