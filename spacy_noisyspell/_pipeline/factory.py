"""The entry point. spaCy imports it for every pipeline of every kind, so it imports nothing more.

Do not add `from __future__ import annotations`: spaCy reads these annotations to check the config.
"""

from collections.abc import Callable
from traceback import walk_stack
from typing import Any

from spacy.language import Language


@Language.factory(
    "noisyspell",
    default_config={
        "method": "full",
        "model": None,
        "threshold": None,
        "real_words": True,
        "n_suggestions": 5,
        "set_norm": False,
        "skip_ents": [],
        "markup": "text",
        "reader": None,
        "scorer": {"@scorers": "noisyspell.scorer.v1"},
    },
    assigns=[
        "doc._.corrected_text",
        "doc._.corrections",
        "span._.corrected_text",
        "span._.corrections",
        "token._.corrected_text",
        "token._.is_misspelled",
        "token._.suggestions",
    ],
    # No weight: the component does not train, so it must not sway `spacy train`'s choice of model.
    default_score_weights=dict.fromkeys(["spell_p", "spell_r", "spell_f05", "spell_alarms"]),
)
def make_noisyspell(
    nlp: Language,
    name: str,
    method: Any,
    model: str | None,
    threshold: float | None,
    real_words: bool,
    n_suggestions: int,
    set_norm: bool,
    skip_ents: list[str],
    markup: str,
    reader: Any,
    scorer: Callable | None,
) -> Any:
    from .component import NoisySpell
    from .settings import Settings

    settings = Settings.checked(
        method, model, threshold, real_words, n_suggestions, set_norm, skip_ents, markup, reader
    )
    # A pipeline made from a config may yet be given saved tables, wherever they first came from.
    if not _is_from_config():
        settings.check_model()
    return NoisySpell(nlp.vocab, name, nlp.lang or "xx", settings, scorer)


def _is_from_config() -> bool:
    """Only the stack can tell: spaCy calls a factory in the same way for `add_pipe`."""
    return any(
        frame.f_code.co_name == "from_config" and frame.f_globals["__name__"] == Language.__module__
        for frame, _ in walk_stack(None)
    )
