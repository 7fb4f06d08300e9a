import numpy as np

from .confusion import Confusions
from .lexicon import Lexicon
from .ngrams import Ngrams
from .search import Searcher
from .vectors import Vectors
from .wordlists import WordLists

GROUP_COUNT: int
FEATURE_NAMES: tuple[str, ...]

class FeatureExtractor:
    def __init__(
        self,
        lexicon: Lexicon,
        ngrams: Ngrams,
        searcher: Searcher,
        confusions: Confusions,
        vectors: Vectors | None,
        lists: WordLists | None,
        counts: np.ndarray,
    ) -> None: ...
