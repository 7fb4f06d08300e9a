from .confusion import Confusions
from .lexicon import Lexicon
from .ngrams import Ngrams
from .search import Searcher
from .vectors import Vectors

GROUP_COUNT: int
FEATURE_NAMES: tuple[str, ...]

class Witness:
    def __init__(
        self,
        lexicon: Lexicon,
        ngrams: Ngrams,
        searcher: Searcher,
        confusions: Confusions,
        vectors: Vectors,
    ) -> None: ...
