import numpy as np

from .evidence import FeatureExtractor
from .forest import Forest
from .network import Network

class Judge:
    def __init__(
        self,
        extractor: FeatureExtractor,
        is_right: Forest,
        is_wrong: Forest,
        calibration: np.ndarray,
        network: Network | None = None,
        after_reading: Forest | None = None,
    ) -> None: ...
