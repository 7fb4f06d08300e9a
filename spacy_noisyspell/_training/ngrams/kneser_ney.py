"""Interpolated modified Kneser-Ney smoothing (Chen and Goodman, 1998)."""

import numpy as np

from ..._kernels.lexicon import Special
from ..report import warn
from .backoff import BackoffModel
from .counts import NgramCounts, parents_of, suffixes_of

FALLBACK_DISCOUNTS = np.array([0, 0.5, 1, 1.5])


def discounts(counts: np.ndarray, order: int) -> np.ndarray:
    """What to take from counts of 0, 1, 2, and 3 or more."""
    n = np.bincount(np.minimum(counts, 5), minlength=6).astype(float)
    if n[1:5].all():
        k = np.arange(1, 4)
        found = k - (k + 1) * n[1] / (n[1] + 2 * n[2]) * n[k + 1] / n[k]
        if (found > 0).all():
            return np.append(0, found)
    if order > 1:  # rare words share a stand-in, so single words seldom have low counts
        warn(
            f"The text is too small or too repetitive to estimate discounts for {order}-grams, so "
            "fixed ones are used. Add text or lower the order."
        )
    return FALLBACK_DISCOUNTS


def estimate(ngrams: NgramCounts) -> BackoffModel:
    trie, suffixes = ngrams.trie, suffixes_of(ngrams.trie)
    probabilities = [np.array([1 / len(trie[0])])]  # the order below single words
    backoffs = []
    opens_sentence = trie[0] == Special.BOUNDARY
    for level, keys in enumerate(trie):
        counts, parents = ngrams.counts[level], parents_of(keys)
        if level:
            opens_sentence = opens_sentence[parents]
        if level + 1 < len(trie):
            # Lower orders count the words that precede an n-gram, where any can.
            preceders = np.bincount(suffixes[level + 1], minlength=len(keys))
            counts = np.where(opens_sentence, counts, preceders) if level else preceders
        taken = discounts(counts, level + 1)[np.minimum(counts, 3)]
        totals = np.bincount(parents, counts, len(probabilities[-1]))
        freed = np.bincount(parents, taken, len(totals))
        weights = np.divide(freed, totals, out=np.ones(len(totals)), where=totals > 0)
        own = (counts - taken) / np.maximum(totals, 1)[parents]
        own += weights[parents] * probabilities[-1][suffixes[level]]
        probabilities.append(own.astype(np.float32))
        backoffs.append(weights.astype(np.float32))
    return BackoffModel(trie, probabilities[1:], backoffs[1:])
