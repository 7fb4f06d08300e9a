from collections.abc import Mapping, Sequence

import numpy as np

from .lexicon import Lexicon

SOUND_PATTERN: int
SOUND_OUTPUT: int

class SoundKeys:
    def __init__(self, rules: np.ndarray) -> None: ...
    def key_of(self, word: bytes) -> bytes: ...

class Index:
    def __init__(self, arrays: Mapping[str, np.ndarray], lexicon: Lexicon) -> None: ...

def build_index(
    lexicon: Lexicon, sounds: SoundKeys, words: Sequence[int]
) -> dict[str, np.ndarray]: ...
