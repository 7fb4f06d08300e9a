"""Fits the forests' confidence to real errors."""

from collections.abc import Container, Iterable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from ..._kernels.evidence import GROUP_COUNT
from ..._kernels.forest import Forest
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..._model.user_words import WORD
from .edits import label_edits
from .forests import no_calibration

_CALIBRATION_PULL = np.array([40.0, 6.0])  # of slope and shift, towards no change


def calibrate(tables: Tables, texts: Sequence[Labelled], typos: Container[str]) -> Tables:
    """Fit a slope and a shift of the log odds to real errors, for each group of edits.

    People who mark errors overlook some, and right changes to those look wrong. So the fit is to
    the chance of being right and marked (Elkan and Noto, 2008).
    """
    rows = label_edits(Parts(tables), texts, lambda _: False)
    marked = marked_share(texts, typos)
    forest = Forest(**tables.group("right"))
    log_odds = np.array([forest.score(row) for row in rows.features])
    calibration = no_calibration()
    for group in range(GROUP_COUNT):
        # The hopeless majority must not set the line.
        chosen = (rows.column("group") == group) & (log_odds > -1.5)
        calibration[group] = _fit_line(log_odds[chosen], rows.right[chosen], marked)
    return tables.with_group("decision", {"calibration": calibration.round(2)})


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


def _fit_line(log_odds: np.ndarray, labels: np.ndarray, marked: float) -> np.ndarray:
    unchanged = np.array([1.0, 0.0])

    def loss(line: np.ndarray) -> float:
        chances = marked * expit(line[0] * log_odds + line[1])
        misfit = -np.log(np.where(labels, chances, 1 - chances) + 1e-9).sum()
        return misfit + _CALIBRATION_PULL @ (line - unchanged) ** 2 / 2

    return minimize(loss, unchanged).x
