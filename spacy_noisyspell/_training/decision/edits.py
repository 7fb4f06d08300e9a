"""Labels the edits that the kernels propose, by the errors that a text is known to have."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..._kernels.evidence import FEATURE_NAMES
from ..._model.labelled import Labelled
from ..._model.parts import Parts
from ..._model.user_words import fold


class Rows(NamedTuple):
    features: np.ndarray
    right: np.ndarray  # whether the edit gives what was meant
    wrong: np.ndarray  # whether there is an error under it

    def column(self, name: str) -> np.ndarray:
        return self.features[:, FEATURE_NAMES.index(name)]


def label_edits(parts: Parts, texts: Iterable[Labelled], is_typo: Callable[[str], bool]) -> Rows:
    """Texts hold typos that nobody marked. Those that `is_typo` recognises teach nothing."""
    engine = parts.engine()
    blocks, right, wrong = [np.zeros((0, len(FEATURE_NAMES)), np.float32)], [], []
    for text, errors, skipped in texts:
        edits, features = engine.explain(text)
        usable = []
        for row, (start, end, words, _) in enumerate(edits):
            under = [error for error in errors if error.start < end and start < error.end]
            if not under and (
                is_typo(fold(text[start:end])) or any(s < end and start < e for s, e in skipped)
            ):
                continue
            usable.append(row)
            wrong.append(bool(under))
            right.append(
                len(under) == 1
                and fold(text[:start] + parts.written(words) + text[end:])
                == fold(text[: under[0].start] + under[0].meant + text[under[0].end :])
            )
        if usable:
            blocks.append(features[usable])
    return Rows(np.concatenate(blocks), np.array(right, bool), np.array(wrong, bool))
