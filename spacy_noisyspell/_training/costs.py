"""Probabilities as the tables store them."""

import numpy as np

from .._kernels.lexicon import STEPS_PER_NAT


def to_costs(probabilities: np.ndarray, lowest: int = 0, highest: int = 255) -> np.ndarray:
    """Negative logarithms, quantised to a byte."""
    costs = -np.log(np.maximum(probabilities, 1e-30)) * STEPS_PER_NAT
    return np.clip(np.rint(costs), lowest, highest).astype(np.int8 if lowest else np.uint8)
