"""Fits the weights that rank the alternatives for a lone word."""

from collections.abc import Iterable

import numpy as np
from scipy.optimize import minimize

from ..._kernels.ranker import TRAIT_COUNT
from ..._model.parts import Parts

_SHRINKAGE = 5e-4


def fit_ranker(parts: Parts, pairs: Iterable[tuple[str, str, float]]) -> np.ndarray:
    """Maximise the likelihood of the meant word among the alternatives, over weighted pairs."""
    ranker = parts.ranker(np.zeros(TRAIT_COUNT, np.float32))
    blocks, answers, weights = [], [], []
    for typed, meant, weight in pairs:
        if spelling := parts.alphabet.encode(typed):
            options, traits = ranker.explain(spelling)
            if (answer := tuple(map(parts.id_of, meant.split()))) in options:
                blocks.append(traits)
                answers.append(traits[options.index(answer)])
                weights.append(weight)
    traits, sizes = np.concatenate(blocks).astype(float), list(map(len, blocks))
    starts, shares = np.cumsum([0, *sizes[:-1]]), np.array(weights) / sum(weights)
    wanted = shares @ np.array(answers)

    def loss(model: np.ndarray) -> tuple[float, np.ndarray]:
        scores = -traits @ model
        totals = np.logaddexp.reduceat(scores, starts)
        expected = np.exp(scores - totals.repeat(sizes)) * shares.repeat(sizes) @ traits
        value = shares @ totals + wanted @ model + _SHRINKAGE * model @ model
        return value, wanted - expected + 2 * _SHRINKAGE * model

    return minimize(loss, np.zeros(TRAIT_COUNT), jac=True).x.round(2).astype(np.float32)
