"""Counts the words near each member of a confusion set, for the `bayes` method."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..._kernels.confusion import CONTEXT_REACH
from ..._kernels.lexicon import STEPS_PER_NAT, Special
from ..._model.parts import Parts
from ..._model.stop_words import STOP_WORD_RARITY
from ..words.vocabulary import N_SPECIAL
from .examples import Examples, spread

_MOST_EXAMPLES = 20_000
_MOST_WORDS = 500


class ContextCounts(NamedTuple):
    total: int  # of all the words counted, those too rare to keep included
    words: np.ndarray
    counts: np.ndarray


def count_context(parts: Parts, examples: Examples, member: int) -> ContextCounts:
    windows = examples.windows(spread(examples.places(member), _MOST_EXAMPLES))
    sides = np.vstack([windows[:, CONTEXT_REACH - 1 :: -1], windows[:, CONTEXT_REACH + 1 :]])
    near = sides[np.logical_and.accumulate(sides != Special.BOUNDARY, axis=1)]
    rarities = parts.tables.arrays["lexicon.rarities"][near] / STEPS_PER_NAT
    near = near[(near >= N_SPECIAL) & (rarities > STOP_WORD_RARITY)]
    words, counts = np.unique(near, return_counts=True)
    kept = np.sort(np.argsort(-counts, kind="stable")[:_MOST_WORDS])
    return ContextCounts(len(near), words[kept], counts[kept])


def pack(by_member: Mapping[int, ContextCounts]) -> dict[str, np.ndarray]:
    members = sorted(by_member)
    rows, none = [by_member[member] for member in members], np.zeros(0, int)
    return {
        "members": np.array(members, np.uint32),
        "totals": np.array([row.total for row in rows], np.uint32),
        "starts": np.cumsum([0, *(len(row.words) for row in rows)]).astype(np.uint32),
        "words": np.concatenate([none, *(row.words for row in rows)]).astype(np.uint32),
        "counts": np.concatenate([none, *(r.counts for r in rows)])
        .clip(0, 65535)
        .astype(np.uint16),
    }


def unpack(arrays: Mapping[str, np.ndarray], new_ids: np.ndarray) -> dict[int, ContextCounts]:
    by_member = {}
    for row, member in enumerate(new_ids[arrays["members"]].tolist()):
        span = slice(*arrays["starts"][row : row + 2])
        words, counts = new_ids[arrays["words"][span]], arrays["counts"][span]
        if member >= 0:
            by_member[member] = ContextCounts(
                int(arrays["totals"][row]), words[words >= 0], counts[words >= 0]
            )
    return by_member
