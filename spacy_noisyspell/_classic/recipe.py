"""Four parts that make a method, and the scoring that all decisions share."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from .model import History, Model

Ranking = list[tuple[str, float]]  # words with their probabilities, best first


@dataclass(frozen=True)
class Recipe:
    candidates: Callable[[Model, str], Sequence[str]]
    channel: Callable[[Model, str, str], float]
    language_model: Callable[[Model, History, str], tuple[float, History]]
    # From a sentence and the positions that may change, a ranking for each that should.
    decision: Callable[["Recipe", Model, Sequence[str], Collection[int]], Mapping[int, Ranking]]

    def options(self, model: Model, typed: str) -> dict[str, float]:
        """Each candidate, with its channel score."""
        candidates = [meant for meant in self.candidates(model, typed) if meant != typed]
        return {meant: self.channel(model, typed, meant) for meant in candidates}

    def follow(self, model: Model, history: History, words: Sequence[str]) -> tuple[float, History]:
        total = 0.0
        for word in words:
            score, history = self.language_model(model, history, word)
            total += score
        return total, history

    def rank(
        self, model: Model, words: Sequence[str], position: int, options: Mapping[str, float]
    ) -> Ranking:
        """Options for one position, by channel and language model. Ties go to frequency."""
        _, history = self.follow(model, (), words[max(0, position - model.order + 1) : position])
        after = words[position + 1 : position + model.order]
        scores = {
            meant: round(channel + self.follow(model, history, [*meant.split(), *after])[0], 9)
            for meant, channel in options.items()
        }
        return ranking(model, scores)


def ranking(model: Model, scores: Mapping[str, float]) -> Ranking:
    # Stored frequencies are rounded; ids, which are in order of frequency, settle what is left.
    order = sorted(scores, key=lambda w: (-scores[w], -model.log_frequency(w), model.id_of(w), w))
    weights = [math.exp(scores[word] - scores[order[0]]) for word in order]
    total = sum(weights)
    return [(word, weight / total) for word, weight in zip(order, weights, strict=True)]
