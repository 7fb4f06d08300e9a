"""Runs one method over one set."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tqdm import tqdm

from .._model.findings import Finding, corrected
from .._model.full import FullMethod
from .._model.labelled import Error, Labelled
from .._model.speller import Speller
from .alignment import words_of
from .datasets import LONE_WORD
from .scoring import Tally

_BATCH = 256


@dataclass
class Result:
    title: str
    method: str
    texts: Sequence[Labelled]
    tally: Tally = field(default_factory=Tally)
    findings: list[list[Finding]] = field(default_factory=list)  # at any confidence, text by text
    turned_down: int | None = None  # of the errors missed, those whose right edit was proposed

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
        figures: dict[str, Any] = names | {
            "precision": 100 * tally.precision,
            "recall": 100 * tally.recall,
            "f05": 100 * tally.f05,
            "alarms": tally.alarm_rate,
            "kinds": {kind: 100 * recall for kind, recall in tally.recall_by_kind.items()},
        }
        if self.turned_down is not None:
            figures["never_proposed"] = len(tally.missed) - self.turned_down
            figures["turned_down"] = self.turned_down
        return figures


def run_method(
    title: str, texts: Sequence[Labelled], name: str, speller: Speller, threshold: float | None
) -> Result:
    result = Result(title, name, texts)
    if result.lone_words:
        for gold in texts:
            suggestions = speller.suggest(gold.text, 5)
            result.tally.add(gold, suggestions[0][0] if suggestions else gold.text)
    else:
        starts = range(0, len(texts), _BATCH)
        for start in tqdm(starts, title, leave=False, delay=2, disable=None):
            batch = [gold.text for gold in texts[start : start + _BATCH]]
            result.findings += speller.find_each(batch, [()] * len(batch), 0, 1)
        result.tally = result.at(speller.threshold(threshold))
        if isinstance(speller.method, FullMethod):
            missed = result.tally.missed
            result.turned_down = sum(_was_proposed(speller.method, *miss) for miss in missed)
    return result


def _was_proposed(method: FullMethod, text: str, error: Error) -> bool:
    wanted = words_of(text[: error.start] + error.meant + text[error.end :])
    return any(
        words_of(text[:start] + written + text[end:]) == wanted
        for start, end, written in method.proposals(text)
        if start < error.end and error.start < end
    )
