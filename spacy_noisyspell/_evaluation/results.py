"""Runs one method over one set."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from .._model.findings import Finding, corrected
from .._model.labelled import Labelled
from .._model.speller import Speller
from .datasets import LONE_WORD
from .scoring import Tally


@dataclass
class Result:
    title: str
    method: str
    texts: Sequence[Labelled]
    tally: Tally = field(default_factory=Tally)
    findings: list[list[Finding]] = field(default_factory=list)  # at any confidence, text by text

    @property
    def lone_words(self) -> bool:
        return any(error.kind == LONE_WORD for error in self.texts[0].errors)

    @property
    def headline(self) -> float:
        return self.tally.recall if self.lone_words else self.tally.f05

    def at(self, threshold: float) -> Tally:
        tally = Tally()
        for gold, findings in zip(self.texts, self.findings, strict=True):
            tally.add(
                gold, corrected(gold.text, (f for f in findings if f.confidence >= threshold))
            )
        return tally

    def reliability(self, edges: Sequence[float]) -> list[tuple[list[float], int]]:
        """For each band between two edges: its changes' confidences, and how many were right."""
        bands: list[list[float]] = [[] for _ in edges[1:]]
        right = [0] * len(bands)
        for gold, findings in zip(self.texts, self.findings, strict=True):
            for finding in findings:
                band = sum(finding.confidence >= edge for edge in edges[:-1]) - 1
                if band < 0:
                    continue
                tally = Tally()
                tally.add(gold, corrected(gold.text, [finding]))
                if tally.fixes or tally.wrong_changes:
                    bands[band].append(finding.confidence)
                    right[band] += not tally.wrong_changes
        return list(zip(bands, right, strict=True))

    def figures(self) -> dict[str, Any]:
        """In percent, but for the alarms per 1,000 words."""
        tally, names = self.tally, {"set": self.title, "method": self.method}
        if self.lone_words:
            return names | {"top1": 100 * tally.recall}
        return names | {
            "precision": 100 * tally.precision,
            "recall": 100 * tally.recall,
            "f05": 100 * tally.f05,
            "alarms": tally.alarm_rate,
            "kinds": {kind: 100 * recall for kind, recall in tally.recall_by_kind.items()},
        }


def run_method(
    title: str, texts: Sequence[Labelled], name: str, speller: Speller, threshold: float | None
) -> Result:
    result = Result(title, name, texts)
    if result.lone_words:
        for gold in texts:
            suggestions = speller.suggest(gold.text, 5)
            result.tally.add(gold, suggestions[0][0] if suggestions else gold.text)
    else:
        result.findings = [speller.find(gold.text, (), 0, 1) for gold in texts]
        result.tally = result.at(speller.threshold(threshold))
    return result
