"""Where candidates come from. A candidate with spaces is several words."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from .._errors import NoisyspellError
from .._kernels.lexicon import Flag
from .model import Model


@dataclass(frozen=True)
class NearestEdits:
    """The known words one edit away; if there are none, two; and so on."""

    most_edits: int = 2

    def __post_init__(self) -> None:
        if self.most_edits not in (1, 2, 3):
            raise NoisyspellError(f"`most_edits` is {self.most_edits!r}, but must be 1, 2 or 3.")

    def __call__(self, model: Model, typed: str) -> list[str]:
        tiers = (model.near(typed, edits) for edits in range(1, self.most_edits + 1))
        return next(filter(None, tiers), [])


@dataclass(frozen=True)
class SharedNgrams:
    """The nearest words, up to three edits away, of those that share `n` letters in a row.

    Run-together words are among them, at one edit for each space.
    """

    n: int = 2

    def __post_init__(self) -> None:
        if self.n not in (2, 3):
            raise NoisyspellError(f"`n` is {self.n!r}, but must be 2 or 3.")

    def __call__(self, model: Model, typed: str) -> list[str]:
        parts = model.parts
        spelling = parts.alphabet.encode(typed)
        index = model.built(self, lambda: self._inverted_index(model))
        sharing = np.zeros(parts.lexicon.size, bool)
        for gram in self._grams(spelling) & index.keys():
            sharing[index[gram]] = True
        words = np.flatnonzero(sharing).astype(np.int32)
        distances = parts.searcher.distances(spelling, words)
        splits = [split for split, _ in parts.splitter.readings(spelling, False)]
        for edits in (1, 2, 3):
            tier = [[word] for word in words[distances == edits].tolist()]
            tier += [split for split in splits if len(split) == edits + 1]
            if tier:
                return [" ".join(map(parts.spelling, candidate)) for candidate in tier]
        return []

    def _grams(self, spelling: bytes) -> set[bytes]:
        return {spelling[i : i + self.n] for i in range(len(spelling) - self.n + 1)}

    def _inverted_index(self, model: Model) -> dict[bytes, np.ndarray]:
        postings = defaultdict(list)
        flags = model.parts.tables.arrays["lexicon.flags"]
        for word in np.flatnonzero(flags & int(Flag.SUGGEST)).tolist():
            for gram in self._grams(model.parts.lexicon.letters_of(word)):
                postings[gram].append(word)
        return {gram: np.array(words) for gram, words in postings.items()}
