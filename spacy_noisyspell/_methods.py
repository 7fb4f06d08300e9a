"""From the `method` and `reader` settings to the things. Only a registered one needs spaCy."""

from pathlib import Path
from typing import Any

from ._errors import NoisyspellError
from ._files.weights import SMOLLM2
from ._model.full import FullMethod
from ._model.speller import MakeMethod

METHODS = ("full", "frequency", "chisquare", "channel", "bigram", "sentence", "bayes")


def resolve_method(method: Any) -> MakeMethod:
    """Takes a built-in name, the name of a registered function, or what such a one returned."""
    if method == "full":
        return FullMethod
    made = method
    if method in METHODS:
        from ._classic import presets

        made = getattr(presets, method)()
    elif isinstance(method, str):
        from spacy.util import registry

        made = registry.misc.get(method)() if registry.has("misc", method) else None
    if not callable(made):
        raise NoisyspellError(
            f"The noisyspell setting `method` is {method!r}, but must be one of "
            f"{', '.join(METHODS)}, or a registered method."
        )
    return made


def resolve_reader(reader: Any) -> Any:
    """Gives None, a function of texts, or the name of a model that is there to be loaded."""
    if reader is None or callable(reader):
        return reader
    if not isinstance(reader, str):
        raise NoisyspellError(
            f"The noisyspell setting `reader` is {reader!r}, but must be {SMOLLM2!r}, the path of "
            "a model, or a registered function."
        )
    if reader != SMOLLM2 and not Path(reader).exists():
        from spacy.util import registry

        if registry.has("misc", reader):
            return resolve_reader(registry.misc.get(reader)())
    from ._reader import check_reader

    check_reader(reader)
    return reader
