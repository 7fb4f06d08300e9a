"""The words of a large or compounding dictionary that the lexicon has no room for.

They are known only by hash, so a typo's word is found by trying every edit of it.
"""

cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from .lexicon cimport MAX_LETTERS, Spelling, checked
from .wordlists cimport FORM, SIGHTING, WordLists

cpdef enum Role:  # the low bits of a form's value; a forbidden word has none
    WHOLE = 1
    BEGINS = 2  # a compound
    CONTINUES = 4
    ENDS = 8

cdef enum:
    SHORTEST_PART = 3
    SIGHTED = 0  # in place of a role
    RARITY_SHIFT = 4  # the high bits are the rarity, in nats above this many

cdef float NEVER = 1e6
cdef float JOINT_COST = 1


def form_value(int roles, float rarity):
    return roles | min(max(round(rarity) - RARITY_SHIFT, 1), 15) << RARITY_SHIFT


@cython.final
cdef class Forms:
    cdef WordLists listed
    cdef int n_codes

    def __init__(self, WordLists listed, int n_codes):
        self.listed = listed
        self.n_codes = n_codes

    cdef float part_cost(self, const uint8_t* letters, int length, int role) noexcept nogil:
        if length < SHORTEST_PART and role != WHOLE:
            return NEVER
        cdef int value = self.listed.value(FORM, Spelling(letters, length))
        if not value & role:
            return NEVER
        return (value >> RARITY_SHIFT) + RARITY_SHIFT + JOINT_COST * (role > BEGINS)

    cdef void read_heads(self, Spelling word, float* heads) noexcept nogil:
        """The cost of the letters before each position, as the start of a compound."""
        cdef int start, end
        for end in range(word.length + 1):
            heads[end] = NEVER if end else 0
            for start in range(end):
                if heads[start] < NEVER:
                    heads[end] = min(heads[end], heads[start] + self.part_cost(
                        word.letters + start, end - start, role_at(start, end, word.length)
                    ))

    cdef void read_tails(self, Spelling word, float* tails) noexcept nogil:
        cdef int start, end
        for start in range(word.length, 0, -1):
            tails[start] = NEVER if start < word.length else 0
            for end in range(start + 1, word.length + 1):
                if tails[end] < NEVER:
                    tails[start] = min(tails[start], tails[end] + self.part_cost(
                        word.letters + start, end - start, role_at(start, end, word.length)
                    ))

    def cost(self, bytes typed):
        """The rarity of a form, or the sum over a compound's parts; None for any other string."""
        cdef Spelling word = checked(typed)
        cdef float[MAX_LETTERS + 1] heads
        cdef int value = self.listed.value(FORM, word)
        if not word.length or (value and not value & (WHOLE | BEGINS | CONTINUES | ENDS)):
            return None
        self.read_heads(word, heads)
        return heads[word.length] if heads[word.length] < NEVER else None

    def begins_compounds(self, bytes typed):
        cdef Spelling word = checked(typed)
        return self.part_cost(word.letters, word.length, BEGINS) < NEVER

    def mends(self, bytes typed):
        """The forms and compounds that are one edit away, within one part."""
        cdef Spelling word = checked(typed)
        cdef float[MAX_LETTERS + 1] heads, tails
        cdef int start, end
        self.read_heads(word, heads)
        self.read_tails(word, tails)
        return sorted({
            typed[:start] + part + typed[end:]
            for start in range(word.length)
            if heads[start] < NEVER
            for end in range(start + SHORTEST_PART, word.length + 1)
            if tails[end] < NEVER
            for part in self.parts_near(typed[start:end], role_at(start, end, word.length))
        } - {typed})

    def sighting(self, bytes typed):
        """The rarity of a string that was seldom seen, or else 0."""
        return self.listed.value(SIGHTING, checked(typed))

    def sightings_near(self, bytes typed):
        """Such strings that are one edit away."""
        checked(typed)
        return sorted(set(self.parts_near(typed, SIGHTED)) - {typed})

    cdef list parts_near(self, bytes typed, int role):
        cdef uint8_t[MAX_LETTERS + 2] made
        cdef const uint8_t* letters = typed
        cdef int n = len(typed), at, removed, code
        cdef list found = []
        for at in range(n + 1):
            memcpy(made, letters, at)
            for removed in range(1 + (at < n)):  # an insertion, then a substitution
                memcpy(made + at + 1, letters + at + removed, n - at - removed)
                for code in range(1, self.n_codes):
                    made[at] = code
                    self.keep(made, n + 1 - removed, role, found)
            if at + 1 < n:
                made[at], made[at + 1] = letters[at + 1], letters[at]
                self.keep(made, n, role, found)
            if at < n:
                memcpy(made + at, letters + at + 1, n - at - 1)
                self.keep(made, n - 1, role, found)
        return found

    cdef inline int keep(self, const uint8_t* letters, int length, int role, list found) except -1:
        if (
            self.listed.value(SIGHTING, Spelling(letters, length)) if role == SIGHTED
            else self.part_cost(letters, length, role) < NEVER
        ):
            found.append((<const char*>letters)[:length])
        return 0


cdef inline int role_at(int start, int end, int length) noexcept nogil:
    if start == 0:
        return WHOLE if end == length else BEGINS
    return ENDS if end == length else CONTINUES
