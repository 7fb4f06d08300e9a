"""The component's settings, converted and range-checked: spaCy's own validation does neither."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .._methods import resolve_method
from .._model.speller import MakeMethod
from .._model.tables import locate_tables


def _bad(name: str, value: Any, wanted: str) -> NoisyspellError:
    return NoisyspellError(f"The noisyspell setting `{name}` is {value!r}, but must be {wanted}.")


@dataclass(frozen=True)
class Settings:
    make_method: MakeMethod
    model: str | None
    threshold: float | None
    real_words: bool
    n_suggestions: int
    set_norm: bool
    skip_ents: frozenset[str]

    @classmethod
    def checked(
        cls,
        method: Any,
        model: Any,
        threshold: Any,
        real_words: Any,
        n_suggestions: Any,
        set_norm: Any,
        skip_ents: Any,
    ) -> "Settings":
        if threshold is not None:
            threshold = _number("threshold", threshold, 0, 1, "a number from 0 to 1")
        n_suggestions = _number("n_suggestions", n_suggestions, 1, 1000, "from 1 to 1000")
        for name, flag in (("real_words", real_words), ("set_norm", set_norm)):
            if not isinstance(flag, bool):
                raise _bad(name, flag, "true or false")
        return cls(
            resolve_method(method),
            model,
            threshold,
            real_words,
            int(n_suggestions),
            set_norm,
            frozenset(skip_ents),
        )

    def check_model(self) -> None:
        if self.model is not None and not locate_tables(Path(self.model)):
            raise _bad("model", self.model, "a folder of tables or a saved pipeline")


def _number(name: str, value: Any, least: float, most: float, wanted: str) -> float:
    try:
        if not isinstance(value, bool) and least <= float(value) <= most:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise _bad(name, value, wanted)
