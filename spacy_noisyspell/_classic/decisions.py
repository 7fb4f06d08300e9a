"""Which words of a sentence change, and to what."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .._errors import NoisyspellError
from .model import History, Model
from .recipe import Ranking, Recipe

Typos = tuple[tuple[int, str], ...]  # position and meant word
State = tuple[History, int, bool]  # with the number of typos, and whether the last word was one


def check_probability(name: str, value: float) -> None:
    if not isinstance(value, float) or not 0 < value < 1:
        raise NoisyspellError(f"`{name}` is {value!r}, but must be between 0 and 1.")


@dataclass(frozen=True)
class EachNonword:
    """Every non-word takes its best candidate, with the words around it as typed."""

    def __call__(
        self, recipe: Recipe, model: Model, words: Sequence[str], positions: Collection[int]
    ) -> dict[int, Ranking]:
        return {
            position: recipe.rank(model, words, position, recipe.options(model, words[position]))
            for position in positions
            if not model.is_known(words[position])
        }


@dataclass(frozen=True)
class BestSentence:
    """The likeliest sentence with at most so many typos, no two adjacent. The search is exact."""

    most_typos: int = 2
    typed_as_meant: float = 0.99

    def __post_init__(self) -> None:
        check_probability("typed_as_meant", self.typed_as_meant)
        if not isinstance(self.most_typos, int) or self.most_typos < 1:
            raise NoisyspellError(f"`most_typos` is {self.most_typos!r}, but must be 1 or more.")

    def __call__(
        self, recipe: Recipe, model: Model, words: Sequence[str], positions: Collection[int]
    ) -> dict[int, Ranking]:
        # Scores are relative to keeping the word, which then costs nothing.
        odds = math.log((1 - self.typed_as_meant) / self.typed_as_meant)
        options = [{word: 0.0} for word in words]
        for position in positions:
            candidates = recipe.options(model, words[position])
            options[position] |= {meant: score + odds for meant, score in candidates.items()}
        typos = dict(self._search(recipe, model, words, options))
        best = [typos.get(position, word) for position, word in enumerate(words)]
        return {
            position: recipe.rank(model, best, position, options[position]) for position in typos
        }

    def _search(
        self,
        recipe: Recipe,
        model: Model,
        words: Sequence[str],
        options: Sequence[dict[str, float]],
    ) -> Typos:
        paths: dict[State, tuple[float, Typos]] = {((), 0, False): (0.0, ())}
        for position, typed in enumerate(words):
            extended: dict[State, tuple[float, Typos]] = {}
            steps: dict[tuple[History, str], tuple[float, History]] = {}
            for (history, count, adjacent), (score, typos) in paths.items():
                free = count < self.most_typos and not adjacent
                for meant in options[position] if free else [typed]:
                    if (history, meant) not in steps:
                        steps[history, meant] = recipe.follow(model, history, meant.split())
                    fit, after = steps[history, meant]
                    total, changed = score + fit + options[position][meant], meant != typed
                    state = after, count + changed, changed
                    if state not in extended or total > extended[state][0]:
                        extended[state] = total, (*typos, (position, meant)) if changed else typos
            paths = extended
        return max(paths.values(), key=lambda path: path[0])[1]
