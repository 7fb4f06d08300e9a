import numpy as np

from .evidence import FeatureExtractor
from .forest import Forest
from .network import Network

CASE_COUNT: int

def cases_of(row: np.ndarray) -> list[float]: ...

class Judge:
    def __init__(
        self,
        extractor: FeatureExtractor,
        is_right: Forest,
        is_wrong: Forest,
        calibration: np.ndarray,
        shifts: np.ndarray,
        network: Network | None = None,
        after_reading: Forest | None = None,
        widest: bool = False,
    ) -> None: ...
