"""The cost of typing one string for another, by substring rules (Brill and Moore, 2000).

A rule rewrites up to three letters as up to three, word edges included. Each has two costs: as a
slip, learned from real misspellings, and as spelling by ear. A pair costs its cheapest cover by
rules, among the alignments with the fewest edits; that limit leaves few cells to look rules up in.
"""

import numpy as np

cimport cython
from libc.math cimport expf, logf
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from .lexicon cimport APOSTROPHE, COST_STEPS, MAX_LETTERS, WORD_EDGE, checked, mix, prefetch, slot_of

cdef enum:
    RULE_LETTERS = 3
    WIDTH = MAX_LETTERS + 3
    UNSEEN_EDIT = 11 * COST_STEPS  # a one-letter edit or a swap that no rule covers
    NO_RULE = 255
    UNREACHED = 30000
    MOST_STEPS = 96

cdef struct Step:  # from one cell of an alignment to a later one
    uint64_t key  # of its rule, or 0 for a letter that is kept
    size_t slot
    int start, end, fallback

cdef float SOUND_SHARE = 0.25  # of errors, those made by ear
cdef float APOSTROPHE_COST = 0.5  # apostrophes are dropped far more often than letters

LONGEST_RULE = RULE_LETTERS
ABSENT_RULE = NO_RULE
UNSEEN_COST = <float>UNSEEN_EDIT / <float>COST_STEPS


cdef bint same_but_apostrophes(Spelling a, Spelling b) noexcept nogil:
    cdef int i = 0, j = 0
    while True:
        while i < a.length and a.letters[i] == APOSTROPHE:
            i += 1
        while j < b.length and b.letters[j] == APOSTROPHE:
            j += 1
        if i == a.length or j == b.length or a.letters[i] != b.letters[j]:
            return i == a.length and j == b.length
        i += 1
        j += 1


cdef inline uint64_t pack(const uint8_t* letters, int length) noexcept nogil:
    cdef uint64_t packed = 0
    cdef int i
    for i in range(length):
        packed = packed << 8 | letters[i]
    return packed


cdef inline Spelling with_edges(Spelling word, uint8_t* buffer) noexcept nogil:
    buffer[0] = buffer[word.length + 1] = WORD_EDGE
    memcpy(buffer + 1, word.letters, word.length)
    return Spelling(buffer, word.length + 2)


cdef inline void trim(Spelling* a, Spelling* b) noexcept nogil:
    """Drop the shared ends, but for the letters that a rule could reach."""
    cdef int shortest = min(a.length, b.length), head = 0, tail = 0
    while head < shortest and a.letters[head] == b.letters[head]:
        head += 1
    while tail < shortest and a.letters[a.length - 1 - tail] == b.letters[b.length - 1 - tail]:
        tail += 1
    # In a run of one letter the shared ends overlap, and the edit may lie anywhere in it.
    head, tail = min(head, shortest - tail), min(tail, shortest - head)
    head, tail = max(0, head - RULE_LETTERS + 1), max(0, tail - RULE_LETTERS + 1)
    a[0] = Spelling(a.letters + head, a.length - head - tail)
    b[0] = Spelling(b.letters + head, b.length - head - tail)


cdef inline void count_edits(Spelling a, Spelling b, uint8_t[WIDTH]* edits) noexcept nogil:
    cdef int i, j
    for j in range(b.length + 1):
        edits[0][j] = j
    for i in range(1, a.length + 1):
        edits[i][0] = i
        for j in range(1, b.length + 1):
            edits[i][j] = min(
                min(edits[i - 1][j], edits[i][j - 1]) + 1,
                edits[i - 1][j - 1] + (a.letters[i - 1] != b.letters[j - 1]),
            )


cdef inline uint64_t find_rule(const uint64_t* rules, size_t size, const Step* step) noexcept nogil:
    """The slip cost, then the sound cost, in the two low bytes."""
    cdef size_t slot = step.slot
    while rules[slot]:
        if rules[slot] >> 16 == step.key:
            return rules[slot]
        slot = slot + 1 if slot + 1 < size else 0
    return NO_RULE << 8 | NO_RULE


cdef void take_steps(
    const uint64_t* rules, size_t size, const Step* steps, int n, short* slips, short* sounds
) noexcept nogil:
    cdef const Step* step
    cdef uint64_t rule
    cdef int k, slip, sound
    for k in range(n):
        step = &steps[k]
        rule = find_rule(rules, size, step) if step.key else 0
        slip, sound = rule >> 8 & 255, rule & 255
        slip = slips[step.end] + (step.fallback if slip == NO_RULE else slip)
        sound = sounds[step.end] + (step.fallback if sound == NO_RULE else sound)
        slips[step.start] = min(<int>slips[step.start], slip)
        sounds[step.start] = min(<int>sounds[step.start], sound)


@cython.final
cdef class Channel:
    def __init__(self, arrays):
        self.rules = arrays["rules"]

    cdef Costs costs(self, Spelling meant, Spelling typed) noexcept nogil:
        cdef uint8_t[WIDTH] meant_buffer, typed_buffer
        cdef uint8_t[WIDTH][WIDTH] edits
        cdef uint64_t[WIDTH] on_path  # a bit for each cell that a shortest alignment passes
        cdef short[WIDTH][WIDTH] slips, sounds  # from a cell to the end
        cdef Step[MOST_STEPS] steps  # held back while their rules come from memory
        cdef Step* step
        cdef int i, j, m, n, n_steps = 0
        cdef Costs result
        if same_but_apostrophes(meant, typed):
            return Costs(APOSTROPHE_COST, APOSTROPHE_COST, APOSTROPHE_COST)
        cdef Spelling a = with_edges(meant, meant_buffer), b = with_edges(typed, typed_buffer)
        trim(&a, &b)
        count_edits(a, b, edits)
        for i in range(a.length):
            on_path[i] = 0
        on_path[a.length] = 1ULL << b.length
        for i in range(a.length, -1, -1):
            for j in range(b.length, -1, -1):
                if not on_path[i] >> j & 1:
                    continue
                if i and edits[i - 1][j] + 1 == edits[i][j]:
                    on_path[i - 1] |= 1ULL << j
                if j and edits[i][j - 1] + 1 == edits[i][j]:
                    on_path[i] |= 1ULL << (j - 1)
                if i and j and (
                    edits[i - 1][j - 1] + (a.letters[i - 1] != b.letters[j - 1]) == edits[i][j]
                ):
                    on_path[i - 1] |= 1ULL << (j - 1)
                slips[i][j] = sounds[i][j] = 0 if i == a.length and j == b.length else UNREACHED
                if n_steps > MOST_STEPS - (RULE_LETTERS + 1) * (RULE_LETTERS + 1):
                    take_steps(&self.rules[0], self.rules.shape[0], steps, n_steps, &slips[0][0], &sounds[0][0])
                    n_steps = 0
                for m in range(min(<int>RULE_LETTERS, a.length - i) + 1):
                    for n in range(min(<int>RULE_LETTERS, b.length - j) + 1):
                        if not on_path[i + m] >> (j + n) & 1 or m + n == 0:
                            continue
                        step = &steps[n_steps]
                        if m == 1 and n == 1 and a.letters[i] == b.letters[j]:
                            step.key = 0
                        elif edits[i + m][j + n] > edits[i][j]:
                            step.key = pack(a.letters + i, m) << 24 | pack(b.letters + j, n)
                            step.slot = slot_of(mix(step.key), self.rules.shape[0])
                            prefetch(&self.rules[step.slot])
                        else:
                            continue
                        step.fallback = UNREACHED
                        if (m <= 1 and n <= 1) or (
                            m == 2 and n == 2 and a.letters[i] == b.letters[j + 1]
                            and a.letters[i + 1] == b.letters[j]
                        ):
                            step.fallback = UNSEEN_EDIT
                        step.start, step.end = i * WIDTH + j, (i + m) * WIDTH + j + n
                        n_steps += 1
        take_steps(&self.rules[0], self.rules.shape[0], steps, n_steps, &slips[0][0], &sounds[0][0])
        result.slip = <float>slips[0][0] / <float>COST_STEPS
        result.sound = <float>sounds[0][0] / <float>COST_STEPS
        cdef float least = min(result.slip, result.sound)
        result.blend = least - logf(
            (1 - SOUND_SHARE) * expf(least - result.slip) + SOUND_SHARE * expf(least - result.sound)
        )
        return result

    def cost(self, bytes meant, bytes typed):
        """(as a slip, by ear, the two blended)"""
        cdef Costs found = self.costs(checked(meant), checked(typed))
        return found.slip, found.sound, found.blend


def align(bytes meant, bytes typed):
    """One shortest alignment of two words with their edges, as (meant, typed) letter pairs."""
    cdef uint8_t[WIDTH] meant_buffer, typed_buffer
    cdef uint8_t[WIDTH][WIDTH] edits
    cdef Spelling a = with_edges(checked(meant), meant_buffer)
    cdef Spelling b = with_edges(checked(typed), typed_buffer)
    cdef int i = a.length, j = b.length, m, n
    count_edits(a, b, edits)
    pairs = []
    while i or j:
        m = n = 1
        if not (i and j and (
            edits[i - 1][j - 1] + (a.letters[i - 1] != b.letters[j - 1]) == edits[i][j]
        )):
            m = i > 0 and edits[i - 1][j] + 1 == edits[i][j]
            n = 1 - m
        pairs.append(((<const char*>a.letters)[i - m:i], (<const char*>b.letters)[j - n:j]))
        i, j = i - m, j - n
    pairs.reverse()
    return pairs


def build_rules(rules):
    """The hash table for {(meant, typed): (slip cost, sound cost)}, costs in steps."""
    cdef size_t slot, n_slots = 2 * len(rules) + 1
    cdef uint64_t key
    cdef bytes meant, typed
    table = np.zeros(n_slots, dtype=np.uint64)
    cdef uint64_t[::1] slots = table
    for (meant, typed), (slip, sound) in sorted(rules.items()):
        key = pack(meant, len(meant)) << 24 | pack(typed, len(typed))
        slot = slot_of(mix(key), n_slots)
        while slots[slot]:
            slot = (slot + 1) % n_slots
        slots[slot] = key << 16 | <uint64_t>slip << 8 | <uint64_t>sound
    return table
