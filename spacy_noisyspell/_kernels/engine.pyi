from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .judge import Judge
from .proposer import Proposer
from .recurrence import DocumentCounts
from .scanner import Scanner

_Words: TypeAlias = tuple[int, ...]
_Place: TypeAlias = tuple[int, int, int, float, list[tuple[float, float, _Words]]]

class Engine:
    def __init__(
        self, scanner: Scanner, proposer: Proposer, judge: Judge, shortest_unknown: int
    ) -> None: ...
    def count(self, text: str, document: DocumentCounts) -> None: ...
    def find(
        self,
        text: str,
        spared: Sequence[tuple[int, int]],
        threshold: float,
        document: DocumentCounts | None = None,
    ) -> list[_Place]: ...
    def find_each(
        self,
        texts: list[str],
        spared: list[Sequence[tuple[int, int]]],
        threshold: float,
        document: DocumentCounts | None = None,
    ) -> list[list[_Place]]: ...
    def explain(self, text: str) -> tuple[list[tuple[int, int, _Words, float]], np.ndarray]: ...
    def lattice(
        self, text: str
    ) -> tuple[list[tuple[int, int, _Words, float, bool]], list[float]]: ...
