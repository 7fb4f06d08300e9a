cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from .confusion cimport Confusions
from .lattice cimport Edit, Lattice, Token
from .lexicon cimport Lexicon
from .ngrams cimport Ngrams
from .recurrence cimport Counts
from .search cimport Searcher
from .vectors cimport WIDTH, Vectors
from .window cimport Window
from .wordlists cimport Formation, WordLists

# The order is part of the table format: trees refer to features by position. Add at the end.
cdef struct Features:
    # The edit
    float kind, group, n_typed, n_meant, channel, slip, sound, distance, sounds_alike
    float shared_head, shared_tail, length_change, homophone, listed, possessive
    # What was typed
    float length, shortest_typed, known, dictionary, unlisted, typed_rarity, typed_capital
    float typed_foreign, typed_oddness, oddness_change
    # What it would become
    float shortest_meant, meant_rarity, meant_capital, meant_dictionary, prior_odds
    # The fit of each in the sentence
    float gain, net_gain, left_gain, right_gain, context_gain, meant_fit, typed_fit
    float meant_left_order, meant_right_order, typed_left_order, typed_right_order
    float paired, confusion, score
    float vector_gain, typed_vector_fit, meant_vector_fit, vector_odds
    # Other edits
    float margin, margin_nearby, on_best_path
    # Capitals and punctuation
    float case, opens_sentence, capitals_around, hyphenated, quoted, left_kind, right_kind
    # The passage and the document
    float typed_repeats, meant_repeats, n_words, error_rate, errors, unknown_rate, foreign_rate
    float passage_cost, dropped_apostrophes, kept_apostrophes
    # Lists, and the parts of the typed word
    float typed_size, typed_only_name, meant_size, listed_misspelling, listed_correction
    float typed_count, meant_count, prefix, suffix, compound, anagram, doubling
    # Names, titles and recurring phrases
    float acronym, left_capital, right_capital, left_rarity, right_rarity, title_rate, upper_rate
    float typed_phrase_repeats, meant_phrase_repeats
    # The first trees' log odds, then what is 0 until the network has read the place
    float first_odds, network_gain, typed_network_fit, meant_network_fit, network_odds
    float joint_score, joint_margin, joint_margin_nearby, name_fit

cdef enum:
    N_FEATURES = 98

cdef enum Group:  # edits that are calibrated together
    OF_NONWORD, OF_NONWORD_SPACING, OF_APOSTROPHE, OF_LISTED_WORD, OF_OTHER_WORD, OF_SPACING, N_GROUPS

cdef struct Totals:  # running sums over the tokens
    int32_t words, unknown, errors, foreign, dropped_apostrophes, kept_apostrophes, titled, upper
    double cost

cdef struct Survey:
    vector[Totals] before  # for each token, and one past the last
    Counts own_counts
    const Counts* counts  # those, or the counts of the whole document that the text is a passage of
    int formed  # the token that `formation` is of
    Formation formation

cdef struct Place:  # what the edits of the same tokens share
    Window window
    float[WIDTH] context  # as a vector
    float typed_vector_fit

cdef struct Fit:
    float own, following  # costs
    float rarity  # of all those words, out of context
    int left_order, right_order


@cython.final
cdef class FeatureExtractor:
    cdef Lexicon lexicon
    cdef Ngrams ngrams
    cdef Searcher searcher
    cdef Confusions confusions
    cdef Vectors vectors
    cdef WordLists lists
    cdef const uint8_t[::1] counts
    cdef int reach

    cdef int survey(self, Lattice lattice, Survey* survey) except -1 nogil
    cdef Fit fit(self, const Window* window, const int32_t* words, int n_words) noexcept nogil
    cdef float gain_taken(self, Lattice lattice, const Edit* edit, const Edit* other) noexcept nogil
    cdef void weigh(self, Lattice lattice, Edit* edit, Place* place) noexcept nogil
    cdef float confusion(self, const Window* window, const Edit* edit, int typed) noexcept nogil
    cdef void describe(self, Lattice lattice, Survey* survey, int index, Features* f) noexcept nogil
    cdef void describe_spelling(self, Lattice lattice, const Edit* edit, Features* f) noexcept nogil
    cdef void describe_listing(self, Lattice lattice, Survey* survey, const Edit* edit, Features* f) noexcept nogil
    cdef void describe_fit(self, Lattice lattice, const Edit* edit, Features* f) noexcept nogil
    cdef void describe_setting(self, Lattice lattice, Survey* survey, const Edit* edit, Features* f) noexcept nogil
    cdef float nameliness(self, const Token* token) noexcept nogil
