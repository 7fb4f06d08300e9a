from collections.abc import Mapping

import numpy as np

WIDTH: int
REACH: int
GAP: int
WIDTHS_BY_DISTANCE: tuple[int, ...]
TOPIC_DISTANCE: int
TOPIC_ROW: int
LAYER_SHAPES: list[tuple[int, int]]

class Network:
    def __init__(
        self, rows: np.ndarray, arrays: Mapping[str, np.ndarray], portable: bool = False
    ) -> None: ...
    def score(self, window: np.ndarray) -> float: ...
