"""The weighted pairs that a channel learns from: listed misspellings, and spellings by ear."""

import math
import random
from collections.abc import Iterable, Mapping

from ..._model.alphabet import Alphabet
from ..words.vocabulary import Entry
from .model import ChannelModel, encoded
from .respelling import Respeller

RESPELLINGS = 150_000


def with_pairs(
    start: ChannelModel,
    pairs: Iterable[tuple[str, str]],
    frequencies: Mapping[str, float],
    alphabet: Alphabet,
) -> ChannelModel:
    # A misspelling that is common in the wild counts for more than a one-off.
    weighted = (
        (typed, meant, 1 + math.log2(1 + frequencies.get(typed, 0) / 1e-8))
        for typed, meant in pairs
    )
    return start.updated(encoded(weighted, alphabet), alphabet)


def draw_respellings(
    respeller: Respeller, entries: Mapping[str, Entry], count: int, seed: int
) -> list[tuple[str, str, float]]:
    rng, words = random.Random(seed), list(respeller.segments)
    drawn = rng.choices(words, [entries[word].frequency ** 0.5 for word in words], k=count)
    return [(respeller.respell(word, rng.uniform(0.1, 0.5), rng), word, 1) for word in drawn]
