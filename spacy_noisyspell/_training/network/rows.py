"""The network's vocabulary. Frequent words have a row each, and the rest share by their ending.

Rows are named, not numbered by word id, so that a network outlives the lexicon it was trained with.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._kernels.lexicon import Flag, Special
from ..._kernels.network import GAP
from ..._model.parts import Parts

N_RESERVED = GAP + 1

_MOST_WORDS = 40_000
_LEAST_COUNT = 8
_MOST_ENDINGS = 250


def choose_rows(parts: Parts, counts: np.ndarray) -> list[str]:
    """The names of the rows, given each word's count: words, commonest first, then `-endings`."""
    known = parts.tables.arrays["lexicon.flags"] & Flag.KNOWN > 0
    ranked = np.argsort(-(counts * known), kind="stable")[: np.count_nonzero(counts * known)]
    n_own = min(_MOST_WORDS, np.count_nonzero(counts[ranked] >= _LEAST_COUNT))
    endings: Counter[str] = Counter()
    for word in ranked[n_own:].tolist():
        if _stand_in(parts, word) == Special.UNKNOWN:
            endings.update(_endings(parts.spelling(word)))
    usual = sorted(endings, key=lambda ending: (-endings[ending], ending))[:_MOST_ENDINGS]
    return [""] * N_RESERVED + [parts.spelling(word) for word in ranked[:n_own].tolist()] + usual


def assign_rows(parts: Parts, names: Sequence[str]) -> np.ndarray:
    """The row of each word of a lexicon."""
    by_name = {name: row for row, name in enumerate(names)}
    rows = np.arange(parts.lexicon.size).astype(np.uint16)
    for word in range(Special.N_SPECIAL, parts.lexicon.size):
        spelling, row = parts.spelling(word), _stand_in(parts, word)
        if parts.flags[word] & Flag.KNOWN:
            wanted = [spelling, *_endings(spelling)] if row == Special.UNKNOWN else [spelling]
            row = next((by_name[name] for name in wanted if name in by_name), row)
        rows[word] = row
    return rows


def _endings(word: str) -> list[str]:
    return [f"-{word[-size:]}" for size in (3, 2, 1) if len(word) > size]


def _stand_in(parts: Parts, word: int) -> int:
    if parts.flags[word] & Flag.POSSESSIVE:
        return Special.OWNER
    return Special.NAME if parts.capitals[word] > 127 else Special.UNKNOWN


def pack_names(names: Sequence[str]) -> np.ndarray:
    return np.frombuffer("\n".join(names).encode(), np.uint8)


def unpack_names(packed: np.ndarray) -> list[str]:
    return packed.tobytes().decode().split("\n")
