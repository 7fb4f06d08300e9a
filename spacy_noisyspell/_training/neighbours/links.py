"""A word's links to its neighbours, and their packing into arrays."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..._kernels.lexicon import STEPS_PER_NAT
from ..._kernels.proposer import NEIGHBOUR_SHARE, Link
from ..._model.parts import Parts
from ..words.vocabulary import KNOWN, POSSESSIVE, Entry

HOMOPHONE, LISTED = int(Link.HOMOPHONE), int(Link.LISTED)
POSSESSIVE_PAIR = ("*s", "*'s")


class Neighbour(NamedTuple):
    word: str
    cost: float
    link: int


Neighbours = dict[str, list[Neighbour]]


def is_possessive_pair(a: str, b: str, entries: Mapping[str, Entry]) -> bool:
    plural, possessive = (a, b) if len(a) <= len(b) else (b, a)
    return (
        plural[-1] == "s"
        and possessive == f"{plural[:-1]}'s"
        and entries[possessive].flags & POSSESSIVE > 0
    )


def differ_in_ending(a: str, b: str) -> bool:
    short, long = (a, b) if len(a) <= len(b) else (b, a)
    return long[-1] in "sd" and len(short) > 3 and long.startswith(short[:-1])


def pack(
    neighbours: Neighbours,
    words: Sequence[str],
    entries: Mapping[str, Entry],
    pairs: Sequence[Sequence[str]],
) -> dict[str, np.ndarray]:
    ids = {word: number for number, word in enumerate(words)}
    pair_links = {}
    for number, (first, second) in enumerate(pairs, start=1):
        pair_links[first, second] = number << Link.PAIR_SHIFT | Link.SECOND
        pair_links[second, first] = number << Link.PAIR_SHIFT
    packed, links = [], []
    splits = {first: second for first, second in pairs if "+" in second}
    starts = [0]

    def least_cost(other: Neighbour) -> float:
        return other.cost - NEIGHBOUR_SHARE * math.log(entries[other.word].frequency)

    for word in words:
        if word in splits:  # the kernel looks for this first, with the cut where a cost would be
            packed.append(ids[word] << 8 | splits[word].index("+"))
            links.append(pair_links[word, splits[word]])
        for other in sorted(neighbours.get(word, ()), key=least_cost):
            pair = word, other.word
            if is_possessive_pair(*pair, entries):
                plural, possessive = POSSESSIVE_PAIR
                pair = (plural, possessive) if "'" in other.word else (possessive, plural)
            packed.append(ids[other.word] << 8 | min(round(other.cost * STEPS_PER_NAT), 255))
            links.append(other.link | pair_links.get(pair, 0))
        starts.append(len(packed))
    return {
        "starts": np.array(starts, np.uint32),
        "words": np.array(packed, np.uint32),
        "links": np.array(links, np.uint16),
    }


def unpack(parts: Parts) -> Neighbours:
    arrays = {name: array.tolist() for name, array in parts.tables.group("neighbours").items()}
    return {
        parts.spelling(word): [
            Neighbour(
                parts.spelling(arrays["words"][k] >> 8),
                (arrays["words"][k] & 255) / STEPS_PER_NAT,
                arrays["links"][k] & (HOMOPHONE | LISTED),
            )
            for k in range(arrays["starts"][word], arrays["starts"][word + 1])
            if arrays["words"][k] >> 8 != word
        ]
        for word in range(parts.lexicon.size)
        if parts.flags[word] & KNOWN
    }
