"""Runs the kernels over one text, without the GIL, and reports what the judge found."""

import numpy as np

cimport cython
from libc.string cimport memcpy
from libcpp.vector cimport vector

from .decoder cimport decode, edit_cost
from .evidence cimport N_FEATURES, Features
from .judge cimport Judge, Verdict
from .lattice cimport Proposer
from .recurrence cimport Counts, DocumentCounts, count_tokens
from .scanner cimport Scanner, Text, view_text
from .sheet cimport FROZEN, Edit, Sheet, first_near, overlap

cdef enum:
    LARGEST_KEPT_SHEET = 20000  # tokens; a larger sheet is freed, so idle memory stays small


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
    cdef Judge judge
    cdef list spare_sheets

    def __init__(self, Scanner scanner, Proposer proposer, Judge judge):
        self.scanner = scanner
        self.proposer = proposer
        self.judge = judge
        self.spare_sheets = []

    cdef int run(
        self, Text text, const vector[int]& spared, const Counts* counts, Sheet sheet,
        vector[Verdict]* verdicts,
    ) except -1 nogil:
        self.scanner.scan(text, sheet)
        if not spared.empty():
            freeze(sheet, spared)
        self.proposer.propose(sheet)
        if not sheet.edits.empty():
            decode(self.proposer.ngrams, sheet)
            self.judge.judge(sheet, counts, verdicts)
        return 0

    def count(self, str text, DocumentCounts document not None):
        """Add a passage's words and phrases to those of its document."""
        cdef Sheet sheet = Sheet()
        self.scanner.scan(view_text(text), sheet)
        count_tokens(&document.counts, self.proposer.lexicon, sheet)

    def find(self, str text, spared, float threshold, DocumentCounts document=None):
        """The places that are probably wrong, or whose best edit reaches the threshold.

        Each is (start, end, kind, probability that it is wrong, alternatives), and an alternative
        is (probability, score, word ids). The first leads; those not judged have probability 0.
        If the text is a passage, `document` has counted it and the others, and is not changing.
        """
        cdef Sheet sheet
        cdef Text view = view_text(text)
        cdef vector[int] spans
        cdef int index
        cdef float total
        cdef const Counts* counts = NULL
        if document is not None:
            counts = &document.counts
        if spared:
            spans = [offset for span in sorted(spared) for offset in span]
        try:
            sheet = self.spare_sheets.pop()
        except IndexError:
            sheet = Sheet()
        with nogil:
            self.run(view, spans, counts, sheet, NULL)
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
        """Every judged edit, as (start, end, word ids, log odds), and a row of features for each."""
        cdef Sheet sheet = Sheet()
        cdef Text view = view_text(text)
        cdef vector[int] spans
        cdef vector[Verdict] verdicts
        cdef Edit* edit
        cdef size_t k
        with nogil:
            self.run(view, spans, NULL, sheet, &verdicts)
        features = np.empty((verdicts.size(), N_FEATURES), dtype=np.float32)
        cdef float[:, ::1] rows = features
        edits = []
        for k in range(verdicts.size()):
            edit = &sheet.edits[verdicts[k].edit]
            start, end = sheet.tokens[edit.first].start, sheet.tokens[edit.last].end
            edits.append((start, end, words_of(edit), verdicts[k].log_odds))
            memcpy(&rows[k, 0], &verdicts[k].features, sizeof(Features))
        return edits, features

    def lattice(self, str text):
        """Every edit, as (first token, last token, word ids, cost, whether on the best path)."""
        cdef Sheet sheet = Sheet()
        cdef vector[int] spans
        cdef Edit* edit
        cdef int k
        self.run(view_text(text), spans, NULL, sheet, NULL)
        edits = []
        for k in range(<int>sheet.edits.size()):
            edit = &sheet.edits[k]
            chosen = sheet.tokens[edit.first].chosen == k
            edits.append((edit.first, edit.last, words_of(edit), edit_cost(edit), chosen))
        return edits, [token.spelling_cost for token in sheet.tokens]
