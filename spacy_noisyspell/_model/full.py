"""The default method: the compiled engine, and its results put into words."""

import math
import re
from collections.abc import Sequence

from .._kernels.recurrence import DocumentCounts
from .alphabet import APOSTROPHES
from .casing import match_case
from .findings import KINDS, Finding, Spans, Suggestion
from .parts import Parts

_UNEXPLAINED = 0.5  # of the doubt that judged edits leave, the share that the others may claim
_NOT_OF_WORDS = re.compile(rf"[^\w {APOSTROPHES}\u0300-\u036f]|_")


class FullMethod:
    default_threshold = 0.5

    def __init__(self, parts: Parts, real_words: bool = True) -> None:
        self._parts = parts
        self._engine = parts.engine(real_words)
        self._ranker = parts.ranker(parts.tables.arrays["ranker.weights"])

    def count(self, text: str, counts: DocumentCounts) -> None:
        self._engine.count(text, counts)

    def find(
        self,
        text: str,
        spared: Spans,
        threshold: float,
        n: int,
        counts: DocumentCounts | None = None,
    ) -> list[Finding]:
        findings = []
        places = self._engine.find(text, spared, threshold, counts)
        for start, end, kind, wrong, alternatives in places:
            typed = text[start:end]
            if not typed.isalpha() and _is_parted(typed):
                continue
            suggestions = [
                (match_case(self._parts.written(words), typed), probability)
                for probability, words in _ranked(alternatives, wrong)[:n]
            ]
            findings.append(Finding(start, end, KINDS[kind], wrong > 0.5, suggestions))
        return findings

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        typed = self._parts.alphabet.encode(word)
        ranked = self._ranker.rank(typed, word.islower(), n) if typed else []
        return [(match_case(self._parts.written(words), word), p) for words, p in ranked]


def _is_parted(typed: str) -> bool:
    """Two words that markup or a line break parts. Joining them would lose it."""
    return "  " in typed or _NOT_OF_WORDS.search(typed) is not None


def _ranked(
    alternatives: Sequence[tuple[float, float, tuple[int, ...]]], wrong: float
) -> list[tuple[float, tuple[int, ...]]]:
    """Edits that the trees never saw get a probability by their score, and never take the lead."""
    if len(alternatives) == 1:
        return [(alternatives[0][0], alternatives[0][2])]
    best = alternatives[0][0]
    top_score = max([score for _, score, _ in alternatives])
    doubt = _UNEXPLAINED * max(wrong - sum([p for p, _, _ in alternatives]), 1e-3 * (1 - best))
    ranked = [
        (probability or min(best, doubt * math.exp(score - top_score)), words)
        for probability, score, words in alternatives
    ]
    return sorted(ranked, key=lambda alternative: -alternative[0])
