"""Runs the kernels over one text, without the GIL, and reports what the judge found."""

import numpy as np

cimport cython
from libc.string cimport memcpy
from libcpp.vector cimport vector

from .decoder cimport decode, edit_cost
from .evidence cimport N_FEATURES, Features
from .judge cimport Judge, Verdict
from .lattice cimport ACRONYM, FROZEN, NONWORD, OVERLONG, Edit, Lattice, Token, first_near, overlap
from .lexicon cimport KNOWN, Lexicon
from .network cimport Query
from .proposer cimport Proposer
from .recurrence cimport Counts, DocumentCounts, count_tokens
from .scanner cimport Scanner, Text, view_text

cdef enum:
    MOST_KEPT_TOKENS = 20000  # about; other lattices are freed, so idle memory stays small
    TOKENS_TOGETHER = 2000


cdef bint leads(Lattice lattice, int index, float* total) noexcept nogil:
    """Whether an edit is likelier than all that overlap it. `total` sums their probabilities."""
    cdef Edit* edit = &lattice.edits[index]
    cdef Edit* other
    cdef int k
    total[0] = 0
    for k in range(first_near(lattice, index), <int>lattice.edits.size()):
        other = &lattice.edits[k]
        if other.first > edit.last:
            break
        if overlap(edit, other):
            if other.right > edit.right or (other.right == edit.right and k < index):
                return False
            total[0] += other.right
    return True


cdef void freeze(Lattice lattice, const vector[int]& spans) noexcept nogil:
    """`spans` holds start, end, start, end... in order of start."""
    cdef size_t index, k = 0
    for index in range(lattice.tokens.size()):
        while k < spans.size() and spans[k + 1] <= lattice.tokens[index].start:
            k += 2
        if k < spans.size() and spans[k] < lattice.tokens[index].end:
            lattice.tokens[index].shape = (lattice.tokens[index].shape | FROZEN) & ~OVERLONG


cdef inline bint is_unknown(Lexicon lexicon, const Token* token, int shortest) noexcept nogil:
    return token.shape & OVERLONG or (
        token.length >= shortest
        and not token.shape & (FROZEN | ACRONYM)
        and not lexicon.has(token.word, KNOWN)
    )


cdef vector[int] flattened(spans) except *:
    cdef vector[int] offsets
    if spans:
        offsets = [offset for span in sorted(spans) for offset in span]
    return offsets


cdef inline const Counts* counts_of(DocumentCounts document) noexcept:
    if document is None:
        return NULL
    return &document.counts


cdef tuple words_of(const Edit* edit):
    return tuple([edit.words[k] for k in range(edit.n_words)])


@cython.final
cdef class Engine:
    cdef Scanner scanner
    cdef Proposer proposer
    cdef Judge judge
    cdef int shortest_unknown
    cdef list spare_lattices

    def __init__(self, Scanner scanner, Proposer proposer, Judge judge, int shortest_unknown):
        self.scanner = scanner
        self.proposer = proposer
        self.judge = judge
        self.shortest_unknown = shortest_unknown
        self.spare_lattices = []

    cdef int begin(
        self, Text text, const vector[int]& spared, const Counts* counts, Lattice lattice,
        vector[Verdict]& pending, vector[Verdict]* record,
    ) except -1 nogil:
        self.scanner.scan(text, lattice)
        if not spared.empty():
            freeze(lattice, spared)
        self.proposer.propose(lattice)
        if not lattice.edits.empty():
            decode(self.proposer.ngrams, lattice)
            self.judge.judge(lattice, counts, pending, record)
        return 0

    cdef int run(
        self, Text text, const vector[int]& spared, const Counts* counts, Lattice lattice,
        vector[Verdict]* record,
    ) except -1 nogil:
        cdef vector[Verdict] pending
        self.begin(text, spared, counts, lattice, pending, record)
        return self.judge.conclude(lattice, pending, record)

    cdef Lattice take_lattice(self):
        try:
            return self.spare_lattices.pop()
        except IndexError:
            return Lattice()

    cdef int give_back(self, Lattice lattice) except -1:
        if lattice.tokens.size() * (len(self.spare_lattices) + 1) < MOST_KEPT_TOKENS:
            self.spare_lattices.append(lattice)
        return 0

    def count(self, str text, DocumentCounts document not None):
        """Add a passage's words and phrases to those of its document."""
        cdef Lattice lattice = self.take_lattice()
        self.scanner.scan(view_text(text), lattice)
        count_tokens(&document.counts, self.proposer.lexicon, lattice)
        self.give_back(lattice)

    def find(self, str text, spared, float threshold, DocumentCounts document=None):
        """The places that are probably wrong, or whose best edit reaches the threshold.

        Each is (start, end, kind, probability that it is wrong, alternatives), and an alternative
        is (probability, score, word ids). The first leads; those not judged have probability 0.
        Last come the unknown words of `shortest_unknown` letters or more, unless that is 0, with
        no alternatives: they may be compounds, or many words.
        If the text is a passage, `document` has counted it and the others, and is not changing.
        """
        cdef Lattice lattice = self.take_lattice()
        cdef Text view = view_text(text)
        cdef vector[int] spans = flattened(spared)
        cdef const Counts* counts = counts_of(document)
        with nogil:
            self.run(view, spans, counts, lattice, NULL)
        return self.places(lattice, threshold)

    def find_each(self, list texts, list spared, float threshold, DocumentCounts document=None):
        """`find` for each text, with the network's reading done for many texts together."""
        cdef vector[vector[Verdict]] pending
        cdef vector[Query] queries
        cdef const Counts* counts = counts_of(document)
        cdef vector[int] spans
        cdef Lattice lattice
        cdef Text view
        cdef size_t k, n_tokens = 0
        cdef list found = [], lattices = []
        cdef int number
        for number in range(len(texts)):
            lattice, view = self.take_lattice(), view_text(texts[number])
            spans = flattened(spared[number])
            k = len(lattices)
            pending.resize(k + 1)
            with nogil:
                self.begin(view, spans, counts, lattice, pending[k], NULL)
                self.judge.ask_network(lattice, pending[k], queries)
            lattices.append(lattice)
            n_tokens += lattice.tokens.size() + 1
            if n_tokens > TOKENS_TOGETHER or number == len(texts) - 1:
                with nogil:
                    self.judge.answer(queries)
                for k in range(pending.size()):
                    lattice = lattices[k]
                    with nogil:
                        self.judge.finish(lattice, pending[k], queries, NULL)
                    found.append(self.places(lattice, threshold))
                queries.clear()
                lattices, n_tokens = [], 0
        return found

    cdef list places(self, Lattice lattice, float threshold):
        """The lattice is then free for another text."""
        cdef list found = []
        cdef float total
        cdef int index
        for index in range(<int>lattice.edits.size()):
            if lattice.edits[index].right > 0 and leads(lattice, index, &total):
                self.report(lattice, index, max(total, 1), threshold, found)
        for index in range(<int>lattice.tokens.size() if self.shortest_unknown else 0):
            if is_unknown(self.proposer.lexicon, &lattice.tokens[index], self.shortest_unknown):
                found.append(
                    (lattice.tokens[index].start, lattice.tokens[index].end, NONWORD, 0, [])
                )
        self.give_back(lattice)
        return found

    cdef int report(
        self, Lattice lattice, int index, float scale, float threshold, list found
    ) except -1:
        cdef Edit* edit = &lattice.edits[index]
        cdef Edit* other
        cdef float wrong = 0, rights = 0
        cdef int k, start = first_near(lattice, index), end = start
        while end < <int>lattice.edits.size() and lattice.edits[end].first <= edit.last:
            other = &lattice.edits[end]
            if overlap(edit, other):
                wrong, rights = max(wrong, other.wrong), rights + other.right / scale
            end += 1
        wrong = min(max(wrong, rights), 1)
        if wrong <= 0.5 and edit.right / scale < threshold:
            return 0
        alternatives = [(edit.right / scale, edit.score, words_of(edit))]
        for k in range(start, end):
            other = &lattice.edits[k]
            if k != index and other.first == edit.first and other.last == edit.last:
                alternatives.append((other.right / scale, other.score, words_of(other)))
        found.append((
            lattice.tokens[edit.first].start, lattice.tokens[edit.last].end, edit.kind, wrong,
            alternatives,
        ))
        return 0

    def explain(self, str text):
        """Every judged edit, as (start, end, word ids, log odds), and a row of features for each."""
        cdef Lattice lattice = Lattice()
        cdef Text view = view_text(text)
        cdef vector[int] spans
        cdef vector[Verdict] verdicts
        cdef Edit* edit
        cdef size_t k
        with nogil:
            self.run(view, spans, NULL, lattice, &verdicts)
        features = np.empty((verdicts.size(), N_FEATURES), dtype=np.float32)
        cdef float[:, ::1] rows = features
        edits = []
        for k in range(verdicts.size()):
            edit = &lattice.edits[verdicts[k].edit]
            start, end = lattice.tokens[edit.first].start, lattice.tokens[edit.last].end
            edits.append((start, end, words_of(edit), verdicts[k].log_odds))
            memcpy(&rows[k, 0], &verdicts[k].features, sizeof(Features))
        return edits, features

    def lattice(self, str text):
        """Every edit, as (first token, last token, word ids, cost, whether on the best path)."""
        cdef Lattice lattice = Lattice()
        cdef vector[int] spans
        cdef Edit* edit
        cdef int k
        self.run(view_text(text), spans, NULL, lattice, NULL)
        edits = []
        for k in range(<int>lattice.edits.size()):
            edit = &lattice.edits[k]
            chosen = lattice.tokens[edit.first].chosen == k
            edits.append((edit.first, edit.last, words_of(edit), edit_cost(edit), chosen))
        return edits, [token.spelling_cost for token in lattice.tokens]
