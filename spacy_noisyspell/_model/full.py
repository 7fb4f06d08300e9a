"""The default method: the compiled engine, and its results put into words."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any

from .._kernels.recurrence import DocumentCounts
from .alphabet import APOSTROPHES
from .casing import match_case
from .findings import KINDS, Finding, Spans, Suggestion
from .parts import Parts
from .rare_forms import RareForms
from .run_ons import RunOns

Words = Sequence[int]

_NEGLIGIBLE = 0.1
_UNEXPLAINED = 0.5  # of the doubt that judged edits leave, the share that the others may claim
_NOT_OF_WORDS = re.compile(rf"[^\w {APOSTROPHES}\u0300-\u036f]|_")


class FullMethod:
    default_threshold = 0.5

    def __init__(self, parts: Parts, real_words: bool = True, widest: bool = False) -> None:
        self._parts = parts
        self._engine = parts.engine(real_words, widest)
        self._ranker = parts.ranker(parts.tables.arrays["ranker.weights"])
        self._run_ons = RunOns(parts)
        self._rare_forms = RareForms(parts, parts.forms) if parts.forms else None

    def count(self, text: str, counts: DocumentCounts) -> None:
        self._engine.count(text, counts)

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        places = self._engine.find(text, spared, threshold)
        return self._findings(text, places, n) if places else []

    def find_each(
        self,
        texts: list[str],
        spared: list[Spans],
        threshold: float,
        n: int,
        counts: DocumentCounts | None = None,
    ) -> list[list[Finding]]:
        found = self._engine.find_each(texts, spared, threshold, counts)
        return [
            self._findings(text, places, n) if places else []
            for text, places in zip(texts, found, strict=True)
        ]

    def proposals(self, text: str) -> list[tuple[int, int, str]]:
        """Every edit of the lattice, however hopeless."""
        tokens = self._parts.scanner.tokens(text)
        return [
            (tokens[first][0], tokens[last][1], self._parts.written(words))
            for first, last, words, *_ in self._engine.lattice(text)[0]
        ]

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        typed = self._parts.alphabet.encode(word)
        ranked = self._ranker.rank(typed, word.islower(), n) if typed else []
        suggestions = self._written(ranked, word, n)
        if self._rare_forms and typed:
            return self._rare_forms.merged(word, suggestions)[:n]
        return suggestions

    def _findings(self, text: str, places: list[Any], n: int) -> list[Finding]:
        findings, unknown = [], []
        for start, end, kind, wrong, alternatives in places:
            typed = text[start:end]
            if not alternatives:
                unknown.append((start, end))
            elif typed.isalpha() or not _is_parted(typed):
                suggestions = self._written(_ranked(alternatives, wrong), typed, n)
                findings.append(Finding(start, end, KINDS[kind], wrong > 0.5, suggestions))
        return self._reviewed(text, findings, unknown, n) if unknown else findings

    def _reviewed(
        self, text: str, findings: list[Finding], unknown: Spans, n: int
    ) -> list[Finding]:
        """What the lattice cannot write: a compound, a rare form, or a long run of words."""
        rivals, verdicts = {finding[:2]: finding for finding in findings}, []
        for start, end in unknown:
            typed, rival = text[start:end], rivals.get((start, end))
            mends = self._rare_forms.read(typed, rival) if self._rare_forms else None
            if mends is not None:
                wrong = sum(probability for _, probability in mends)
                verdicts.append(Finding(start, end, "nonword", wrong > 0.5, mends[:n]))
            elif self._parts.network and (reading := self._run_ons.read(typed)):
                verdicts.append(Finding(start, end, "spacing", True, [reading]))
        starts = [verdict.start for verdict in verdicts]
        clear = [f for f in findings if bisect_left(starts, f.start) == bisect_left(starts, f.end)]
        return sorted(clear + [v for v in verdicts if v.suggestions and v.confidence > _NEGLIGIBLE])

    def _written(
        self, ranked: Iterable[tuple[Words, float]], typed: str, n: int
    ) -> list[Suggestion]:
        """Two edits can come to the same words. The likelier speaks for both."""
        texts: dict[str, float] = {}
        written, small = self._parts.written, typed[:1].islower()
        for words, probability in ranked:
            text = written(words)
            texts.setdefault(text if small else match_case(text, typed), probability)
            if len(texts) == n:
                break
        return list(texts.items())


def _is_parted(typed: str) -> bool:
    """Two words that markup or a line break parts. Joining them would lose it."""
    return "  " in typed or _NOT_OF_WORDS.search(typed) is not None


def _ranked(
    alternatives: Sequence[tuple[float, float, Words]], wrong: float
) -> list[tuple[Words, float]]:
    """Edits that the trees never saw get a probability by their score, and never take the lead."""
    if len(alternatives) == 1:
        return [(alternatives[0][2], alternatives[0][0])]
    best = alternatives[0][0]
    top_score = max([score for _, score, _ in alternatives])
    doubt = _UNEXPLAINED * max(wrong - sum([p for p, _, _ in alternatives]), 1e-3 * (1 - best))
    ranked = [
        (words, probability or min(best, doubt * math.exp(score - top_score)))
        for probability, score, words in alternatives
    ]
    rest = sum([probability for _, probability in ranked[1:]])
    if rest > 1 - best:  # the guesses were made one by one, and may claim more than is left
        ranked[1:] = [(words, p * (1 - best) / rest) for words, p in ranked[1:]]
    return sorted(ranked, key=lambda alternative: -alternative[1])
