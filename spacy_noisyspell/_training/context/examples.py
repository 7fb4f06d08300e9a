"""Finds a word's occurrences in the training text, with their context."""

import numpy as np

from ..._kernels.confusion import CONTEXT_REACH
from ..._kernels.lexicon import Special


class Examples:
    def __init__(self, stream: np.ndarray, wanted: np.ndarray) -> None:
        """`wanted` is true for each word id that will be asked for."""
        self.stream = np.pad(stream, CONTEXT_REACH, constant_values=Special.BOUNDARY)
        places = np.flatnonzero(wanted[self.stream])
        places |= self.stream[places].astype(np.int64) << 32
        places.sort()
        self._starts = np.searchsorted(places, np.arange(len(wanted) + 1) << 32)
        self._places = places.astype(np.uint32)

    def places(self, word: int) -> np.ndarray:
        return self._places[self._starts[word] : self._starts[word + 1]]

    def phrase_places(self, first: int, second: int) -> np.ndarray:
        places = self.places(first)
        return places[self.stream[places + 1] == second]

    def windows(self, places: np.ndarray, length: int = 1) -> np.ndarray:
        """The words around `length` words at each place. The first of those is the middle."""
        offsets = np.arange(-CONTEXT_REACH, CONTEXT_REACH + 1)
        return self.stream[places[:, None] + offsets + (offsets > 0) * (length - 1)]


def spread(places: np.ndarray, most: int) -> np.ndarray:
    """At most so many, evenly from first to last."""
    return places if len(places) <= most else places[np.arange(most) * len(places) // most]
