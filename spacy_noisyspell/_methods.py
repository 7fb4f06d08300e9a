"""From the `method` setting to the method. spaCy is imported only for a user's registered one."""

from typing import Any

from ._errors import NoisyspellError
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
