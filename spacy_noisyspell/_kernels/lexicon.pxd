cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

cdef extern from * nogil:
    """
    #if defined(__GNUC__)
    /* Without the empty asm, GCC drops a call to a function that only prefetches. */
    #define noisyspell_prefetch(address) ({ __builtin_prefetch(address); __asm__ volatile(""); })
    #else
    #define noisyspell_prefetch(address)
    #endif
    """
    # The tables outgrow the processor's caches, and waiting for memory is most of the run time.
    void prefetch "noisyspell_prefetch"(const void* address)

cdef enum:
    MAX_LETTERS = 40
    APOSTROPHE = 1  # letter codes; 0 is a letter outside the alphabet
    WORD_EDGE = 255
    COST_STEPS = 8  # stored costs count eighths of a nat

cpdef enum Special:  # the first word ids
    BOUNDARY, COMMA, NUMBER, UNKNOWN, NAME, OWNER, N_SPECIAL

cpdef enum Flag:
    KNOWN = 1  # accepted as spelled right; other entries have merely been seen
    DICTIONARY = 2
    SUGGEST = 4
    POSSESSIVE = 8
    SPLITS = 16  # also reads as two words (everyday)
    USER = 32
    APART = 64  # is as right written as two words (per cent)

cdef struct Spelling:
    const uint8_t* letters
    int length


cdef inline Spelling checked(bytes word) except *:
    """A view of a word from Python, which must fit the kernels' fixed buffers."""
    if len(word) > MAX_LETTERS:
        raise ValueError(f"A word has at most {<int>MAX_LETTERS} letters")
    return Spelling(word, len(word))


cdef inline uint64_t mix(uint64_t value) noexcept nogil:
    value = (value ^ (value >> 32)) * 0x9E3779B97F4A7C15ULL
    return value ^ (value >> 29)


cdef inline uint64_t hash_spelling(Spelling word) noexcept nogil:
    cdef uint64_t value = 0
    cdef int i
    for i in range(word.length):
        value = value * 0x100000001B3ULL + word.letters[i]
    return mix(value + word.length)


cdef inline uint64_t bag_of(Spelling word) noexcept nogil:
    """A hash of the letters in any order."""
    cdef uint64_t total = 0
    cdef int i
    for i in range(word.length):
        total += mix(word.letters[i])
    return total


cdef inline size_t slot_of(uint64_t hashed, size_t n_slots) noexcept nogil:
    return ((hashed >> 32) * n_slots) >> 32


@cython.final
cdef class Lexicon:
    cdef const uint8_t[::1] letters, flags, rarities, capitals, foreign, classes, letter_costs
    cdef const uint32_t[::1] starts, slots
    cdef readonly int size, n_modelled

    cdef int find(self, Spelling word) noexcept nogil
    cdef float spelling_cost(self, Spelling word) noexcept nogil

    cdef inline Spelling spelling(self, int word) noexcept nogil:
        cdef Spelling found
        found.letters = &self.letters[0] + self.starts[word]
        found.length = self.starts[word + 1] - self.starts[word]
        return found

    cdef inline void expect(self, Spelling word) noexcept nogil:
        """Start fetching what `find` will need."""
        prefetch(&self.slots[slot_of(hash_spelling(word), self.slots.shape[0])])

    cdef inline bint has(self, int word, int flag) noexcept nogil:
        return word >= 0 and self.flags[word] & flag != 0

    cdef inline float rarity(self, int word) noexcept nogil:
        return <float>self.rarities[word] / <float>COST_STEPS

    cdef inline int stand_in(self, int word) noexcept nogil:
        """The id under which the n-grams know a word: rare words share three."""
        if word < self.n_modelled:
            return word
        if self.flags[word] & POSSESSIVE:
            return OWNER
        return NAME if self.capitals[word] > 127 else UNKNOWN

    cdef inline float share_cost(self, int word) noexcept nogil:
        """The cost of a rare word, given its stand-in."""
        if word < self.n_modelled:
            return 0
        return max(<float>0, self.rarity(word) - self.rarity(self.stand_in(word)))
