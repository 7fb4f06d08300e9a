"""Another tool's n-gram model, as its file lists it."""

from dataclasses import dataclass

import numpy as np


@dataclass
class ListedModel:
    """N-grams over a file's own words. Each list has an array for each order."""

    words: list[str]
    rows: list[np.ndarray]
    probabilities: list[np.ndarray]
    backoffs: list[np.ndarray]
