from collections.abc import Mapping

import numpy as np

LONGEST_RULE: int
ABSENT_RULE: int
UNSEEN_COST: float

class Channel:
    def __init__(self, arrays: Mapping[str, np.ndarray]) -> None: ...
    def cost(self, meant: bytes, typed: bytes) -> tuple[float, float, float]: ...

def align(meant: bytes, typed: bytes) -> list[tuple[bytes, bytes]]: ...
def build_rules(rules: Mapping[tuple[bytes, bytes], tuple[int, int]]) -> np.ndarray: ...
