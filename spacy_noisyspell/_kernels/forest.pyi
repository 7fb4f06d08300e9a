import numpy as np

TREE_DEPTH: int
TREE_BATCH: int

class Forest:
    def __init__(
        self, features: np.ndarray, thresholds: np.ndarray, leaves: np.ndarray
    ) -> None: ...
    def score(self, row: np.ndarray, start: float = 0) -> float: ...
