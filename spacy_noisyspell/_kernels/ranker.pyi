import numpy as np

from .ngrams import Ngrams
from .search import Searcher
from .spacing import Splitter

TRAIT_COUNT: int

class Ranker:
    def __init__(
        self, searcher: Searcher, splitter: Splitter, ngrams: Ngrams, weights: np.ndarray
    ) -> None: ...
    def rank(self, typed: bytes, small: bool, n: int) -> list[tuple[tuple[int, ...], float]]: ...
    def explain(self, typed: bytes) -> tuple[list[tuple[int, ...]], np.ndarray]: ...
