"""The tables as the parts of a classic method see them: words in lower case, and logarithms."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar

from .._kernels.lexicon import Flag, Special
from .._model.parts import Parts

T = TypeVar("T")
History = tuple[str, ...]

# What stands in a sentence for all that is not a word, in the order of their ids.
MARKS = ("<s>", ",", "<number>", "<unknown>", "<name>", "<owner>")


class Model:
    """docs/methods.md lists the methods that a user's own parts may rely on."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.order = parts.ngrams.order
        self.id_of = lru_cache(maxsize=1 << 16)(self._look_up)
        self._built: dict[Hashable, Any] = {}

    def is_known(self, word: str) -> bool:
        return bool(self.parts.flags[self.id_of(word)[0]] & Flag.KNOWN)

    def near(self, word: str, edits: int) -> list[str]:
        """The words that may be suggested and are exactly 1, 2 or 3 edits away."""
        spelling = self.parts.alphabet.encode(word)
        matches = self.parts.searcher.matches(spelling, edits, by_sound=False) if spelling else []
        return [self.parts.spelling(other) for other, distance, _ in matches if distance == edits]

    def log_frequency(self, word: str) -> float:
        number, spelling_cost = self.id_of(word)
        return -self.parts.rarity(number) - spelling_cost

    def predict(self, history: History, word: str) -> tuple[float, History]:
        """log P(word | history), and as much of the new history as can matter to the next word."""
        number, spelling_cost = self.id_of(word)
        cost, depth = self.parts.ngrams.predict([self.id_of(w)[0] for w in history], number)
        return -cost - spelling_cost, (*history, word)[-depth:]

    def built(self, key: Hashable, build: Callable[[], T]) -> T:
        """What a part derives from the tables, made once."""
        if key not in self._built:
            self._built[key] = build()
        return self._built[key]

    def _look_up(self, word: str) -> tuple[int, float]:
        """A word's id; or for an unlisted one, its stand-in and the cost of its letters."""
        if word in MARKS:
            return MARKS.index(word), 0.0
        spelling = self.parts.alphabet.encode(word)
        number = self.parts.lexicon.id_of(spelling)
        if number >= 0:
            return number, 0.0
        return int(Special.UNKNOWN), self.parts.lexicon.cost_of_letters(spelling)
