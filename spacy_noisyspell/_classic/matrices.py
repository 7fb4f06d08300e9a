"""The channel of Kernighan, Church and Gale (1990): four matrices of one-letter edits."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from .._errors import NoisyspellError
from .._kernels.search import distance
from .._model.letter_edits import ADD, DELETE, MATRIX_NAMES, REVERSE, SUBSTITUTE
from .._model.tables import Tables
from .model import Model

SMOOTHINGS = ("add-k", "good-turing")
_RELIABLE_COUNT = 5  # Good-Turing leaves counts from here up as they are


def read_matrices(tables: Tables) -> dict[str, dict[tuple[str, str], float]]:
    """The cells that are not zero. A word's start is the empty string."""
    letters = ["", "'", *tables.meta["alphabet"]]
    return {
        name: {(letters[x], letters[y]): float(matrix[x, y]) for x, y in np.argwhere(matrix)}
        for name, matrix in zip(MATRIX_NAMES, tables.arrays["channel.edits"], strict=True)
    }


def good_turing(counts: np.ndarray) -> np.ndarray:
    """r* = (r + 1) N(r + 1) / N(r), wherever both are above zero."""
    whole = np.ceil(counts).astype(int)
    n = np.bincount(whole.ravel(), minlength=_RELIABLE_COUNT + 1)
    smoothed = np.where(whole == 0, 1 / max(n[0], 1), counts)
    for r in range(_RELIABLE_COUNT):
        if n[r] and n[r + 1]:
            smoothed[whole == r] = (r + 1) * n[r + 1] / n[r]
    return smoothed


@dataclass(frozen=True)
class MatrixChannel:
    smoothing: str = "add-k"
    k: float = 0.5

    def __post_init__(self) -> None:
        if self.smoothing not in SMOOTHINGS:
            raise NoisyspellError(
                f"`smoothing` is {self.smoothing!r}, but must be in {SMOOTHINGS}."
            )
        if not isinstance(self.k, int | float) or self.k <= 0:
            raise NoisyspellError(f"`k` is {self.k!r}, but must be a number above 0.")

    def __call__(self, model: Model, typed: str, meant: str) -> float:
        """The likeliest of the shortest edit paths. A lost space counts as an average deletion."""
        logs, lost_space = model.built(self, lambda: self._log_probabilities(model.parts.tables))
        encode = model.parts.alphabet.encode
        t, m = encode(typed), encode(meant.replace(" ", ""))

        @cache
        def best(i: int, j: int, edits: int) -> float:
            if edits == 0:
                return 0.0 if m[i:] == t[j:] else -math.inf
            before, paths = m[i - 1] if i else 0, [-math.inf]
            if i < len(m):
                paths.append(logs[DELETE][before][m[i]] + best(i + 1, j, edits - 1))
            if j < len(t):
                paths.append(logs[ADD][before][t[j]] + best(i, j + 1, edits - 1))
            if i < len(m) and j < len(t) and m[i] == t[j]:
                paths.append(best(i + 1, j + 1, edits))
            elif i < len(m) and j < len(t):
                paths.append(logs[SUBSTITUTE][t[j]][m[i]] + best(i + 1, j + 1, edits - 1))
                if i + 1 < len(m) and m[i : i + 2] == t[j : j + 2][::-1]:
                    paths.append(logs[REVERSE][m[i]][m[i + 1]] + best(i + 2, j + 2, edits - 1))
            return max(paths)

        return best(0, 0, distance(t, m)) + meant.count(" ") * lost_space

    def _log_probabilities(self, tables: Tables) -> tuple[list, float]:
        """Each denominator grows by an unseen cell's count for every letter of the alphabet."""
        n_letters = len(tables.meta["alphabet"])
        new = [
            (0, n_letters + 2 - len(tables.arrays["channel.letter_pairs"]))
        ] * 2  # users' letters
        pairs = np.pad(tables.arrays["channel.letter_pairs"].astype(float), new)
        singles = pairs.sum(axis=0)
        singles[0] = pairs[0].sum()
        chances = {
            DELETE: pairs,
            ADD: singles[:, None],
            SUBSTITUTE: singles[None, :],
            REVERSE: pairs,
        }
        logs = []
        for kind, counts in enumerate(tables.arrays["channel.edits"]):
            counts = np.pad(counts.astype(float), new)
            smoothed = counts + self.k if self.smoothing == "add-k" else good_turing(counts)
            unseen = smoothed[0, 0]  # no edit has the word's start as its second letter
            odds = smoothed / (chances[kind] + unseen * n_letters)
            logs.append(np.log(np.minimum(odds, 1)).tolist())
        deletions = float(tables.arrays["channel.edits"][DELETE].sum())
        return logs, math.log((deletions + self.k) / (pairs.sum() + self.k * n_letters))
