"""Words by id and ids by spelling, with what is known of each word alone."""

import numpy as np

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcmp

LONGEST_WORD = MAX_LETTERS
STEPS_PER_NAT = COST_STEPS


@cython.final
cdef class Lexicon:
    def __init__(self, arrays, int n_modelled):
        self.letters = arrays["letters"]
        self.starts = arrays["starts"]
        self.slots = arrays["slots"]
        self.flags = arrays["flags"]
        self.rarities = arrays["rarities"]
        self.capitals = arrays["capitals"]
        self.foreign = arrays["foreign"]
        self.classes = arrays["classes"]
        self.letter_costs = arrays["letter_costs"]
        self.size = len(self.flags)
        self.n_modelled = n_modelled

    cdef int find(self, Spelling word) noexcept nogil:
        cdef uint64_t hashed = hash_spelling(word)
        cdef size_t slot = slot_of(hashed, self.slots.shape[0])
        cdef uint32_t entry
        cdef Spelling other
        while self.slots[slot]:
            entry = self.slots[slot]
            if entry & 15 == hashed & 15:
                other = self.spelling(entry >> 4)
                if other.length == word.length and not memcmp(
                    other.letters, word.letters, word.length
                ):
                    return entry >> 4
            slot = slot + 1 if slot + 1 < <size_t>self.slots.shape[0] else 0
        return -1

    cdef float spelling_cost(self, Spelling word) noexcept nogil:
        """How unlike the language a word looks, by letter 4-grams of five bits a letter."""
        cdef uint32_t gram = 0, total = 0
        cdef int i
        for i in range(word.length):
            gram = (gram << 5 | min(word.letters[i], 31)) & 0xFFFFF
            total += self.letter_costs[gram]
        total += self.letter_costs[gram << 5 & 0xFFFFF]
        return <float>total / <float>COST_STEPS

    def id_of(self, bytes word):
        return self.find(Spelling(word, len(word)))

    def letters_of(self, int word):
        if not 0 <= word < self.size:
            raise IndexError(word)
        cdef Spelling found = self.spelling(word)
        return (<const char*>found.letters)[:found.length]

    def text_of(self, int word, str letters):
        """`letters` has the letter of each code."""
        cdef Py_UCS4[MAX_LETTERS] text
        cdef int i
        if not 0 <= word < self.size:
            raise IndexError(word)
        cdef Spelling found = self.spelling(word)
        for i in range(found.length):
            if found.letters[i] >= len(letters):
                raise IndexError(found.letters[i])
            text[i] = letters[found.letters[i]]
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text, found.length)

    def cost_of_letters(self, bytes word):
        return self.spelling_cost(Spelling(word, len(word)))

    def stand_ins(self):
        return np.array([self.stand_in(word) for word in range(self.size)], dtype=np.int32)


def build_slots(const uint8_t[::1] letters, const uint32_t[::1] starts):
    """The open-addressing table behind `find`: each slot is a word id and four bits of its hash."""
    cdef size_t slot, n_slots = 2 * starts.shape[0]
    cdef uint64_t hashed
    cdef int word
    table = np.zeros(n_slots, dtype=np.uint32)
    cdef uint32_t[::1] slots = table
    for word in range(<int>N_SPECIAL, starts.shape[0] - 1):
        hashed = hash_spelling(Spelling(&letters[starts[word]], starts[word + 1] - starts[word]))
        slot = slot_of(hashed, n_slots)
        while slots[slot]:
            slot = (slot + 1) % n_slots
        slots[slot] = word << 4 | hashed & 15
    return table
