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
from .edits import joined, label_edits
from .planting import SENTENCE_END

_SLOPE_PULL, _SHIFT_PULL = 40.0, 5.0  # towards no change
_EDITED_WORDS = 2_000_000
_EDITED_SHARE = 0.5
_LIKELY_REAL = 1.5  # the log odds above which a change to edited text is mostly right


def calibrate(
    tables: Tables, texts: Sequence[Labelled], typos: Container[str], edited: Sequence[str] = ()
) -> Tables:
    """Fit a slope and a shift of the log odds to real errors, for each group of edits, and a
    shift for each of a few cases.

    People who mark errors overlook some, and right changes to those look wrong. So the fit is to
    the chance of being right and marked (Elkan and Noto, 2008).

    Careless writers alone would make us too bold with known words and rare terms. The `edited`
    documents, taken as right and a sentence at a time, weigh half as much as the `texts`. They
    tell nothing of faulty text, so faultless text has cases of its own.
    """
    parts, sentences = Parts(tables), sample_sentences(edited, _EDITED_WORDS)
    weight = _EDITED_SHARE * count_words(texts) / max(count_words(sentences), 1)
    careful = label_edits(parts, sentences, lambda _: False, min(weight, 1))
    faultless = careful.column("errors") + careful.column("dropped_apostrophes") == 0
    listed = careful.column("listed_misspelling") > 0
    careful = careful.where(faultless & ~listed & (careful.log_odds < _LIKELY_REAL))
    rows = joined([label_edits(parts, texts, lambda _: False), careful])
    marked = marked_share(texts, typos)
    rows = rows.where(rows.log_odds > -1.5)  # the hopeless majority must not set the lines
    groups = np.eye(GROUP_COUNT)[rows.column("group").astype(int)]
    cases = np.array(list(map(cases_of, rows.features))).reshape(-1, CASE_COUNT)
    terms = np.hstack([groups * rows.log_odds[:, None], groups, cases])
    fitted = _fit(terms, rows.right, rows.weights, marked).round(2).astype(np.float32)
    slopes, shifts, by_case = np.split(fitted, [GROUP_COUNT, 2 * GROUP_COUNT])
    arrays = {"calibration": np.column_stack([slopes, shifts]), "shifts": by_case}
    return tables.with_group("decision", arrays)


def sample_sentences(documents: Sequence[str], n_words: int) -> list[Labelled]:
    """About so many words, evenly spread."""
    sentences = [
        Labelled(text, [], []) for whole in documents for text in SENTENCE_END.split(whole)
    ]
    return sentences[:: max(count_words(sentences) // max(n_words, 1), 1)]


def count_words(texts: Iterable[Labelled]) -> int:
    return sum(text.text.count(" ") + 1 for text in texts)


def marked_share(texts: Iterable[Labelled], typos: Container[str]) -> float:
    """Of the words that are surely typos, the share that is marked."""
    marks = [
        bool(gold.errors_under(*word.span())) or gold.skips(*word.span())
        for gold in texts
        for word in WORD.finditer(gold.text)
        if word[0] in typos
    ]
    return (sum(marks) + 9) / (len(marks) + 10)


def _fit(terms: np.ndarray, labels: np.ndarray, counts: np.ndarray, marked: float) -> np.ndarray:
    unchanged = (np.arange(terms.shape[1]) < GROUP_COUNT).astype(float)
    pulls = np.where(unchanged, _SLOPE_PULL, _SHIFT_PULL)

    def loss(weights: np.ndarray) -> float:
        chances = marked * expit(terms @ weights)
        misfit = -(counts * np.log(np.where(labels, chances, 1 - chances) + 1e-9)).sum()
        return misfit + pulls @ (weights - unchanged) ** 2 / 2

    return minimize(loss, unchanged).x
