from .lexicon import Lexicon
from .ngrams import Ngrams
from .spacing import Splitter

MOST_LATTICE_WORDS: int

class Segmenter:
    def __init__(self, lexicon: Lexicon, ngrams: Ngrams, splitter: Splitter) -> None: ...
    def segment(self, typed: bytes) -> tuple[list[int], float] | None: ...
