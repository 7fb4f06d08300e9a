from libc.stdint cimport int32_t, uint8_t, uint16_t
from libcpp.vector cimport vector

from .lexicon cimport Spelling
from .ngrams cimport Context

cdef enum:
    MAX_PARTS = 5  # words that one edit may write
    MAX_SPAN = 3  # tokens that it may replace

cpdef enum Shape:
    CAPITAL = 1
    UPPER = 2
    OPENS_SENTENCE = 4
    FROZEN = 8  # context only, never changed
    JOINABLE = 16  # one plain space, then another word
    HYPHENATED = 32
    QUOTED = 64
    ACRONYM = 128
    UNLISTED = 256  # not in the lexicon: `word` is a stand-in
    UNKNOWN_BEFORE = 512  # what really stands on that side cannot be told
    UNKNOWN_AFTER = 1024
    OVERLONG = 2048  # prose, but with too many letters for a word

cpdef enum Kind:
    NONWORD, REALWORD, SPACING, APOSTROPHES, N_KINDS

cdef struct Token:
    int32_t start, end  # characters
    int32_t word
    int32_t offset  # into Lattice.letters
    uint16_t shape
    uint8_t length  # in letters; 0 for punctuation and whatever else is not a word
    float cost  # under the n-grams, as typed
    float spelling_cost  # of an unlisted word, given its stand-in
    Context after
    int32_t chosen  # the edit that covers it on the best path, or -1

cdef struct Edit:
    int32_t first, last  # tokens, inclusive
    int32_t[MAX_PARTS] words
    uint8_t n_words, kind
    bint of_known  # all the words that it replaces are known
    uint16_t link  # from the neighbour table
    float channel  # cost of what was typed, given these words and an error
    float needed  # the least gain that keeps it in the lattice
    float gain  # what the n-gram cost falls by
    float vector_gain, typed_vector_fit
    float confusion  # log odds from a confusion pair, or 0
    float score  # what rivals are compared by
    float right, wrong  # probabilities: that the edit is right; that the text is wrong


cdef class Lattice:
    cdef vector[Token] tokens
    cdef vector[uint8_t] letters
    cdef vector[Edit] edits  # in order of their first token
    cdef bint pretokenised
    cdef bint neighbours_compete  # see `read_window`


cdef inline Spelling typed_spelling(Lattice lattice, int index) noexcept nogil:
    cdef Spelling found
    found.letters = lattice.letters.data() + lattice.tokens[index].offset
    found.length = lattice.tokens[index].length
    return found


cdef inline Spelling typed_letters(Lattice lattice, const Edit* edit) noexcept nogil:
    """The letters under an edit. Those of neighbouring words lie end to end."""
    cdef Spelling found = typed_spelling(lattice, edit.first)
    cdef int index
    for index in range(edit.first + 1, edit.last + 1):
        found.length += lattice.tokens[index].length
    return found


cdef inline int typed_words(Lattice lattice, const Edit* edit, int32_t* words) noexcept nogil:
    cdef int index
    for index in range(edit.first, edit.last + 1):
        words[index - edit.first] = lattice.tokens[index].word
    return edit.last - edit.first + 1


cdef inline bint overlap(const Edit* a, const Edit* b) noexcept nogil:
    return a.first <= b.last and b.first <= a.last


cdef inline bint is_rare_slip(const Edit* edit) noexcept nogil:
    """Whether it mends a kind of error that seldom comes twice in a row."""
    return edit.of_known and edit.kind != APOSTROPHES


cdef inline int first_near(Lattice lattice, int index) noexcept nogil:
    """The first edit that could overlap or adjoin this one."""
    cdef int first = lattice.edits[index].first
    while index and lattice.edits[index - 1].first >= first - MAX_SPAN:
        index -= 1
    return index
