"""The texts that the decision learns from."""

import math
import random
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.stop_words import STOP_WORD_RARITY
from ..channel.build import Channel
from ..inputs.sources import Sources
from ..neighbours.links import Neighbours
from ..report import Report
from ..vetting.typos import clear_typos
from ..words.vocabulary import KNOWN, Vocabulary
from .misspeller import Misspeller
from .planting import Planter

_PLANTED_WORDS = 10_000_000
_MOST_PLANTINGS = 12  # of one text; more would only teach the trees that text


class ErrorSources(NamedTuple):
    """What planted errors are drawn from."""

    vocabulary: Vocabulary
    typos: dict[str, str]
    channel: Channel
    neighbours: Neighbours
    sources: Sources


def planted_texts(
    documents: list[str], errors: ErrorSources, parts: Parts, report: Report
) -> Iterator[Labelled]:
    vocabulary, typos, channel, neighbours, sources = errors
    # Listed misspellings are kept out of the lexicon. Those it has seen must be planted too.
    pairs = sources.pairs + clear_typos(typos, vocabulary.entries)
    misspeller = Misspeller(
        vocabulary.alphabet, channel.model.slips, channel.respeller, pairs, sources.frequencies
    )
    unknown = _unknown_words(errors, parts)
    planter = Planter(vocabulary.entries, neighbours, misspeller, unknown, sources)
    n_words = sum(text.count(" ") + 1 for text in documents)
    plantings = min(math.ceil(_PLANTED_WORDS / max(n_words, 1)), _MOST_PLANTINGS)
    rng = random.Random(0)
    for document in report.track(documents * plantings, "Planting errors"):
        yield from planter.texts(document, rng)


def typo_test(errors: ErrorSources, parts: Parts) -> Callable[[str], bool]:
    """Recognises the listed misspellings, and a stop word run into another word."""
    entries = errors.vocabulary.entries
    listed = errors.sources.misspellings.union(
        typed for typed, _ in clear_typos(errors.typos, entries)
    )
    return cache(
        lambda word: word in listed or (word not in entries and _runs_together(word, parts, 10.5))
    )


def _unknown_words(errors: ErrorSources, parts: Parts) -> list[str]:
    """Names, jargon and borrowings that the lexicon does not accept."""
    entries, sources = errors.vocabulary.entries, errors.sources
    seen = [w for w, e in entries.items() if not e.flags & KNOWN and w not in errors.typos]
    seen = [w for w in seen if not _runs_together(w, parts, 11)]
    borrowed = {w for words in sources.foreign.values() for w in words if w.isalpha()}
    borrowed -= entries.keys() | sources.misspellings
    return seen + sorted(filter(str.isascii, borrowed))[::5]


def _runs_together(word: str, parts: Parts, rarest: float) -> bool:
    readings = parts.splitter.readings(parts.alphabet.encode(word), False)
    rarities = [list(map(parts.rarity, words)) for words, _ in readings]
    return any(min(some) < STOP_WORD_RARITY and max(some) < rarest for some in rarities)
