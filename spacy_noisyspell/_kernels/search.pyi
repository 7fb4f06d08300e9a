import numpy as np

from .channel import Channel
from .index import Index, SoundKeys
from .lexicon import Lexicon

WEIGHT_OF_RARITY: float

class Searcher:
    def __init__(
        self, lexicon: Lexicon, channel: Channel, sounds: SoundKeys, index: Index, user_index: Index
    ) -> None: ...
    def matches(
        self,
        typed: bytes,
        distance: int,
        by_sound: bool = ...,
        aligned: int = ...,
        beam: float = ...,
        bound: float = ...,
    ) -> list[tuple[int, int, float]]: ...
    def matches_each(
        self,
        spellings: list[bytes],
        bounds: list[float],
        distance: int,
        by_sound: bool,
        aligned: int,
        beam: float,
    ) -> list[list[tuple[int, int, float]]]: ...
    def distances(self, typed: bytes, words: np.ndarray) -> np.ndarray: ...

def distance(a: bytes, b: bytes) -> int: ...
