import numpy as np

from .lexicon import Lexicon
from .prose import ProseFinder

class Scanner:
    finder: ProseFinder
    def __init__(self, lexicon: Lexicon, codes: np.ndarray) -> None: ...
    def word_ids(self, text: str) -> np.ndarray: ...
    def tokens(self, text: str) -> list[tuple[int, int, int, int]]: ...
