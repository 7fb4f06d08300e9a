"""Describes an edit, in its corrected context, as the numbers that the decision is learned from."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memchr, memcpy

from .channel cimport Costs
from .confusion cimport MAX_CUES, REACH, read_cues
from .lattice cimport (
    ACRONYM, APOSTROPHES, CAPITAL, FROZEN, HYPHENATED, MAX_SPAN, OPENS_SENTENCE, QUOTED, SPACING,
    UNLISTED, UPPER, Token, typed_letters, typed_spelling, typed_words,
)
from .lexicon cimport (
    APOSTROPHE, DICTIONARY, KNOWN, MAX_LETTERS, N_SPECIAL, POSSESSIVE, Spelling, bag_of,
)
from .ngrams cimport Context
from .proposer cimport HOMOPHONE, LISTED, PAIR_SHIFT, SECOND
from .recurrence cimport count_of, count_tokens, phrase_key, token_key, word_key
from .search cimport edit_distance
from .vectors cimport HORIZON
from .window cimport MIDDLE, read_window
from .wordlists cimport CORRECTION, MISSPELLING, NO_COMPOUND, ONLY_NAME, WIDER

cdef enum:
    PASSAGE = 7  # tokens on each side that tell the language
    DOCUMENT = 150  # tokens on each side that tell the writer's habits
    OWNER_PAIR = 0  # the confusion pair that all of dogs/dog's, cats/cat's... share
    USUAL_SIZE = 35
    WELL_ATTESTED = 40  # as stored: 15 sightings
    NO_SIZE = 100  # above SCOWL's largest

cdef float OPINION = 0.6  # the weight of n-grams and of vectors, whose evidence overlaps
cdef float HOPELESS = -5  # a score that no confusion pair would rescue

assert sizeof(Features) == N_FEATURES * sizeof(float)
cdef Features _blank
FEATURE_NAMES = tuple(_blank)
GROUP_COUNT = N_GROUPS


cdef inline int group_of(const Edit* edit) noexcept nogil:
    if edit.kind == SPACING:
        return OF_SPACING if edit.of_known else OF_NONWORD_SPACING
    if edit.kind == APOSTROPHES:
        return OF_APOSTROPHE
    if not edit.of_known:
        return OF_NONWORD
    return OF_LISTED_WORD if edit.link & LISTED else OF_OTHER_WORD


cdef inline float typed_spelling_cost(Lattice lattice, const Edit* edit) noexcept nogil:
    cdef float cost = 0
    cdef int index
    for index in range(edit.first, edit.last + 1):
        cost += lattice.tokens[index].spelling_cost
    return cost


cdef inline int phrase_repeats(
    Lattice lattice, Survey* survey, const Edit* edit, uint64_t first, uint64_t last
) noexcept nogil:
    """How often the document has these words beside either of the edit's neighbours."""
    cdef int most = count_of(survey.counts, phrase_key(token_key(lattice, edit.first - 1), first))
    if edit.last + 1 < <int>lattice.tokens.size():
        return max(
            most, count_of(survey.counts, phrase_key(last, token_key(lattice, edit.last + 1)))
        )
    return most


cdef inline bint same_but_doubling(Spelling a, Spelling b) noexcept nogil:
    cdef int i = 0, j = 0
    cdef uint8_t letter
    while i < a.length and j < b.length and a.letters[i] == b.letters[j]:
        letter = a.letters[i]
        while i < a.length and a.letters[i] == letter:
            i += 1
        while j < b.length and b.letters[j] == letter:
            j += 1
    return i == a.length and j == b.length


cdef inline float mean_fit(
    Vectors vectors, const float* context, const int32_t* words, int n
) noexcept nogil:
    cdef float mean = 0
    cdef int k
    for k in range(n):
        mean += vectors.fit(context, words[k]) / n
    return mean


cdef inline bint is_named(const Token* token) noexcept nogil:
    return token.shape & (CAPITAL | OPENS_SENTENCE) == CAPITAL and token.length > 1


cdef inline Totals around(Survey* survey, const Edit* edit, int reach) noexcept nogil:
    """Sums over the tokens within reach of an edit, without its own."""
    cdef Totals* a = &survey.before[max(0, edit.first - reach)]
    cdef Totals* b = &survey.before[edit.first]
    cdef Totals* c = &survey.before[edit.last + 1]
    cdef Totals* d = &survey.before[min(edit.last + 1 + reach, <int>survey.before.size() - 1)]
    return Totals(
        b.words - a.words + d.words - c.words,
        b.unknown - a.unknown + d.unknown - c.unknown,
        b.errors - a.errors + d.errors - c.errors,
        b.foreign - a.foreign + d.foreign - c.foreign,
        b.dropped_apostrophes - a.dropped_apostrophes + d.dropped_apostrophes
        - c.dropped_apostrophes,
        b.kept_apostrophes - a.kept_apostrophes + d.kept_apostrophes - c.kept_apostrophes,
        b.titled - a.titled + d.titled - c.titled,
        b.upper - a.upper + d.upper - c.upper,
        b.cost - a.cost + d.cost - c.cost,
    )


@cython.final
cdef class FeatureExtractor:
    def __init__(
        self, Lexicon lexicon, Ngrams ngrams, Searcher searcher, Confusions confusions,
        Vectors vectors, WordLists lists, counts,
    ):
        self.vectors = vectors  # None in tables that have a network instead
        self.reach = <int>REACH if vectors is None else <int>HORIZON
        self.lists = lists
        self.counts = counts
        self.lexicon = lexicon
        self.ngrams = ngrams
        self.searcher = searcher
        self.confusions = confusions

    cdef int survey(self, Lattice lattice, Survey* survey) except -1 nogil:
        """Gather what the document as a whole says."""
        cdef Totals totals = Totals(0, 0, 0, 0, 0, 0, 0, 0, 0)
        cdef Token* token
        cdef Spelling spelling
        cdef size_t index
        cdef bint known
        survey.before.reserve(lattice.tokens.size() + 1)
        for index in range(lattice.tokens.size()):
            survey.before.push_back(totals)
            token = &lattice.tokens[index]
            if not token.length:
                continue
            spelling = typed_spelling(lattice, index)
            known = self.lexicon.has(token.word, KNOWN)
            totals.words += 1
            totals.cost += min(token.cost, <float>16)
            totals.foreign += self.lexicon.foreign[token.word]
            totals.kept_apostrophes += memchr(spelling.letters, APOSTROPHE, spelling.length) != NULL
            if token.chosen >= 0 and lattice.edits[token.chosen].kind == APOSTROPHES:
                totals.dropped_apostrophes += 1
            elif token.chosen >= 0 and not token.shape & CAPITAL:
                totals.errors += 1
            elif not known and not token.shape & (CAPITAL | UPPER | FROZEN):
                totals.unknown += 1
            totals.upper += token.shape & UPPER != 0
            totals.titled += known and is_named(token) and self.lexicon.capitals[token.word] < 64
        survey.before.push_back(totals)
        survey.formed = 0
        if survey.counts == NULL:
            count_tokens(&survey.own_counts, self.lexicon, lattice)
            survey.counts = &survey.own_counts
        return 0

    cdef Fit fit(self, const Window* window, const int32_t* words, int n_words) noexcept nogil:
        cdef Fit fit = Fit(0, 0, 0, 0, 0)
        cdef Context context
        cdef int k
        context.matched = 0
        for k in range(MIDDLE - self.ngrams.order + 1, <int>MIDDLE):
            self.ngrams.advance(&context, window.words[k])
        for k in range(n_words):
            fit.own += self.ngrams.advance(&context, words[k])
            fit.rarity += self.lexicon.rarity(words[k])
            fit.left_order = context.matched
        for k in range(min(self.ngrams.order - 1, window.n_right)):
            fit.following += self.ngrams.advance(&context, window.words[MIDDLE + 1 + k])
            fit.rarity += self.lexicon.rarity(window.words[MIDDLE + 1 + k])
            if context.matched > k + 1:
                fit.right_order += context.matched - 1
        return fit

    cdef float gain_taken(self, Lattice lattice, const Edit* edit, const Edit* other) noexcept nogil:
        """What an edit's gain falls by once the word beside it is changed for one other."""
        cdef Window window
        cdef int32_t[MAX_SPAN] typed
        cdef int k, n_typed = typed_words(lattice, edit, typed)
        cdef int beside = MIDDLE + 1 if other.first > edit.last else MIDDLE - 1
        cdef float[2] gains
        cdef Fit before, after
        read_window(lattice, edit, self.ngrams.order - 1, self.ngrams.order, &window)
        for k in range(2):
            window.words[beside] = other.words[0] if k else lattice.tokens[other.first].word
            before = self.fit(&window, typed, n_typed)
            after = self.fit(&window, edit.words, edit.n_words)
            gains[k] = before.own + before.following - after.own - after.following
        return gains[0] - gains[1]

    cdef void weigh(self, Lattice lattice, Edit* edit, Place* place) noexcept nogil:
        """Score an edit in the context of the best path. `place` is kept from edit to edit."""
        cdef Window* window = &place.window
        cdef int32_t[MAX_SPAN] typed
        cdef int n_typed = typed_words(lattice, edit, typed)
        cdef float prior = typed_spelling_cost(lattice, edit), opinion = 1
        cdef Fit before, after
        if window.first != edit.first or window.last != edit.last:
            read_window(lattice, edit, self.reach, self.ngrams.order, window)
            if self.vectors is not None:
                self.vectors.read_context(window.words + MIDDLE, place.context)
                place.typed_vector_fit = mean_fit(self.vectors, place.context, typed, n_typed)
        if window.corrected:
            before = self.fit(window, typed, n_typed)
            after = self.fit(window, edit.words, edit.n_words)
            edit.gain = prior + before.own + before.following - after.own - after.following
        if self.vectors is not None:
            opinion, edit.typed_vector_fit = OPINION, place.typed_vector_fit
            edit.vector_gain = (
                mean_fit(self.vectors, place.context, edit.words, edit.n_words)
                - place.typed_vector_fit
            )
        edit.score = edit.gain
        if edit.n_words == 1:
            prior += self.lexicon.rarity(typed[0]) - self.lexicon.rarity(edit.words[0])
        if n_typed == 1 and edit.n_words == 1:
            edit.score = prior + opinion * (edit.gain - prior + edit.vector_gain)
        if edit.link >> PAIR_SHIFT and edit.score - edit.channel > HOPELESS:
            edit.confusion = self.confusion(window, edit, typed[0])
            edit.score = (edit.score + edit.confusion) / 2
        edit.score -= edit.channel

    cdef float confusion(self, const Window* window, const Edit* edit, int typed) noexcept nogil:
        """The log odds of the edit, by the model of its confusion pair."""
        cdef uint64_t[MAX_CUES] cues
        cdef int pair = (edit.link >> PAIR_SHIFT) - 1, stem = -1
        cdef Spelling owner
        if pair == OWNER_PAIR:
            owner = self.lexicon.spelling(edit.words[0] if edit.link & SECOND else typed)
            stem = self.lexicon.find(Spelling(owner.letters, max(0, owner.length - 2)))
        cdef float log_odds = self.confusions.log_odds(
            pair, cues, read_cues(self.lexicon, window.words + MIDDLE, stem, cues)
        )
        return log_odds if edit.link & SECOND else -log_odds

    cdef void describe(
        self, Lattice lattice, Survey* survey, int index, Features* f
    ) noexcept nogil:
        """Fill in all but the closer reading, and the margins, which depend on other edits."""
        cdef Edit* edit = &lattice.edits[index]
        f.kind, f.group, f.channel, f.score = edit.kind, group_of(edit), edit.channel, edit.score
        f.homophone, f.listed = edit.link & HOMOPHONE != 0, edit.link & LISTED != 0
        f.paired, f.confusion = edit.link >> PAIR_SHIFT != 0, edit.confusion
        f.on_best_path = lattice.tokens[edit.first].chosen == index
        self.describe_spelling(lattice, edit, f)
        self.describe_fit(lattice, edit, f)
        if self.lists is not None:
            self.describe_listing(lattice, survey, edit, f)
        else:  # small tables borrow trees that were learned with lists
            f.typed_size = USUAL_SIZE if f.dictionary or f.typed_count > WELL_ATTESTED else NO_SIZE
            f.meant_size = (
                USUAL_SIZE if f.meant_dictionary or f.meant_count > WELL_ATTESTED else NO_SIZE
            )
            f.compound = 0 if f.dictionary else <int>NO_COMPOUND
        self.describe_setting(lattice, survey, edit, f)

    cdef void describe_spelling(
        self, Lattice lattice, const Edit* edit, Features* f
    ) noexcept nogil:
        cdef uint8_t[MAX_LETTERS] buffer
        cdef Spelling typed = typed_letters(lattice, edit), meant = Spelling(&buffer[0], 0), part
        cdef Token* first = &lattice.tokens[edit.first]
        cdef Token* last = &lattice.tokens[edit.last]
        cdef Costs costs = Costs(0, 0, 0)
        cdef int k, head = 0, tail = 0, rarest = edit.words[0], shortest = MAX_LETTERS
        for k in range(edit.n_words):
            part = self.lexicon.spelling(edit.words[k])
            part.length = min(part.length, MAX_LETTERS - meant.length)
            memcpy(buffer + meant.length, part.letters, part.length)
            meant.length += part.length
            shortest = min(shortest, part.length)
            if self.lexicon.rarities[edit.words[k]] > self.lexicon.rarities[rarest]:
                rarest = edit.words[k]
        k = min(typed.length, meant.length)
        while head < k and typed.letters[head] == meant.letters[head]:
            head += 1
        while tail < k and (
            typed.letters[typed.length - 1 - tail] == meant.letters[meant.length - 1 - tail]
        ):
            tail += 1
        f.distance = edit_distance(typed, meant)
        if f.distance:
            costs = self.searcher.channel.costs(meant, typed)
        f.slip, f.sound = costs.slip, costs.sound
        f.sounds_alike = self.searcher.sound_alike(typed, meant)
        f.shared_head, f.shared_tail = head, tail
        f.n_typed, f.n_meant = edit.last - edit.first + 1, edit.n_words
        f.length, f.length_change = typed.length, meant.length - typed.length
        f.shortest_typed, f.shortest_meant = min(first.length, last.length), shortest
        f.possessive = (
            self.lexicon.has(edit.words[0], POSSESSIVE) - self.lexicon.has(first.word, POSSESSIVE)
        )
        f.known = edit.of_known
        f.unlisted = (first.shape | last.shape) & UNLISTED != 0
        f.dictionary = (
            self.lexicon.has(first.word, DICTIONARY) and self.lexicon.has(last.word, DICTIONARY)
        )
        f.typed_rarity = (
            25 if f.unlisted else max(
                self.lexicon.rarity(first.word), self.lexicon.rarity(last.word)
            )
        )
        f.typed_capital = -1 if f.unlisted else self.lexicon.capitals[first.word]
        f.typed_foreign = self.lexicon.foreign[first.word]
        f.typed_oddness = self.lexicon.spelling_cost(typed)
        f.oddness_change = f.typed_oddness - self.lexicon.spelling_cost(meant)
        f.typed_oddness /= typed.length + 1
        f.meant_rarity = self.lexicon.rarity(rarest)
        f.meant_capital = self.lexicon.capitals[rarest]
        f.meant_dictionary = self.lexicon.has(rarest, DICTIONARY)
        f.prior_odds = f.typed_rarity - f.meant_rarity - edit.channel
        f.anagram, f.doubling = bag_of(typed) == bag_of(meant), same_but_doubling(typed, meant)
        f.typed_count = 0 if f.unlisted else min(self.counts[first.word], self.counts[last.word])
        f.meant_count = self.counts[rarest]
        if self.lists is not None:
            f.listed_correction = self.lists.pair_value(CORRECTION, typed, meant)

    cdef void describe_listing(
        self, Lattice lattice, Survey* survey, const Edit* edit, Features* f
    ) noexcept nogil:
        cdef int index = edit.first
        if self.lexicon.has(lattice.tokens[index].word, KNOWN):  # of several, the one in doubt
            index = edit.last
        cdef Spelling typed = typed_spelling(lattice, index)
        cdef int wider = self.lists.value(WIDER, typed)
        f.typed_size, f.typed_only_name = wider % ONLY_NAME or <int>NO_SIZE, wider >= ONLY_NAME
        wider = self.lists.value(WIDER, self.lexicon.spelling(edit.words[0]))
        f.meant_size = wider % ONLY_NAME or <int>NO_SIZE
        if self.lexicon.has(lattice.tokens[index].word, DICTIONARY):
            return
        if survey.formed != index:
            survey.formed, survey.formation = index, self.lists.formation(self.lexicon, typed)
        f.listed_misspelling = self.lists.value(MISSPELLING, typed)
        f.prefix, f.suffix = survey.formation.prefix, survey.formation.suffix
        f.compound = survey.formation.compound

    cdef void describe_fit(self, Lattice lattice, const Edit* edit, Features* f) noexcept nogil:
        cdef Window window
        read_window(lattice, edit, self.ngrams.order - 1, self.ngrams.order, &window)
        cdef int32_t[MAX_SPAN] words
        cdef int n_typed = typed_words(lattice, edit, words)
        cdef Fit typed = self.fit(&window, words, n_typed)
        cdef Fit meant = self.fit(&window, edit.words, edit.n_words)
        f.gain, f.net_gain = edit.gain, edit.gain - edit.channel
        f.left_gain = typed.own + typed_spelling_cost(lattice, edit) - meant.own
        f.right_gain = typed.following - meant.following
        f.meant_fit = meant.rarity - meant.own - meant.following
        f.typed_fit = typed.rarity - typed.own - typed.following
        f.context_gain = f.meant_fit - f.typed_fit
        f.meant_left_order, f.meant_right_order = meant.left_order, meant.right_order
        f.typed_left_order, f.typed_right_order = typed.left_order, typed.right_order
        f.vector_gain, f.typed_vector_fit = edit.vector_gain, edit.typed_vector_fit
        f.meant_vector_fit = edit.typed_vector_fit + edit.vector_gain
        f.vector_odds = f.prior_odds + edit.vector_gain
        f.left_kind = min(window.words[MIDDLE - 1], <int>N_SPECIAL)
        f.right_kind = min(window.words[MIDDLE + 1], <int>N_SPECIAL) if window.n_right else -1
        f.left_rarity = self.lexicon.rarity(window.words[MIDDLE - 1])
        f.right_rarity = self.lexicon.rarity(window.words[MIDDLE + 1])

    cdef void describe_setting(
        self, Lattice lattice, Survey* survey, const Edit* edit, Features* f
    ) noexcept nogil:
        cdef int shape = lattice.tokens[edit.first].shape, k
        cdef uint64_t typed = token_key(lattice, edit.first), meant = word_key(edit.words[0])
        cdef Totals passage = around(survey, edit, PASSAGE), text = around(survey, edit, DOCUMENT)
        f.case = shape & (CAPITAL | UPPER)
        f.opens_sentence = shape & OPENS_SENTENCE != 0
        f.hyphenated, f.quoted = shape & HYPHENATED != 0, shape & QUOTED != 0
        f.acronym = shape & ACRONYM != 0
        for k in range(edit.first - 1, min(edit.first + 2, <int>lattice.tokens.size()), 2):
            f.capitals_around += is_named(&lattice.tokens[k])
        f.left_capital = self.nameliness(&lattice.tokens[edit.first - 1])
        if edit.last + 1 < <int>lattice.tokens.size():
            f.right_capital = self.nameliness(&lattice.tokens[edit.last + 1])
        f.title_rate = <float>passage.titled / (passage.words + 1)
        f.upper_rate = <float>passage.upper / (passage.words + 1)
        f.typed_repeats = count_of(survey.counts, typed)
        f.meant_repeats = count_of(survey.counts, meant)
        f.typed_phrase_repeats = phrase_repeats(
            lattice, survey, edit, typed, token_key(lattice, edit.last)
        )
        f.meant_phrase_repeats = phrase_repeats(
            lattice, survey, edit, meant, word_key(edit.words[edit.n_words - 1])
        )
        f.n_words = text.words
        f.errors, f.error_rate = text.errors, (text.errors + 0.2) / (text.words + 20)
        f.unknown_rate = (passage.unknown + 0.05) / (passage.words + 2)
        f.foreign_rate = <float>passage.foreign / (passage.words + 1)
        f.passage_cost = (passage.cost + 6) / (passage.words + 1)
        f.dropped_apostrophes, f.kept_apostrophes = text.dropped_apostrophes, text.kept_apostrophes

    cdef float nameliness(self, const Token* token) noexcept nogil:
        """0 for a word with no capital, and from 1 up as it is the more usual for it to have one."""
        if not token.shape & (CAPITAL | UPPER) or token.length < 2:
            return 0
        return 1 + self.lexicon.capitals[token.word] / <float>255 + (token.shape & UNLISTED != 0)
