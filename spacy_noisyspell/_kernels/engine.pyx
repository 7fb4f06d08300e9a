"""Runs the kernels over one text, without the GIL, and decides what to report."""

import numpy as np

cimport cython
from libc.math cimport expf
from libc.string cimport memcpy
from libcpp.vector cimport vector

from .decoder cimport decode, edit_cost
from .evidence cimport N_FEATURES, Features, Survey, Window, Witness
from .forest cimport Forest
from .lattice cimport Proposer
from .lexicon cimport USER
from .scanner cimport Scanner, Text, view_text
from .sheet cimport FROZEN, SPACING, Edit, Sheet

cdef enum:
    LARGEST_KEPT_SHEET = 20000  # tokens; a larger sheet is freed, so idle memory stays small

cdef float OUTCLASSED = -4  # an edit this far behind a rival is not worth the trees' time
cdef float LEAST_SCORE = 0.5  # nor is an edit of known words that scores less
cdef float LEAST_PAIRED_SCORE = -2
# The trees have learned to distrust changes to rare names, but these the user has asked for.
cdef float USER_BONUS = 3
cdef float NO_RIVAL = 30
cdef float SUSPECT = 0.05  # under this probability, an edit of known words raises no doubt

cdef struct Verdict:  # the judged edits, for training
    int edit
    Features features


cdef inline float probability(float log_odds) noexcept nogil:
    return 1 / (1 + expf(-log_odds))


cdef inline int first_near(Sheet sheet, int index) noexcept nogil:
    """The first edit that could overlap or adjoin this one."""
    cdef int first = sheet.edits[index].first
    while index and sheet.edits[index - 1].first >= first - 2:
        index -= 1
    return index


cdef inline bint overlap(const Edit* a, const Edit* b) noexcept nogil:
    return a.first <= b.last and b.first <= a.last


cdef void find_margins(Sheet sheet, int index, Features* features) noexcept nogil:
    cdef Edit* edit = &sheet.edits[index]
    cdef Edit* other
    cdef int k
    features.margin = features.margin_nearby = NO_RIVAL
    for k in range(first_near(sheet, index), <int>sheet.edits.size()):
        other = &sheet.edits[k]
        if other.first > edit.last + 1:
            break
        if k != index and overlap(edit, other):
            features.margin = min(features.margin, edit.score - other.score)
        elif k != index and other.last >= edit.first - 1:
            features.margin_nearby = min(features.margin_nearby, edit.score - other.score)


cdef bint leads(Sheet sheet, int index, float* total) noexcept nogil:
    """Whether an edit is likelier than all that overlap it. `total` sums their probabilities."""
    cdef Edit* edit = &sheet.edits[index]
    cdef Edit* other
    cdef int k
    total[0] = 0
    for k in range(first_near(sheet, index), <int>sheet.edits.size()):
        other = &sheet.edits[k]
        if other.first > edit.last:
            break
        if overlap(edit, other):
            if other.right > edit.right or (other.right == edit.right and k < index):
                return False
            total[0] += other.right
    return True


cdef void freeze(Sheet sheet, const vector[int]& spans) noexcept nogil:
    """`spans` holds start, end, start, end... in order of start."""
    cdef size_t index, k = 0
    for index in range(sheet.tokens.size()):
        while k < spans.size() and spans[k + 1] <= sheet.tokens[index].start:
            k += 2
        if k < spans.size() and spans[k] < sheet.tokens[index].end:
            sheet.tokens[index].shape |= FROZEN


cdef tuple words_of(const Edit* edit):
    return tuple([edit.words[k] for k in range(edit.n_words)])


@cython.final
cdef class Engine:
    cdef Scanner scanner
    cdef Proposer proposer
    cdef Witness witness
    cdef Forest is_right, is_wrong
    cdef const float[:, ::1] calibration
    cdef list spare_sheets

    def __init__(
        self, Scanner scanner, Proposer proposer, Witness witness, Forest is_right, Forest is_wrong,
        const float[:, ::1] calibration,
    ):
        self.scanner = scanner
        self.proposer = proposer
        self.witness = witness
        self.is_right = is_right
        self.is_wrong = is_wrong
        self.calibration = calibration
        self.spare_sheets = []

    cdef int run(
        self, Text text, const vector[int]& spared, Sheet sheet, vector[Verdict]* verdicts
    ) except -1 nogil:
        cdef Survey survey
        cdef Verdict verdict
        cdef Window window
        cdef Edit* edit
        cdef int index, group
        cdef float slope, shift
        self.scanner.scan(text, sheet)
        if not spared.empty():
            freeze(sheet, spared)
        self.proposer.propose(sheet)
        if sheet.edits.empty():
            return 0
        decode(self.witness.ngrams, sheet)
        window.first = 0
        for index in range(<int>sheet.edits.size()):
            self.witness.weigh(sheet, &sheet.edits[index], &window)
        for index in range(<int>sheet.edits.size()):
            edit = &sheet.edits[index]
            if edit.of_known and edit.score < (
                LEAST_PAIRED_SCORE if edit.link or edit.kind == SPACING else LEAST_SCORE
            ):
                continue
            find_margins(sheet, index, &verdict.features)
            if verdict.features.margin < OUTCLASSED:
                continue
            if survey.before.empty():
                self.witness.survey(sheet, &survey)
            self.witness.describe(sheet, &survey, index, &verdict.features)
            if verdicts:
                verdict.edit = index
                verdicts.push_back(verdict)
            group = <int>verdict.features.group
            slope, shift = self.calibration[group, 0], self.calibration[group, 1]
            if not edit.of_known and self.witness.lexicon.has(edit.words[0], USER) and (
                edit.n_words == 1 and verdict.features.length > 4 * verdict.features.distance
            ):
                shift += USER_BONUS
            edit.right = probability(
                slope * self.is_right.log_odds(<float*>&verdict.features) + shift
            )
            if verdict.features.margin >= 0 and (not edit.of_known or edit.right > SUSPECT):
                edit.wrong = probability(
                    slope * self.is_wrong.log_odds(<float*>&verdict.features) + shift
                )
        return 0

    def find(self, str text, spared, float threshold):
        """The places that are probably wrong, or whose best edit reaches the threshold.

        Each is (start, end, kind, probability that it is wrong, alternatives), and an alternative
        is (probability, score, word ids). The first leads; those not judged have probability 0.
        """
        cdef Sheet sheet
        cdef Text view = view_text(text)
        cdef vector[int] spans
        cdef int index
        cdef float total
        if spared:
            spans = [offset for span in sorted(spared) for offset in span]
        try:
            sheet = self.spare_sheets.pop()
        except IndexError:
            sheet = Sheet()
        with nogil:
            self.run(view, spans, sheet, NULL)
        found = []
        for index in range(<int>sheet.edits.size()):
            if sheet.edits[index].right > 0 and leads(sheet, index, &total):
                self.report(sheet, index, max(total, 1), threshold, found)
        if sheet.tokens.size() < LARGEST_KEPT_SHEET:
            self.spare_sheets.append(sheet)
        return found

    cdef int report(self, Sheet sheet, int index, float scale, float threshold, list found) except -1:
        cdef Edit* edit = &sheet.edits[index]
        cdef Edit* other
        cdef float wrong = 0, rights = 0
        cdef int k, start = first_near(sheet, index), end = start
        while end < <int>sheet.edits.size() and sheet.edits[end].first <= edit.last:
            other = &sheet.edits[end]
            if overlap(edit, other):
                wrong, rights = max(wrong, other.wrong), rights + other.right / scale
            end += 1
        wrong = min(max(wrong, rights), 1)
        if wrong <= 0.5 and edit.right / scale < threshold:
            return 0
        alternatives = [(edit.right / scale, edit.score, words_of(edit))]
        for k in range(start, end):
            other = &sheet.edits[k]
            if k != index and other.first == edit.first and other.last == edit.last:
                alternatives.append((other.right / scale, other.score, words_of(other)))
        found.append((
            sheet.tokens[edit.first].start, sheet.tokens[edit.last].end, edit.kind, wrong,
            alternatives,
        ))
        return 0

    def explain(self, str text):
        """Every judged edit, as (start, end, word ids), and a row of features for each."""
        cdef Sheet sheet = Sheet()
        cdef Text view = view_text(text)
        cdef vector[int] spans
        cdef vector[Verdict] verdicts
        cdef Edit* edit
        cdef size_t k
        with nogil:
            self.run(view, spans, sheet, &verdicts)
        features = np.empty((verdicts.size(), N_FEATURES), dtype=np.float32)
        cdef float[:, ::1] rows = features
        edits = []
        for k in range(verdicts.size()):
            edit = &sheet.edits[verdicts[k].edit]
            edits.append((sheet.tokens[edit.first].start, sheet.tokens[edit.last].end, words_of(edit)))
            memcpy(&rows[k, 0], &verdicts[k].features, sizeof(Features))
        return edits, features

    def lattice(self, str text):
        """Every edit, as (first token, last token, word ids, cost, whether on the best path)."""
        cdef Sheet sheet = Sheet()
        cdef vector[int] spans
        cdef Edit* edit
        cdef int k
        self.run(view_text(text), spans, sheet, NULL)
        edits = []
        for k in range(<int>sheet.edits.size()):
            edit = &sheet.edits[k]
            chosen = sheet.tokens[edit.first].chosen == k
            edits.append((edit.first, edit.last, words_of(edit), edit_cost(edit), chosen))
        return edits, [token.spelling_cost for token in sheet.tokens]
