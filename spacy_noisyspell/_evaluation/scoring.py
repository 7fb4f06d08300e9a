"""Counts fixes, misses and wrong changes."""

from collections import Counter
from dataclasses import dataclass, field

from .._model.labelled import Error, Labelled
from .alignment import WORD, changes_between, words_of


@dataclass
class Tally:
    n_words: int = 0
    errors: Counter[str] = field(default_factory=Counter)  # by kind
    fixes: Counter[str] = field(default_factory=Counter)
    wrong_changes: int = 0
    alarms: int = 0  # the wrong changes that were to right words
    fixed_words: list[str] = field(default_factory=list)  # what was meant
    missed: list[tuple[str, Error]] = field(default_factory=list)  # each with its text

    def add(self, gold: Labelled, output: str) -> None:
        spans = [match.span() for match in WORD.finditer(gold.text)]
        typed = words_of(gold.text)
        self.n_words += len(typed)
        unexplained = set(changes_between(typed, words_of(output)))

        def under(start: int, end: int) -> list[int]:
            return [k for k, (s, e) in enumerate(spans) if s < end and start < e]

        faulty: set[int] = set()
        for error in gold.errors:
            self.errors[error.kind] += 1
            if not (hit := under(error.start, error.end)):
                continue
            faulty.update(hit)
            first, end = hit[0], hit[-1] + 1
            before = gold.text[spans[first][0] : error.start]
            after = gold.text[error.end : spans[end - 1][1]]
            made = [change for change in unexplained if first <= change.first and change.end <= end]
            result = typed[first:end]
            for change in sorted(made, reverse=True):
                result[change.first - first : change.end - first] = change.words
            if result == words_of(before + error.meant + after):
                self.fixes[error.kind] += 1
                self.fixed_words.append(error.meant)
                unexplained.difference_update(made)
            else:
                self.missed.append((gold.text, error))
        skipped = {k for start, end in gold.skipped for k in under(start, end)}
        for change in unexplained:
            touched = range(change.first, change.end)
            if skipped.isdisjoint(touched):
                self.wrong_changes += 1
                self.alarms += faulty.isdisjoint(touched)

    @property
    def missed_words(self) -> list[str]:
        return [error.meant for _, error in self.missed]

    @property
    def precision(self) -> float:
        return self.fixes.total() / max(self.fixes.total() + self.wrong_changes, 1)

    @property
    def recall(self) -> float:
        return self.fixes.total() / max(self.errors.total(), 1)

    @property
    def f05(self) -> float:
        """The F-measure that weighs precision double."""
        p, r = self.precision, self.recall
        return 1.25 * p * r / (0.25 * p + r) if r else 0.0

    @property
    def alarm_rate(self) -> float:
        """Per 1,000 words."""
        return 1000 * self.alarms / max(self.n_words, 1)

    @property
    def recall_by_kind(self) -> dict[str, float]:
        return {kind: self.fixes[kind] / count for kind, count in sorted(self.errors.items())}
