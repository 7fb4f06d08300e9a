"""The component's settings, converted and range-checked: spaCy's own validation does neither."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._errors import NoisyspellError
from .._methods import resolve_method, resolve_reader
from .._model.markup import check_markup
from .._model.speller import MakeMethod, check_reader_fits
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
    # Settings from here on need a default, since earlier releases' pickles lack them.
    markup: str = "text"
    reader: Any = None  # a name, a path or a function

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
        markup: Any,
        reader: Any,
    ) -> "Settings":
        if threshold is not None:
            threshold = _number("threshold", threshold, 0, 1, "a number from 0 to 1")
        n_suggestions = _number("n_suggestions", n_suggestions, 1, 1000, "from 1 to 1000")
        for name, flag in (("real_words", real_words), ("set_norm", set_norm)):
            if not isinstance(flag, bool):
                raise _bad(name, flag, "true or false")
        make_method = resolve_method(method)
        check_reader_fits(reader, make_method)
        return cls(
            make_method,
            model,
            threshold,
            real_words,
            int(n_suggestions),
            set_norm,
            frozenset(skip_ents),
            check_markup(markup),
            resolve_reader(reader),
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
