from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .evidence import Witness
from .forest import Forest
from .lattice import Proposer
from .scanner import Scanner

_Words: TypeAlias = tuple[int, ...]

class Engine:
    def __init__(
        self,
        scanner: Scanner,
        proposer: Proposer,
        witness: Witness,
        is_right: Forest,
        is_wrong: Forest,
        calibration: np.ndarray,
    ) -> None: ...
    def find(
        self, text: str, spared: Sequence[tuple[int, int]], threshold: float
    ) -> list[tuple[int, int, int, float, list[tuple[float, float, _Words]]]]: ...
    def explain(self, text: str) -> tuple[list[tuple[int, int, _Words]], np.ndarray]: ...
    def lattice(
        self, text: str
    ) -> tuple[list[tuple[int, int, _Words, float, bool]], list[float]]: ...
