"""Finds the words that may be near a spelling. The caller measures how near.

Two structures. A hash index holds each word under itself less any one letter, and likewise under
its sound key; a few probes find every word one edit away and the sound-alikes. For two and three
edits, words are grouped by length in order of frequency, with a bit for each letter they hold, and
a sweep over the frequent end of each group compares those bits.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from .lexicon cimport MAX_LETTERS, WORD_EDGE, checked, hash_spelling, mix, slot_of

cdef extern from "signatures.h" nogil:
    uint32_t near_signatures "noisyspell_near_signatures"(
        const uint32_t* block, int size, uint32_t wanted, uint32_t lost, uint32_t gained
    ) noexcept
    int lowest_bit "noisyspell_lowest_bit"(uint32_t bits) noexcept

cdef enum:
    PATTERN = 7  # a sound rule's row: pattern length, pattern, output length, output
    OUTPUT = 3
    SHORTEST_LOOSE_KEY = 5  # a shorter sound key, less a letter, would match too much
    BLOCK = 32

cdef float RAREST_LOOSE = 14.5  # rarer words are found only by their whole sound key

SOUND_PATTERN = PATTERN
SOUND_OUTPUT = OUTPUT


@cython.final
cdef class SoundKeys:
    """Reduces a word to a skeleton of its sound. Rules come sorted, longest first by letter."""

    def __init__(self, const uint8_t[:, ::1] rules):
        self.rules = rules
        cdef int letter, row = 0
        for letter in range(257):
            while row < rules.shape[0] and rules[row, 1] < letter:
                row += 1
            self.first_rule[letter] = row

    cdef Spelling key(self, Spelling word, uint8_t* buffer) noexcept nogil:
        cdef uint8_t[MAX_LETTERS + 2] edged
        cdef int i = 0, length = 0, row, k, used, n_sounds
        cdef const uint8_t* sounds
        edged[0] = edged[word.length + 1] = WORD_EDGE
        memcpy(edged + 1, word.letters, word.length)
        while i < word.length + 2:
            used, sounds, n_sounds = 1, edged + i, edged[i] != WORD_EDGE
            for row in range(self.first_rule[edged[i]], self.first_rule[edged[i] + 1]):
                k = 1
                while k < self.rules[row, 0] and i + k < word.length + 2 and (
                    edged[i + k] == self.rules[row, k + 1]
                ):
                    k += 1
                if k == self.rules[row, 0]:
                    used, n_sounds = k, self.rules[row, PATTERN + 1]
                    sounds = &self.rules[row, PATTERN + 2]
                    break
            for k in range(n_sounds):
                if length < MAX_KEY and (length == 0 or buffer[length - 1] != sounds[k]):
                    buffer[length] = sounds[k]
                    length += 1
            i += used
        return Spelling(buffer, length)

    def key_of(self, bytes word):
        cdef uint8_t[MAX_KEY] buffer
        cdef Spelling key = self.key(checked(word), buffer)
        return (<const char*>key.letters)[:key.length]


cdef int variant_hashes(Spelling key, bint by_sound, uint64_t* hashes) noexcept nogil:
    """Hash a key, and the key less each letter. Returns how many."""
    cdef uint8_t[MAX_KEY] shorter
    cdef int i, count = 1
    hashes[0] = mix(hash_spelling(key) + by_sound)
    if key.length < (<int>SHORTEST_LOOSE_KEY if by_sound else 1):
        return count
    memcpy(shorter, key.letters + 1, key.length - 1)
    for i in range(key.length):
        if i:
            shorter[i - 1] = key.letters[i - 1]
        if i == 0 or key.letters[i] != key.letters[i - 1]:
            hashes[count] = mix(hash_spelling(Spelling(&shorter[0], key.length - 1)) + by_sound)
            count += 1
    return count


cdef uint32_t signature(Spelling word) noexcept nogil:
    """A bit for each letter, and one for a second of the ten commonest. Rare letters share."""
    cdef uint32_t bits = 0, bit
    cdef int i, rank
    for i in range(word.length):
        rank = (word.letters[i] + 254) & 255
        bit = 1u << (rank if rank < 22 else 18 + rank % 4)
        bits |= bit << 22 if bits & bit else bit
    return bits


@cython.final
cdef class Index:
    def __init__(self, arrays, Lexicon lexicon):
        self.buckets = arrays["buckets"]
        self.postings = arrays["postings"]
        self.groups = arrays["groups"]
        self.members = arrays["members"]
        self.signatures = arrays["signatures"]
        self.lexicon = lexicon

    cdef int probe(self, Spelling key, bint by_sound, vector[int]& found) except -1 nogil:
        cdef uint64_t[MAX_KEY + 1] hashes
        cdef uint32_t[MAX_KEY + 1] starts, ends
        cdef int i, count = variant_hashes(key, by_sound, hashes)
        cdef uint32_t k
        cdef size_t bucket
        for i in range(count):  # a loop of its own, so that the cache misses overlap
            bucket = slot_of(hashes[i], self.buckets.shape[0] - 1)
            starts[i], ends[i] = self.buckets[bucket], self.buckets[bucket + 1]
        for i in range(count):
            for k in range(starts[i], ends[i]):
                if self.postings[k] & 63 == hashes[i] & 63:
                    found.push_back(self.postings[k] >> 6)
        return 0

    cdef int sweep(
        self, Spelling word, int distance, float max_rarity, vector[int]& found
    ) except -1 nogil:
        cdef uint32_t wanted = signature(word), lost, gained, hits
        cdef int length, start, end, middle, n_blocks, most
        for length in range(
            max(1, word.length - distance), min(<int>MAX_LETTERS, word.length + distance) + 1
        ):
            # Edits spent on the difference in length cannot also take a letter the other way.
            lost = distance - max(0, length - word.length)
            gained = distance - max(0, word.length - length)
            start, end = self.groups[length], self.groups[length + 1]
            n_blocks, most = 0, (end - start + BLOCK - 1) // BLOCK
            while n_blocks < most:  # of the blocks that begin with a word frequent enough
                middle = (n_blocks + most) // 2
                if self.lexicon.rarity(self.members[start + BLOCK * middle]) <= max_rarity:
                    n_blocks = middle + 1
                else:
                    most = middle
            end = min(end, start + BLOCK * n_blocks)
            while start < end:
                hits = near_signatures(
                    &self.signatures[start], min(<int>BLOCK, end - start), wanted, lost, gained
                )
                while hits:
                    found.push_back(self.members[start + lowest_bit(hits)])
                    hits &= hits - 1
                start += BLOCK
        return 0


def build_index(Lexicon lexicon, SoundKeys sounds, words):
    """The arrays of an Index over the given word ids."""
    cdef uint64_t[MAX_KEY + 1] hashes
    cdef uint8_t[MAX_KEY] buffer
    cdef vector[uint64_t] entries
    cdef Spelling spelling
    cdef int word, i, by_sound, count
    cdef size_t n_buckets = 2 * len(words) + 1
    keys = [  # length, rarity, id
        <uint64_t>(lexicon.spelling(word).length << 8 | lexicon.rarities[word]) << 32 | word
        for word in words
    ]
    members = np.sort(np.array(keys, dtype=np.uint64))
    signatures = []
    for word in members.astype(np.uint32).tolist():
        spelling = lexicon.spelling(word)
        signatures.append(signature(spelling))
        for by_sound in range(2):
            if by_sound:
                spelling = sounds.key(spelling, buffer)
            count = variant_hashes(spelling, by_sound, hashes)
            for i in range(1 if by_sound and lexicon.rarity(word) > RAREST_LOOSE else count):
                entries.push_back(
                    <uint64_t>slot_of(hashes[i], n_buckets) << 32 | word << 6 | hashes[i] & 63
                )
    ordered = np.zeros(entries.size(), dtype=np.uint64)
    cdef uint64_t[::1] view = ordered
    if entries.size():
        memcpy(&view[0], entries.data(), entries.size() * sizeof(uint64_t))
    ordered.sort()  # np.unique is slow, and slow to import
    ordered = np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:len(ordered) - 1]])
    lengths = (members >> np.uint64(40)).astype(np.intp)
    sizes = np.bincount((ordered >> np.uint64(32)).astype(np.intp), minlength=n_buckets)
    return {
        "buckets": np.append(0, sizes.cumsum()).astype(np.uint32),
        "postings": ordered.astype(np.uint32),
        "groups": np.searchsorted(lengths, np.arange(MAX_LETTERS + 2)).astype(np.uint32),
        "members": members.astype(np.uint32),
        "signatures": np.array(signatures, dtype=np.uint32),
    }
