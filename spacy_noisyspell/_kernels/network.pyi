from collections.abc import Mapping

import numpy as np

PATH_COUNT: int
WIDTH: int
REACH: int
GAP: int
WIDTHS_BY_DISTANCE: tuple[int, ...]
TOPIC_DISTANCE: int
TOPIC_ROW: int
LAYER_SHAPES: list[tuple[int, int]]

class Network:
    def __init__(
        self, rows: np.ndarray, arrays: Mapping[str, np.ndarray], path: int = -1
    ) -> None: ...
    def scores(self, windows: np.ndarray) -> list[float]: ...
