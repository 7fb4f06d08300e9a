"""What a method of correction is given and what it gives back."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

KINDS = ("nonword", "realword", "spacing", "apostrophe")  # in the kernels' order

Suggestion = tuple[str, float]
Spans = Sequence[tuple[int, int]]


class Finding(NamedTuple):
    """A stretch of text in doubt."""

    start: int
    end: int
    kind: str
    misspelled: bool
    suggestions: list[Suggestion]

    @property
    def replacement(self) -> str:
        return self.suggestions[0][0]

    @property
    def confidence(self) -> float:
        return self.suggestions[0][1]

    def described(self, original: str) -> dict[str, Any]:
        """With the keys of a Doc's corrections."""
        return {
            "original": original,
            "replacement": self.replacement,
            "kind": self.kind,
            "confidence": self.confidence,
            "suggestions": self.suggestions,
        }


def corrected(text: str, findings: Iterable[Finding]) -> str:
    pieces: list[str] = []
    done = 0
    for finding in findings:
        pieces += text[done : finding.start], finding.replacement
        done = finding.end
    return "".join(pieces) + text[done:]


class Method(Protocol):
    default_threshold: float

    def find(self, text: str, spared: Spans, threshold: float, n: int) -> list[Finding]:
        """Findings in order, none overlapping another or a spared span, with up to `n` suggestions.

        Those under the threshold may be left out unless they are misspelled.
        """

    def suggest(self, word: str, n: int) -> list[Suggestion]:
        """Alternatives for a lone word, best first."""
