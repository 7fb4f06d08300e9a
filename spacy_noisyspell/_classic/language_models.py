"""How likely a word is after a history. Each also gives the history for the next word."""

from dataclasses import dataclass

from .._errors import NoisyspellError
from .model import History, Model


@dataclass(frozen=True)
class NgramModel:
    """Order 0 finds all words alike, and order 1 goes by frequency. None is the tables' order."""

    order: int | None = None

    def __post_init__(self) -> None:
        if self.order not in (None, *range(6)):
            raise NoisyspellError(f"`order` is {self.order!r}, but must be from 0 to 5, or null.")

    def __call__(self, model: Model, history: History, word: str) -> tuple[float, History]:
        if self.order in (0, 1):
            return model.log_frequency(word) if self.order else 0.0, ()
        if self.order:
            history = history[1 - self.order :]
        return model.predict(history, word)
