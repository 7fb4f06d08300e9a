"""Searches the lexicon for many words in threads, while the caller works on the results."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain

from .._model.parts import Parts
from .._workers import map_in_threads

Matches = list[tuple[int, int, float]]  # word id, edits, channel cost

_WORDS_AT_ONCE = 2000


def search_each(
    parts: Parts,
    words: Sequence[str],
    reach: int,
    *,
    by_sound: bool,
    aligned: int,
    beam: float,
    bounds: Sequence[float] | None = None,
) -> Iterator[Matches]:
    """The matches within `reach` edits of each word, in order."""
    searcher, limits = parts.searcher, bounds or [math.inf] * len(words)

    def search(start: int) -> list[Matches]:
        some = slice(start, start + _WORDS_AT_ONCE)
        spellings = list(map(parts.alphabet.encode, words[some]))
        return searcher.matches_each(spellings, list(limits[some]), reach, by_sound, aligned, beam)

    return chain.from_iterable(map_in_threads(search, range(0, len(words), _WORDS_AT_ONCE)))
