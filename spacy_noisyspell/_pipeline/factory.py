"""The entry point. spaCy imports it for every pipeline of every kind, so it imports nothing more.

Do not add `from __future__ import annotations`: spaCy reads these annotations to check the config.
"""

from collections.abc import Callable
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
        "scorer": {"@scorers": "noisyspell.scorer.v1"},
    },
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
    scorer: Callable | None,
) -> Any:
    from .component import NoisySpell
    from .settings import Settings

    settings = Settings.checked(
        method, model, threshold, real_words, n_suggestions, set_norm, skip_ents
    )
    # A pipeline that is being loaded (it has its meta, but no path yet) brings its own tables,
    # wherever they first came from.
    if nlp.path or not getattr(nlp, "_meta", True):
        settings.check_model()
    return NoisySpell(nlp.vocab, name, nlp.lang or "xx", settings, scorer)
