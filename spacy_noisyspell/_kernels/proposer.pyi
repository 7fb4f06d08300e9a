from collections.abc import Mapping
from enum import IntEnum

import numpy as np

from .lexicon import Lexicon
from .ngrams import Ngrams
from .search import Searcher
from .spacing import Splitter

NEIGHBOUR_SHARE: float

class Link(IntEnum):
    HOMOPHONE = ...
    LISTED = ...
    SECOND = ...
    PAIR_SHIFT = ...

class Proposer:
    def __init__(
        self,
        arrays: Mapping[str, np.ndarray],
        lexicon: Lexicon,
        ngrams: Ngrams,
        searcher: Searcher,
        splitter: Splitter,
        real_words: bool,
        wide: bool,
        widest: bool = False,
    ) -> None: ...
