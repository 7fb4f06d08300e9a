from collections.abc import Mapping

import numpy as np

VECTOR_WIDTH: int
PLACE_COUNT: int

class Vectors:
    def __init__(self, rows: np.ndarray, arrays: Mapping[str, np.ndarray]) -> None: ...
    def score(self, window: np.ndarray) -> float: ...
