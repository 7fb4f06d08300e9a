"""Counts a document's uncommon words and phrases, in bounded memory. What recurs is likely meant."""

cimport cython
from libc.string cimport memcpy

from .lexicon cimport KNOWN, slot_of

cdef enum:
    MOST_SLOTS = 1 << 20
    HIGHEST_COUNT = 255
    STRIDE = 2654443  # a prime above any number of slots

cdef float UNCOMMON = 9.5  # the rarity from which a word's recurrence means something
cdef float CONTENT = 7.5  # and a phrase's, if one of its two words has it


cdef inline size_t find_slot(const Counts* counts, uint64_t key) noexcept nogil:
    cdef size_t slot = slot_of(key, counts.slots.size())
    while counts.slots[slot] and (counts.slots[slot] ^ key) > HIGHEST_COUNT:
        slot = slot + 1 if slot + 1 < counts.slots.size() else 0
    return slot


cdef int count_of(const Counts* counts, uint64_t key) noexcept nogil:
    return counts.slots[find_slot(counts, key)] & HIGHEST_COUNT if counts.n_keys else 0


cdef int rebuild(Counts* counts, size_t n_slots, uint64_t least) except -1 nogil:
    cdef vector[uint64_t] old
    cdef uint64_t entry
    old.swap(counts.slots)
    counts.slots.resize(n_slots)
    counts.n_keys = 0
    for entry in old:
        if entry & HIGHEST_COUNT >= least:
            counts.slots[find_slot(counts, entry)] = entry
            counts.n_keys += 1
    return 0


cdef int make_room(Counts* counts) except -1 nogil:
    """Grow; or, at the limit, forget what was seen least."""
    cdef uint64_t least = 2
    if counts.slots.size() < MOST_SLOTS:
        return rebuild(counts, min(2 * counts.slots.size(), <size_t>MOST_SLOTS), 1)
    while 2 * counts.n_keys > MOST_SLOTS:
        rebuild(counts, MOST_SLOTS, least)
        least *= 2
    return 0


cdef inline int add(Counts* counts, uint64_t key, uint64_t count) except -1 nogil:
    cdef size_t slot = find_slot(counts, key)
    if counts.slots[slot]:
        counts.slots[slot] += min(count, HIGHEST_COUNT - (counts.slots[slot] & HIGHEST_COUNT))
        return 0
    counts.slots[slot] = key >> 8 << 8 | count
    counts.n_keys += 1
    if 4 * counts.n_keys > 3 * counts.slots.size():
        make_room(counts)
    return 0


cdef int count_tokens(Counts* counts, Lexicon lexicon, Lattice lattice) except -1 nogil:
    cdef uint64_t key, previous = 0
    cdef float rarity, previous_rarity = 0
    cdef size_t index
    if counts.slots.empty():
        counts.slots.resize(min(2 * lattice.tokens.size() + 8, <size_t>MOST_SLOTS))
        counts.n_keys = 0
    for index in range(lattice.tokens.size()):
        if not lattice.tokens[index].length:
            previous = 0
            continue
        key, rarity = token_key(lattice, index), UNCOMMON + 1
        if lexicon.has(lattice.tokens[index].word, KNOWN):
            rarity = lexicon.rarity(lattice.tokens[index].word)
        if rarity > UNCOMMON:
            add(counts, key, 1)
        if previous and max(rarity, previous_rarity) > CONTENT:
            add(counts, phrase_key(previous, key), 1)
        previous, previous_rarity = key, rarity
    return 0


@cython.final
cdef class DocumentCounts:
    """For a document that is corrected in passages: `Engine.count` adds each to it."""

    def __len__(self):
        return self.counts.n_keys

    def update(self, DocumentCounts other not None):
        cdef size_t k, n_slots = other.counts.slots.size()
        cdef uint64_t entry
        if self.counts.slots.empty():
            self.counts.slots.resize(8)
        for k in range(n_slots):
            # Not in order: keys that come sorted by their hash would pile up in one stretch.
            entry = other.counts.slots[k * STRIDE % n_slots]
            if entry:
                add(&self.counts, entry, entry & HIGHEST_COUNT)

    def __reduce__(self):
        cdef const char* slots = <const char*>self.counts.slots.data()
        size = self.counts.slots.size() * sizeof(uint64_t)
        return DocumentCounts, (), (self.counts.n_keys, slots[:size] if size else b"")

    def __setstate__(self, state):
        cdef bytes slots = state[1]
        self.counts.n_keys = state[0]
        self.counts.slots.resize(len(slots) // sizeof(uint64_t))
        if slots:
            memcpy(self.counts.slots.data(), <const char*>slots, len(slots))
