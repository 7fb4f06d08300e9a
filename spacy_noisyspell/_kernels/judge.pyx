"""Gives each edit its probability. Cost follows doubt.

A score rules out the hopeless edits, and trees judge the rest. Where they are unsure, the network
reads the place, and more trees revise the odds with what it found.
"""

cimport cython
from libc.math cimport expf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from .evidence cimport Place, Survey
from .lexicon cimport USER
from .network cimport QUERY_WIDTH
from .sheet cimport (
    MAX_PARTS, MAX_SPAN, SPACING, UNKNOWN_AFTER, UNKNOWN_BEFORE, first_near, overlap, typed_letters,
    typed_words,
)
from .window cimport MIDDLE, Window, read_window
from .wordlists cimport VARIANT

cdef enum:
    MOST_PENDING = 512  # verdicts, so that memory is bounded however dense the errors are

cdef float OUTCLASSED = -4  # an edit this far behind a rival is not worth the trees' time
cdef float LEAST_SCORE = 0.5  # nor is an edit of known words that scores less
cdef float LEAST_PAIRED_SCORE = -2
cdef float NETWORK_SLACK = 2  # all three are lower by this when there is a network
cdef float LEAST_READ = -6  # the log odds between which the network reads a place
cdef float MOST_READ = 5
cdef float NGRAM_OPINION = 0.3  # the weights of the two in a joint score: their evidence overlaps
cdef float NETWORK_OPINION = 0.8
# The trees have learned to distrust changes to rare names, but these the user has asked for.
cdef float USER_BONUS = 3
cdef float NO_RIVAL = 30
cdef float SUSPECT = 0.05  # under this probability, an edit of known words raises no doubt


cdef inline float probability(float log_odds) noexcept nogil:
    return 1 / (1 + expf(-log_odds))


cdef inline bint adjoin(const Edit* a, const Edit* b) noexcept nogil:
    return a.last + 1 == b.first or b.last + 1 == a.first


cdef void find_margins(Sheet sheet, int index, float* margin, float* nearby) noexcept nogil:
    cdef Edit* edit = &sheet.edits[index]
    cdef Edit* other
    cdef int k
    margin[0] = nearby[0] = NO_RIVAL
    for k in range(first_near(sheet, index), <int>sheet.edits.size()):
        other = &sheet.edits[k]
        if other.first > edit.last + 1:
            break
        if k != index and overlap(edit, other):
            margin[0] = min(margin[0], edit.score - other.score)
        elif adjoin(edit, other):
            nearby[0] = min(nearby[0], edit.score - other.score)


cdef inline (int, int) verdicts_near(Sheet sheet, vector[Verdict]& verdicts, int k) noexcept nogil:
    """The range of the verdicts whose edits could overlap or adjoin this one's."""
    cdef Edit* edit = &sheet.edits[verdicts[k].edit]
    cdef int start = k, end = k
    while start and sheet.edits[verdicts[start - 1].edit].first >= edit.first - MAX_SPAN:
        start -= 1
    while end < <int>verdicts.size() and sheet.edits[verdicts[end].edit].first <= edit.last + 1:
        end += 1
    return start, end


cdef bint in_doubt(Sheet sheet, vector[Verdict]& verdicts, int k) noexcept nogil:
    """Whether an edit has a chance, and none for the same words is all but certain."""
    cdef int start, end, other
    if verdicts[k].log_odds < LEAST_READ:
        return False
    start, end = verdicts_near(sheet, verdicts, k)
    for other in range(start, end):
        if verdicts[other].log_odds > MOST_READ and (
            overlap(&sheet.edits[verdicts[k].edit], &sheet.edits[verdicts[other].edit])
        ):
            return False
    return True


cdef void find_joint_margins(Sheet sheet, vector[Verdict]& verdicts, int k) noexcept nogil:
    cdef Features* f = &verdicts[k].features
    cdef Edit* edit = &sheet.edits[verdicts[k].edit]
    cdef int start, end, other
    cdef float lead
    f.joint_margin = f.joint_margin_nearby = NO_RIVAL
    start, end = verdicts_near(sheet, verdicts, k)
    for other in range(start, end):
        if other != k and verdicts[other].doubtful:
            lead = f.joint_score - verdicts[other].features.joint_score
            if overlap(edit, &sheet.edits[verdicts[other].edit]):
                f.joint_margin = min(f.joint_margin, lead)
            elif adjoin(edit, &sheet.edits[verdicts[other].edit]):
                f.joint_margin_nearby = min(f.joint_margin_nearby, lead)


cdef void mark_gaps(Sheet sheet, Window* window) noexcept nogil:
    """Hide from the network what lies beyond a place whose context is unknown."""
    cdef int k
    for k in range(min(<int>MIDDLE, window.first)):
        if sheet.tokens[window.first - k].shape & UNKNOWN_BEFORE:
            window.words[MIDDLE - 1 - k] = -1
    for k in range(min(<int>MIDDLE, <int>sheet.tokens.size() - window.last)):
        if sheet.tokens[window.last + k].shape & UNKNOWN_AFTER:
            window.words[MIDDLE + 1 + k] = -1


cdef float phrase_fit(
    Network network, const Window* window, const int32_t* words, int n_words
) noexcept nogil:
    """The mean fit of several words in a window's middle, each read with the others in place."""
    cdef int32_t[2 * MIDDLE + MAX_PARTS] line
    cdef float[QUERY_WIDTH] query
    cdef float total = 0
    cdef int k
    memcpy(line, window.words, MIDDLE * sizeof(int32_t))
    memcpy(line + MIDDLE, words, n_words * sizeof(int32_t))
    memcpy(line + MIDDLE + n_words, window.words + MIDDLE + 1, MIDDLE * sizeof(int32_t))
    for k in range(n_words):
        network.read_context(line + MIDDLE + k, query)
        total += network.fit(query, words[k])
    return total / n_words


@cython.final
cdef class Judge:
    def __init__(
        self, FeatureExtractor extractor, Forest is_right, Forest is_wrong,
        const float[:, ::1] calibration, Network network=None, Forest after_reading=None,
    ):
        self.extractor = extractor
        self.is_right = is_right
        self.is_wrong = is_wrong
        self.calibration = calibration
        self.network = network
        self.after_reading = after_reading  # None while the first trees are being trained

    cdef int judge(self, Sheet sheet, const Counts* counts, vector[Verdict]* record) except -1 nogil:
        """Set `right` and `wrong` on the edits. Training gives a `record` to get the verdicts."""
        cdef vector[Verdict] pending
        cdef Verdict verdict
        cdef Survey survey
        cdef Place place
        cdef Edit* edit
        cdef float margin, nearby, slack = 0 if self.network is None else NETWORK_SLACK
        cdef int index, latest = 0
        place.window.first, survey.counts = 0, counts
        for index in range(<int>sheet.edits.size()):
            self.extractor.weigh(sheet, &sheet.edits[index], &place)
        for index in range(<int>sheet.edits.size()):
            edit = &sheet.edits[index]
            if edit.of_known and edit.score + slack < (
                LEAST_PAIRED_SCORE if edit.link or edit.kind == SPACING else LEAST_SCORE
            ):
                continue
            find_margins(sheet, index, &margin, &nearby)
            if margin + slack < OUTCLASSED or self.is_variant(sheet, edit):
                continue
            if edit.first > latest + MAX_SPAN or (
                edit.first > latest and pending.size() > MOST_PENDING
            ):
                self.conclude(sheet, pending, record)
            if survey.before.empty():
                self.extractor.survey(sheet, &survey)
            memset(&verdict, 0, sizeof(Verdict))
            verdict.features.margin, verdict.features.margin_nearby = margin, nearby
            self.extractor.describe(sheet, &survey, index, &verdict.features)
            verdict.edit, latest = index, edit.first
            verdict.log_odds = self.is_right.log_odds(<float*>&verdict.features, 0)
            pending.push_back(verdict)
        return self.conclude(sheet, pending, record)

    cdef bint is_variant(self, Sheet sheet, const Edit* edit) noexcept nogil:
        return self.extractor.lists is not None and edit.n_words == 1 and (
            self.extractor.lists.pair_value(
                VARIANT, typed_letters(sheet, edit), self.extractor.lexicon.spelling(edit.words[0])
            )
        )

    cdef int conclude(
        self, Sheet sheet, vector[Verdict]& verdicts, vector[Verdict]* record
    ) except -1 nogil:
        """Finish and clear a run of verdicts that no later edit competes with."""
        cdef size_t k
        if self.after_reading is not None:
            self.read_closely(sheet, verdicts)
        for k in range(verdicts.size()):
            self.set_probabilities(&sheet.edits[verdicts[k].edit], &verdicts[k])
            if record:
                record.push_back(verdicts[k])
        verdicts.clear()
        return 0

    cdef void read_closely(self, Sheet sheet, vector[Verdict]& verdicts) noexcept nogil:
        cdef float[QUERY_WIDTH] query
        cdef int32_t[MAX_SPAN] typed
        cdef Window window
        cdef Features* f
        cdef Edit* edit
        cdef float typed_fit = 0
        cdef int k, n_typed
        window.first = 0
        for k in range(<int>verdicts.size()):
            edit, f = &sheet.edits[verdicts[k].edit], &verdicts[k].features
            f.first_odds, verdicts[k].doubtful = verdicts[k].log_odds, in_doubt(sheet, verdicts, k)
            if not verdicts[k].doubtful:
                continue
            if window.first != edit.first or window.last != edit.last:
                read_window(sheet, edit, MIDDLE, 0, &window)
                mark_gaps(sheet, &window)
                self.network.read_context(window.words + MIDDLE, query)
                n_typed = typed_words(sheet, edit, typed)
                typed_fit = (
                    self.network.fit(query, typed[0]) if n_typed == 1
                    else phrase_fit(self.network, &window, typed, n_typed)
                )
            f.typed_network_fit = typed_fit
            f.meant_network_fit = (
                self.network.fit(query, edit.words[0]) if edit.n_words == 1
                else phrase_fit(self.network, &window, edit.words, edit.n_words)
            )
            f.network_gain = f.meant_network_fit - typed_fit
            f.network_odds = f.net_gain - f.context_gain + f.network_gain
            f.joint_score = (
                f.net_gain + (NGRAM_OPINION - 1) * f.context_gain + NETWORK_OPINION * f.network_gain
            )
        for k in range(<int>verdicts.size()):
            if verdicts[k].doubtful:
                find_joint_margins(sheet, verdicts, k)
                verdicts[k].log_odds = self.after_reading.log_odds(
                    <float*>&verdicts[k].features, verdicts[k].log_odds
                )

    cdef void set_probabilities(self, Edit* edit, const Verdict* verdict) noexcept nogil:
        cdef const Features* f = &verdict.features
        cdef float slope = self.calibration[<int>f.group, 0]
        cdef float shift = self.calibration[<int>f.group, 1]
        if not edit.of_known and self.extractor.lexicon.has(edit.words[0], USER) and (
            edit.n_words == 1 and f.length > 4 * f.distance
        ):
            shift += USER_BONUS
        edit.right = probability(slope * verdict.log_odds + shift)
        if f.margin >= 0 and (not edit.of_known or edit.right > SUSPECT):
            edit.wrong = probability(slope * self.is_wrong.log_odds(<float*>f, 0) + shift)
