"""Fits the forests' confidence to real errors."""

from collections.abc import Container, Iterable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from ..._kernels.evidence import GROUP_COUNT
from ..._kernels.judge import CASE_COUNT, cases_of
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..._model.user_words import WORD
from .edits import label_edits

_SLOPE_PULL, _SHIFT_PULL = 40.0, 5.0  # towards no change


def calibrate(tables: Tables, texts: Sequence[Labelled], typos: Container[str]) -> Tables:
    """Fit a slope and a shift of the log odds to real errors, for each group of edits, and a
    shift for each of a few cases.

    People who mark errors overlook some, and right changes to those look wrong. So the fit is to
    the chance of being right and marked (Elkan and Noto, 2008).
    """
    rows = label_edits(Parts(tables), texts, lambda _: False)
    marked = marked_share(texts, typos)
    rows = rows.where(rows.log_odds > -1.5)  # the hopeless majority must not set the lines
    groups = np.eye(GROUP_COUNT)[rows.column("group").astype(int)]
    cases = np.array(list(map(cases_of, rows.features))).reshape(-1, CASE_COUNT)
    terms = np.hstack([groups * rows.log_odds[:, None], groups, cases])
    fitted = _fit(terms, rows.right, marked).round(2).astype(np.float32)
    slopes, shifts, by_case = np.split(fitted, [GROUP_COUNT, 2 * GROUP_COUNT])
    arrays = {"calibration": np.column_stack([slopes, shifts]), "shifts": by_case}
    return tables.with_group("decision", arrays)


def marked_share(texts: Iterable[Labelled], typos: Container[str]) -> float:
    """Of the words that are surely typos, the share that is marked."""
    marks = [
        any(
            start < word.end() and word.start() < end
            for start, end in [*(e[:2] for e in errors), *skipped]
        )
        for text, errors, skipped in texts
        for word in WORD.finditer(text)
        if word[0] in typos
    ]
    return (sum(marks) + 9) / (len(marks) + 10)


def _fit(terms: np.ndarray, labels: np.ndarray, marked: float) -> np.ndarray:
    unchanged = (np.arange(terms.shape[1]) < GROUP_COUNT).astype(float)
    pulls = np.where(unchanged, _SLOPE_PULL, _SHIFT_PULL)

    def loss(weights: np.ndarray) -> float:
        chances = marked * expit(terms @ weights)
        misfit = -np.log(np.where(labels, chances, 1 - chances) + 1e-9).sum()
        return misfit + pulls @ (weights - unchanged) ** 2 / 2

    return minimize(loss, unchanged).x
