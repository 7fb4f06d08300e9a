from collections.abc import Mapping, Sequence

import numpy as np

from .lexicon import Lexicon

HIGHEST_ORDER: int

class Ngrams:
    order: int
    def __init__(self, arrays: Mapping[str, np.ndarray], order: int, lexicon: Lexicon) -> None: ...
    def costs(self, words: Sequence[int]) -> list[float]: ...
    def predict(self, history: Sequence[int], word: int) -> tuple[float, int]: ...
