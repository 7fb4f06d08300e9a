"""What lists outside the lexicon say of a spelling. All of it is evidence, and none is proof.

One hash table holds a byte for each entry, under 24 bits of its hash. It holds no word ids, so it
survives a change of lexicon.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from .lexicon cimport KNOWN, checked, hash_spelling, mix, slot_of

cdef enum:
    SHORTEST_STEM = 4
    LONGEST_AFFIX = 8

STEM_LETTERS, AFFIX_LETTERS = SHORTEST_STEM, LONGEST_AFFIX


cdef inline uint64_t key_of(int listing, Spelling first, Spelling second) noexcept nogil:
    return mix(mix(hash_spelling(first) + listing) + hash_spelling(second))


cdef inline size_t find_slot(const uint32_t* slots, size_t n_slots, uint64_t key) noexcept nogil:
    cdef size_t slot = slot_of(key, n_slots)
    while slots[slot] and slots[slot] >> 8 != key & 0xFFFFFF:
        slot = slot + 1 if slot + 1 < n_slots else 0
    return slot


@cython.final
cdef class WordLists:
    def __init__(self, slots):
        self.slots = slots

    cdef int value(self, int listing, Spelling word) noexcept nogil:
        return self.pair_value(listing, word, Spelling(NULL, 0))

    cdef int pair_value(self, int listing, Spelling first, Spelling second) noexcept nogil:
        """0 for what is not listed."""
        cdef uint64_t key = key_of(listing, first, second)
        return self.slots[find_slot(&self.slots[0], self.slots.shape[0], key)] & 255

    cdef Formation formation(self, Lexicon lexicon, Spelling word) noexcept nogil:
        cdef Formation best = Formation(0, 0, NO_COMPOUND)
        cdef Spelling head, tail
        cdef int cut, first, second
        for cut in range(1, word.length):
            head = Spelling(word.letters, cut)
            tail = Spelling(word.letters + cut, word.length - cut)
            first = lexicon.find(head) if head.length >= SHORTEST_STEM - 1 else -1
            second = lexicon.find(tail) if tail.length >= SHORTEST_STEM - 1 else -1
            if lexicon.has(first, KNOWN) and lexicon.has(second, KNOWN):
                best.compound = min(
                    best.compound, max(lexicon.rarity(first), lexicon.rarity(second))
                )
            if head.length <= LONGEST_AFFIX and tail.length >= SHORTEST_STEM and (
                lexicon.has(second, KNOWN)
            ):
                best.prefix = max(best.prefix, <float>self.value(PREFIX, head))
            if tail.length <= LONGEST_AFFIX and head.length >= SHORTEST_STEM and (
                lexicon.has(first, KNOWN)
            ):
                best.suffix = max(best.suffix, <float>self.value(SUFFIX, tail))
        return best

    def look_up(self, int listing, bytes first, bytes second=b""):
        return self.pair_value(listing, checked(first), checked(second))

    def parts_of(self, Lexicon lexicon, bytes word):
        """(prefix, suffix, compound), as the decision sees them."""
        cdef Formation found = self.formation(lexicon, checked(word))
        return found.prefix, found.suffix, found.compound


def build_lists(entries):
    """The hash table for {(listing, spelling, second spelling or b""): a value from 1 to 255}."""
    table = np.zeros(len(entries) * 4 // 3 + 1, dtype=np.uint32)
    cdef uint32_t[::1] slots = table
    for (listing, first, second), value in sorted(entries.items()):
        insert(&slots[0], slots.shape[0], key_of(listing, checked(first), checked(second)), value)
    return table


def build_word_lists(lists):
    """The same for {listing: {spelling: value}}, where millions of tuples would be too many."""
    table = np.zeros(sum(map(len, lists.values())) * 3 // 2 + 1, dtype=np.uint32)
    cdef uint32_t[::1] slots = table
    cdef uint64_t key
    for listing in sorted(lists):
        values = lists[listing]
        for spelling in sorted(values):
            key = key_of(listing, checked(spelling), Spelling(NULL, 0))
            insert(&slots[0], slots.shape[0], key, values[spelling])
    return table


cdef inline void insert(uint32_t* slots, size_t n_slots, uint64_t key, uint32_t value) noexcept:
    slots[find_slot(slots, n_slots, key)] = <uint32_t>(key << 8) | value
