"""Labels the edits that the kernels propose, by the errors that a text is known to have."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..._kernels.evidence import FEATURE_NAMES
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.user_words import fold


class Rows(NamedTuple):
    features: np.ndarray
    log_odds: np.ndarray  # by the trees so far
    right: np.ndarray  # whether the edit gives what was meant
    wrong: np.ndarray  # whether there is an error under it
    weights: np.ndarray

    def column(self, name: str) -> np.ndarray:
        return self.features[:, FEATURE_NAMES.index(name)]

    def where(self, chosen: np.ndarray) -> "Rows":
        return Rows(*(column[chosen] for column in self))

    def thinned(self, easy: np.ndarray, factor: int) -> "Rows":
        """One of the `easy` rows stands for `factor` of them."""
        kept = ~easy | (np.arange(len(easy)) % factor == 0)
        return self._replace(weights=self.weights * np.where(easy, factor, 1)).where(kept)


def joined(blocks: Sequence[Rows]) -> Rows:
    return Rows(*map(np.concatenate, zip(*blocks, strict=True)))


def label_edits(
    parts: Parts, texts: Iterable[Labelled], is_typo: Callable[[str], bool], weight: float = 1
) -> Rows:
    """Texts hold typos that nobody marked. Those that `is_typo` recognises teach nothing."""
    engine = parts.engine()
    blocks = [np.zeros((0, len(FEATURE_NAMES)), np.float32)]
    odds, right, wrong = [], [], []
    for labelled in texts:
        text = labelled.text
        edits, features = engine.explain(text)
        usable = []
        for row, (start, end, words, log_odds) in enumerate(edits):
            under = labelled.errors_under(start, end)
            if not under and (is_typo(text[start:end]) or labelled.skips(start, end)):
                continue
            usable.append(row)
            odds.append(log_odds)
            wrong.append(bool(under))
            if len(under) != 1:
                right.append(False)
                continue
            first, last = min(start, under[0].start), max(end, under[0].end)
            right.append(
                fold(text[first:start] + parts.written(words) + text[end:last])
                == fold(text[first : under[0].start] + under[0].meant + text[under[0].end : last])
            )
        if usable:
            blocks.append(features[usable])
    return Rows(
        np.concatenate(blocks),
        np.array(odds, np.float32),
        np.array(right, bool),
        np.array(wrong, bool),
        np.full(len(odds), weight, np.float32),
    )
