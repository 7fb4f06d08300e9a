"""Gives each edit its probability. Cost follows doubt.

A score rules out the hopeless edits, and trees judge the rest. Where they are unsure, the network
reads the place, and more trees revise the odds with what it found.
"""

cimport cython
from libc.math cimport INFINITY, expf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from .evidence cimport N_FEATURES, Place, Survey
from .lattice cimport (
    APOSTROPHES, MAX_PARTS, MAX_SPAN, NONWORD, REALWORD, SPACING, UNKNOWN_AFTER, UNKNOWN_BEFORE,
    first_near, is_rare_slip, overlap, typed_letters, typed_words,
)
from .lexicon cimport NAME, USER
from .proposer cimport LISTED, PAIR_SHIFT
from .window cimport MIDDLE, Window, read_window
from .wordlists cimport PREFIX, VARIANT

cdef enum:
    MOST_PENDING = 1024  # verdicts, so that memory is bounded however dense the errors are
    N_CASES = 8

cdef float OUTCLASSED = -4  # an edit this far behind a rival is not worth the trees' time
# Nor is an edit of known words that scores less than these. With a network, about one in 300 of
# the planted errors that would be corrected is lost to each.
cdef Floors PLAIN = Floors(listed=-2, paired=-2, other=0.5)
cdef Floors WITH_NETWORK = Floors(listed=-1, paired=-2.2, other=-1.2)
cdef Floors WITH_READER = Floors(listed=-3, paired=-3.5, other=-2.5)
cdef float LEAST_READ = -4  # the log odds between which the network reads a place
cdef float MOST_READ = 4
cdef float NGRAM_OPINION = 0.3  # the weights of the two in a joint score: their evidence overlaps
cdef float NETWORK_OPINION = 0.8
# The trees have learned to distrust changes to rare names, but these the user has asked for.
cdef float USER_BONUS = 3
cdef float NO_RIVAL = 30
cdef float EXPLAINED = 1  # an edit that loses more gain to its neighbour's mends the same oddity
cdef float SUPPORT = 0.5  # log odds for each unit of gain that a neighbour adds
cdef float MOST_SUPPORT = 2
cdef int PRODUCTIVE = 67  # as listed: a prefix of 800 words
cdef float FREE_WORD = 8  # a prefix of less rarity is a common word too: over, in
cdef float SUSPECT = 0.05  # under this probability, an edit of known words raises no doubt

CASE_COUNT = N_CASES


cdef inline float probability(float log_odds) noexcept nogil:
    return 1 / (1 + expf(-log_odds))


cdef inline float least_score(const Floors* floors, const Edit* edit) noexcept nogil:
    if edit.link & LISTED:
        return floors.listed
    return floors.paired if edit.link or edit.kind == SPACING else floors.other


cdef void find_cases(const Features* f, float* cases) noexcept nogil:
    """Where planted errors are commoner or rarer than real ones, across the groups of edits.

    The order is part of the table format. Add at the end.
    """
    cases[0] = f.case > 0 and not f.listed_misspelling
    cases[1] = <int>f.kind == APOSTROPHES and f.length_change < 0
    cases[2] = <int>f.kind == APOSTROPHES and f.possessive > 0
    cases[3] = <int>f.kind == NONWORD and not f.unlisted and not f.listed_misspelling
    cases[4] = f.known and f.errors + f.dropped_apostrophes == 0
    cases[5] = <int>f.kind == REALWORD and f.homophone
    cases[6] = <int>f.kind == NONWORD and f.sounds_alike
    # The word's own repeats, which count it too, are no other errors.
    cases[7] = not f.known and f.errors + f.dropped_apostrophes < max(f.typed_repeats, 1)


def cases_of(const float[::1] row):
    cdef float[N_CASES] cases
    if row.shape[0] != N_FEATURES:
        raise ValueError("A row has a value for each feature")
    find_cases(<const Features*>&row[0], cases)
    return cases


cdef inline bint adjoin(const Edit* a, const Edit* b) noexcept nogil:
    return a.last + 1 == b.first or b.last + 1 == a.first


cdef float gain_taken(
    FeatureExtractor extractor, Lattice lattice, const Edit* edit, const Edit* other
) noexcept nogil:
    """What a change beside an edit takes from its gain: all, where that is not worked out."""
    if lattice.neighbours_compete and edit.of_known and other.of_known and (
        other.first == other.last and other.n_words == 1
    ):
        return extractor.gain_taken(lattice, edit, other)
    return INFINITY


cdef void find_margins(
    FeatureExtractor extractor, Lattice lattice, int index, float* margin, float* nearby
) noexcept nogil:
    cdef Edit* edit = &lattice.edits[index]
    cdef Edit* other
    cdef int k
    margin[0] = nearby[0] = NO_RIVAL
    for k in range(first_near(lattice, index), <int>lattice.edits.size()):
        other = &lattice.edits[k]
        if other.first > edit.last + 1:
            break
        if k != index and overlap(edit, other):
            margin[0] = min(margin[0], edit.score - other.score)
        elif adjoin(edit, other) and edit.score - other.score < nearby[0] and (
            other.score < edit.score or gain_taken(extractor, lattice, edit, other) > EXPLAINED
        ):
            nearby[0] = edit.score - other.score


cdef inline (int, int) verdicts_near(
    Lattice lattice, vector[Verdict]& verdicts, int k
) noexcept nogil:
    """The range of the verdicts whose edits could overlap or adjoin this one's."""
    cdef Edit* edit = &lattice.edits[verdicts[k].edit]
    cdef int start = k, end = k
    while start and lattice.edits[verdicts[start - 1].edit].first >= edit.first - MAX_SPAN:
        start -= 1
    while end < <int>verdicts.size() and lattice.edits[verdicts[end].edit].first <= edit.last + 1:
        end += 1
    return start, end


cdef bint in_doubt(Lattice lattice, vector[Verdict]& verdicts, int k) noexcept nogil:
    """Whether an edit has a chance, and none for the same words is all but certain."""
    cdef int start, end, other
    if verdicts[k].log_odds < LEAST_READ:
        return False
    start, end = verdicts_near(lattice, verdicts, k)
    for other in range(start, end):
        if verdicts[other].log_odds > MOST_READ and (
            overlap(&lattice.edits[verdicts[k].edit], &lattice.edits[verdicts[other].edit])
        ):
            return False
    return True


cdef void find_joint_margins(
    FeatureExtractor extractor, Lattice lattice, vector[Verdict]& verdicts, int k
) noexcept nogil:
    cdef Features* f = &verdicts[k].features
    cdef Edit* edit = &lattice.edits[verdicts[k].edit]
    cdef Edit* rival
    cdef int start, end, other
    cdef float lead
    f.joint_margin = f.joint_margin_nearby = NO_RIVAL
    start, end = verdicts_near(lattice, verdicts, k)
    for other in range(start, end):
        if other != k and verdicts[other].doubtful:
            lead = f.joint_score - verdicts[other].features.joint_score
            rival = &lattice.edits[verdicts[other].edit]
            if overlap(edit, rival):
                f.joint_margin = min(f.joint_margin, lead)
            elif adjoin(edit, rival) and (
                lead > 0 or gain_taken(extractor, lattice, edit, rival) > EXPLAINED
            ):
                f.joint_margin_nearby = min(f.joint_margin_nearby, lead)


cdef void mark_gaps(Lattice lattice, Window* window) noexcept nogil:
    """Hide from the network what lies beyond a place whose context is unknown."""
    cdef int k
    for k in range(min(<int>MIDDLE, window.first)):
        if lattice.tokens[window.first - k].shape & UNKNOWN_BEFORE:
            window.words[MIDDLE - 1 - k] = -1
    for k in range(min(<int>MIDDLE, <int>lattice.tokens.size() - window.last)):
        if lattice.tokens[window.last + k].shape & UNKNOWN_AFTER:
            window.words[MIDDLE + 1 + k] = -1


cdef int ask(vector[Query]& queries, const Window* window, const int32_t* words, int n) except -1 nogil:
    """Add a query for each of some words in a window's middle, with the others in place."""
    cdef int32_t[2 * MIDDLE + MAX_PARTS] line
    cdef int k, first = queries.size()
    memcpy(line, window.words, MIDDLE * sizeof(int32_t))
    memcpy(line + MIDDLE, words, n * sizeof(int32_t))
    memcpy(line + MIDDLE + n, window.words + MIDDLE + 1, MIDDLE * sizeof(int32_t))
    queries.resize(first + n)
    for k in range(n):
        memcpy(queries[first + k].words, line + k, sizeof(window.words))
    return first


cdef float mean_fit(
    Network network, const Query* queries, const int32_t* words, int n
) noexcept nogil:
    cdef float total = 0
    cdef int k
    for k in range(n):
        total += network.fit(&queries[k], words[k])
    return total / n


cdef void share_with_neighbours(
    FeatureExtractor extractor, Lattice lattice, vector[Verdict]& verdicts, int k
) noexcept nogil:
    """Changes to two words in a row were judged apart. If they explain one oddity, only one can
    be right. If the likelier makes the other fit better, that counts for the other.
    """
    cdef Edit* edit = &lattice.edits[verdicts[k].edit]
    cdef Edit* other
    cdef int start, end, index
    cdef float taken, support = 0, most = 1, factor
    start, end = verdicts_near(lattice, verdicts, k)
    for index in range(start, end):
        other = &lattice.edits[verdicts[index].edit]
        if adjoin(edit, other) and other.right >= edit.right and is_rare_slip(other) and (
            min(lattice.tokens[edit.first].chosen, lattice.tokens[other.first].chosen) < 0
        ):
            taken = gain_taken(extractor, lattice, edit, other)
            if taken > EXPLAINED:
                most = min(most, 1 - other.right)
            elif other.right > 0.5:
                support = max(support, -taken * SUPPORT)
    factor = expf(min(support, MOST_SUPPORT))
    edit.right = min(most, edit.right * factor / (1 + edit.right * (factor - 1)))
    edit.wrong = min(most, edit.wrong)


@cython.final
cdef class Judge:
    def __init__(
        self, FeatureExtractor extractor, Forest is_right, Forest is_wrong,
        const float[:, ::1] calibration, const float[::1] shifts, Network network=None,
        Forest after_reading=None, bint widest=False,
    ):
        self.extractor = extractor
        self.is_right = is_right
        self.is_wrong = is_wrong
        self.calibration = calibration
        self.shifts = shifts
        self.network = network
        self.floors = WITH_READER if widest else PLAIN if network is None else WITH_NETWORK
        self.after_reading = after_reading  # None while the first trees are being trained

    cdef int judge(
        self, Lattice lattice, const Counts* counts, vector[Verdict]& pending,
        vector[Verdict]* record,
    ) except -1 nogil:
        """Set `right` and `wrong` on the edits, but for those left `pending` for `conclude`.

        The network is several times faster when it reads many places at once, so the engine may
        take `conclude`'s steps for many texts together. Training gives a `record` for the verdicts.
        """
        cdef Verdict verdict
        cdef Survey survey
        cdef Place place
        cdef Edit* edit
        cdef float margin, nearby
        cdef int index, latest = 0
        place.window.first, survey.counts = 0, counts
        for index in range(<int>lattice.edits.size()):
            self.extractor.weigh(lattice, &lattice.edits[index], &place)
        for index in range(<int>lattice.edits.size()):
            edit = &lattice.edits[index]
            if edit.of_known and edit.score < least_score(&self.floors, edit):
                continue
            find_margins(self.extractor, lattice, index, &margin, &nearby)
            if margin < OUTCLASSED or self.is_variant(lattice, edit) or self.frees_prefix(edit):
                continue
            if (edit.first > latest + MAX_SPAN and pending.size() > MOST_PENDING // 2) or (
                edit.first > latest and pending.size() > MOST_PENDING
            ):
                self.conclude(lattice, pending, record)
            if survey.before.empty():
                self.extractor.survey(lattice, &survey)
            memset(&verdict, 0, sizeof(Verdict))
            verdict.features.margin, verdict.features.margin_nearby = margin, nearby
            self.extractor.describe(lattice, &survey, index, &verdict.features)
            verdict.edit, latest = index, edit.first
            verdict.log_odds = self.is_right.log_odds(<float*>&verdict.features, 0)
            verdict.features.first_odds = verdict.log_odds
            pending.push_back(verdict)
        return 0

    cdef bint is_variant(self, Lattice lattice, const Edit* edit) noexcept nogil:
        return self.extractor.lists is not None and edit.n_words == 1 and (
            self.extractor.lists.pair_value(
                VARIANT, typed_letters(lattice, edit),
                self.extractor.lexicon.spelling(edit.words[0]),
            )
        )

    cdef bint frees_prefix(self, const Edit* edit) noexcept nogil:
        """A prefix is closed up or takes a hyphen, so "re indexed" mends nothing."""
        if self.extractor.lists is None or edit.n_words != 2 or edit.first != edit.last:
            return False
        return self.extractor.lexicon.rarity(edit.words[0]) > FREE_WORD and PRODUCTIVE <= (
            self.extractor.lists.value(PREFIX, self.extractor.lexicon.spelling(edit.words[0]))
        )

    cdef int conclude(
        self, Lattice lattice, vector[Verdict]& verdicts, vector[Verdict]* record
    ) except -1 nogil:
        """Finish and clear a run of verdicts that no later edit competes with."""
        cdef vector[Query] queries
        self.ask_network(lattice, verdicts, queries)
        self.answer(queries)
        return self.finish(lattice, verdicts, queries, record)

    cdef int ask_network(
        self, Lattice lattice, vector[Verdict]& verdicts, vector[Query]& queries
    ) except -1 nogil:
        """Mark the doubtful verdicts, and add the queries that they need."""
        cdef int32_t[MAX_SPAN] typed
        cdef Window window
        cdef Verdict* verdict
        cdef Edit* edit
        cdef int k, n_typed, of_place = 0, of_typed = 0
        window.first = 0
        for k in range(<int>verdicts.size() if self.after_reading is not None else 0):
            verdict, edit = &verdicts[k], &lattice.edits[verdicts[k].edit]
            verdict.doubtful = in_doubt(lattice, verdicts, k) and self.can_tell(lattice, edit)
            if not verdict.doubtful:
                continue
            if window.first != edit.first or window.last != edit.last:
                read_window(lattice, edit, MIDDLE, 0, &window)
                mark_gaps(lattice, &window)
                n_typed = typed_words(lattice, edit, typed)
                of_place = ask(queries, &window, typed, 1)
                of_typed = of_place if n_typed == 1 else ask(queries, &window, typed, n_typed)
            verdict.of_place, verdict.of_typed, verdict.of_meant = of_place, of_typed, of_place
            if edit.n_words > 1:
                verdict.of_meant = ask(queries, &window, edit.words, edit.n_words)
        return 0

    cdef bint can_tell(self, Lattice lattice, const Edit* edit) noexcept nogil:
        """Two terms of a user's field may have a confusion pair, and be alike to the network."""
        return (
            edit.kind != REALWORD or not edit.link >> PAIR_SHIFT
            or self.network.knows(edit.words[0])
            or self.network.knows(lattice.tokens[edit.first].word)
        )

    cdef void answer(self, vector[Query]& queries) noexcept nogil:
        if not queries.empty():
            self.network.read(queries.data(), queries.size())

    cdef int finish(
        self, Lattice lattice, vector[Verdict]& verdicts, vector[Query]& queries,
        vector[Verdict]* record,
    ) except -1 nogil:
        cdef int k
        self.revise(lattice, verdicts, queries.data())
        for k in range(<int>verdicts.size()):
            self.set_probabilities(&lattice.edits[verdicts[k].edit], &verdicts[k])
            if record:
                record.push_back(verdicts[k])
        for k in range(<int>verdicts.size()):
            if verdicts[k].doubtful and is_rare_slip(&lattice.edits[verdicts[k].edit]):
                share_with_neighbours(self.extractor, lattice, verdicts, k)
        verdicts.clear()
        return 0

    cdef void revise(
        self, Lattice lattice, vector[Verdict]& verdicts, const Query* queries
    ) noexcept nogil:
        cdef int32_t[MAX_SPAN] typed
        cdef Verdict* verdict
        cdef Features* f
        cdef Edit* edit
        cdef int k, n_typed
        for k in range(<int>verdicts.size()):
            verdict, edit, f = &verdicts[k], &lattice.edits[verdicts[k].edit], &verdicts[k].features
            if not verdict.doubtful:
                continue
            n_typed = typed_words(lattice, edit, typed)
            f.name_fit = self.network.fit(queries + verdict.of_place, NAME)
            f.typed_network_fit = mean_fit(self.network, queries + verdict.of_typed, typed, n_typed)
            f.meant_network_fit = mean_fit(
                self.network, queries + verdict.of_meant, edit.words, edit.n_words
            )
            f.network_gain = f.meant_network_fit - f.typed_network_fit
            f.network_odds = f.net_gain - f.context_gain + f.network_gain
            f.joint_score = (
                f.net_gain + (NGRAM_OPINION - 1) * f.context_gain + NETWORK_OPINION * f.network_gain
            )
        for k in range(<int>verdicts.size()):
            if verdicts[k].doubtful:
                find_joint_margins(self.extractor, lattice, verdicts, k)
                verdicts[k].log_odds = self.after_reading.log_odds(
                    <float*>&verdicts[k].features, verdicts[k].log_odds
                )

    cdef void set_probabilities(self, Edit* edit, const Verdict* verdict) noexcept nogil:
        cdef const Features* f = &verdict.features
        cdef float slope = self.calibration[<int>f.group, 0]
        cdef float shift = self.calibration[<int>f.group, 1]
        cdef float[N_CASES] cases
        cdef int k
        find_cases(f, cases)
        for k in range(N_CASES):
            shift += cases[k] * self.shifts[k]
        if not edit.of_known and self.extractor.lexicon.has(edit.words[0], USER) and (
            edit.n_words == 1 and f.length > 4 * f.distance
        ):
            shift += USER_BONUS
        edit.right = probability(slope * verdict.log_odds + shift)
        if f.margin >= 0 and (not edit.of_known or edit.right > SUSPECT):
            edit.wrong = probability(slope * self.is_wrong.log_odds(<float*>f, 0) + shift)
