from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .judge import Judge
from .lattice import Proposer
from .recurrence import DocumentCounts
from .scanner import Scanner

_Words: TypeAlias = tuple[int, ...]

class Engine:
    def __init__(self, scanner: Scanner, proposer: Proposer, judge: Judge) -> None: ...
    def count(self, text: str, document: DocumentCounts) -> None: ...
    def find(
        self,
        text: str,
        spared: Sequence[tuple[int, int]],
        threshold: float,
        document: DocumentCounts | None = None,
    ) -> list[tuple[int, int, int, float, list[tuple[float, float, _Words]]]]: ...
    def explain(self, text: str) -> tuple[list[tuple[int, int, _Words, float]], np.ndarray]: ...
    def lattice(
        self, text: str
    ) -> tuple[list[tuple[int, int, _Words, float, bool]], list[float]]: ...
