"""Hides rare terms and names from the lexicon, so that clean text reads like that of a new field.

Text that was set aside has few words that the rest lacks. A user's text has many.
"""

import numpy as np

from ..._kernels.lexicon import Flag, Special, build_slots
from ..._model.tables import Tables

_HIGHEST_COUNT = 55  # as stored: about 45 sightings
_SURELY_MEANT = 19  # 3 sightings


def with_terms_hidden(tables: Tables, seed: int) -> Tables:
    """Half of them, so that a term may still meet its kin (cytosines, cytokines)."""
    arrays = tables.group("lexicon")
    flags, counts = arrays["flags"], arrays["counts"]
    hidden = flags & (Flag.KNOWN | Flag.DICTIONARY | Flag.POSSESSIVE) == Flag.KNOWN
    hidden &= (counts >= _SURELY_MEANT) & (counts <= _HIGHEST_COUNT)
    hidden &= np.random.default_rng(seed).random(len(flags)) < 0.5
    hidden[: Special.N_SPECIAL] = False
    letters = arrays["letters"].copy()
    letters[arrays["starts"][:-1][hidden]] = 0  # no text has this code
    changed = {"flags": flags * ~hidden, "slots": build_slots(letters, arrays["starts"])}
    return tables.with_group("lexicon", changed | {"letters": letters})
