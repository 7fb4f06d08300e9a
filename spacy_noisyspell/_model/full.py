"""The default method: the compiled engine, and its results put into words."""

import math
from collections.abc import Sequence

from .._kernels.lattice import SPACE_ERROR_COST
from .._kernels.search import WEIGHT_OF_RARITY
from .casing import match_case
from .findings import KINDS, Finding, Spans, Suggestion
from .parts import Parts

_UNEXPLAINED = 0.5  # of the doubt that judged edits leave, the share that the others may claim
_CASE_MISMATCH = 1.5  # the cost of a name for a word typed in small letters


class FullMethod:
    default_threshold = 0.6  # above one half, since a wrong change costs more than a missed one

    def __init__(self, parts: Parts, real_words: bool = True) -> None:
        self._parts = parts
        self._engine = parts.engine(real_words)

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        findings = []
        for start, end, kind, wrong, alternatives in self._engine.find(text, spared, threshold):
            typed = text[start:end]
            suggestions = [
                (match_case(self._parts.written(words), typed), probability)
                for probability, words in _ranked(alternatives, wrong)[:n]
            ]
            findings.append(Finding(start, end, KINDS[kind], wrong > 0.5, suggestions))
        return findings

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        parts = self._parts
        typed = parts.alphabet.encode(word)
        if not typed:
            return []
        name_cost = _CASE_MISMATCH / 255 * (1 if word.islower() else -1 / 3)
        costs = {
            (meant,): channel
            + WEIGHT_OF_RARITY * parts.rarity(meant)
            + name_cost * parts.capitals[meant]
            for meant, _, channel in parts.searcher.matches(typed, 3, aligned=max(n, 16), beam=9)
        }
        for words, _ in parts.splitter.readings(typed, False):
            spaces = SPACE_ERROR_COST * len(words)
            costs[tuple(words)] = spaces + WEIGHT_OF_RARITY * sum(parts.ngrams.costs(words))
        ranked = sorted(costs, key=costs.__getitem__)
        weights = [math.exp(costs[ranked[0]] - costs[words]) for words in ranked]
        total = sum(weights)
        return [
            (match_case(parts.written(words), word), weight / total)
            for words, weight in zip(ranked[:n], weights, strict=False)
        ]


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
