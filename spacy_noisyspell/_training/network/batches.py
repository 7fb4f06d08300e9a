"""Draws training examples from the text: a word, its context, and the words it is set against."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._kernels.lexicon import STEPS_PER_NAT, Special
from ..._kernels.network import GAP, REACH
from ..._kernels.proposer import Link
from ..._model.tables import Tables

_THINNING = 1.5e-3  # words more frequent than this are predicted less often
_MARK_SHARE = 0.15  # punctuation and numbers are never corrected, so they are thinned further
_NOISE_POWER = 0.75
_N_NOISE = 512
_N_RIVALS = 3
# Users' text has typos beside the word in doubt, edges that hide the context, and few commas.
_GARBLED = 0.015
_CUT_OFF = 0.03
_UNPUNCTUATED = {Special.COMMA: 0.15, Special.BOUNDARY: 0.02}
_PASSAGE = 64  # tokens that lose their punctuation together


class Batch(NamedTuple):
    windows: np.ndarray  # rows, with the word to predict in the middle
    noise: np.ndarray  # rows drawn at random, which every example is set against
    noise_odds: np.ndarray  # log of how much likelier each row is as a target than as noise
    rivals: np.ndarray  # for each example, rows that its word is confused with
    rival_odds: np.ndarray  # log of how much likelier each is than the word, out of context
    rival_weights: np.ndarray


def confusability(tables: Tables, rows: np.ndarray, n_rows: int) -> sparse.csr_array:
    """How much each pair of rows matters. It is symmetric, or the pairs' odds would be skewed."""
    arrays = tables.group("neighbours")
    typed = rows[np.repeat(np.arange(len(rows)), np.diff(arrays["starts"]))]
    meant, costs = rows[arrays["words"] >> 8], (arrays["words"] & 255) / STEPS_PER_NAT
    weights = np.minimum(0.25, 0.25 * np.exp((5 - costs) / 3))
    weights[arrays["links"] & Link.HOMOPHONE > 0] = 0.5
    weights[arrays["links"] & Link.LISTED > 0] = 1.5
    own = np.bincount(rows, minlength=n_rows) == 1
    usable = own[typed] & own[meant] & (typed != meant)
    graph = sparse.csr_array((weights[usable], (typed[usable], meant[usable])), (n_rows, n_rows))
    graph = graph.maximum(graph.T).tocoo()
    crowding = np.sqrt(np.maximum(graph.sum(axis=1) / 2, 1))  # short words are near so many
    graph.data /= np.where(graph.data < 1, crowding[graph.row] * crowding[graph.col], 1)
    return graph.tocsr()


class Batches:
    """Batch number n is always the same, so that training resumes exactly."""

    def __init__(
        self, stream: np.ndarray, rivalry: sparse.csr_array, size: int, seed: int = 0
    ) -> None:
        self._stream, self._rivalry, self._size, self._seed = stream, rivalry, size, seed
        counts = np.bincount(stream, minlength=rivalry.shape[0]) + 0.5
        self._chances = np.minimum(np.sqrt(_THINNING * counts.sum() / counts), 1)
        self._chances[: Special.UNKNOWN] *= _MARK_SHARE
        targets = counts * self._chances
        noise = targets**_NOISE_POWER / (targets**_NOISE_POWER).sum()
        self.per_epoch = max(int(0.98 * targets.sum()) // size, 1)
        self._log_shares = np.log(targets / targets.sum()).astype(np.float32)
        self._noise_odds = (self._log_shares - np.log(noise)).astype(np.float32)
        self._noise_ends = np.cumsum(noise)
        self._rival_ends = np.append(0, np.cumsum(rivalry.data))
        self._epoch, self._text, self._places = -1, stream, stream[:0]

    def __getitem__(self, number: int) -> Batch:
        epoch, at = divmod(number, self.per_epoch)
        if epoch != self._epoch:
            self._shuffle(epoch)
        rng = np.random.default_rng([1, number, self._seed])
        places = self._places.take(np.arange(at * self._size, (at + 1) * self._size), mode="wrap")
        windows = self._text[places[:, None] + np.arange(-REACH, REACH + 1)].astype(np.int64)
        for side in (windows[:, REACH - 1 :: -1], windows[:, REACH + 1 :]):
            ended = np.logical_or.accumulate(side == Special.BOUNDARY, axis=1)
            side[rng.random(side.shape, np.float32) < _GARBLED] = Special.UNKNOWN
            side[ended] = Special.BOUNDARY
            cuts = np.where(rng.random(len(side)) < _CUT_OFF, rng.integers(0, 5, len(side)), REACH)
            side[np.arange(REACH) >= cuts[:, None]] = GAP
        noise = np.searchsorted(self._noise_ends[:-1], rng.random(_N_NOISE))
        return Batch(windows, noise, self._noise_odds, *self._rivals(windows[:, REACH], rng))

    def _rivals(self, words: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, ...]:
        starts, ends = self._rivalry.indptr, self._rival_ends
        low, weights = ends[starts[words]], ends[starts[words + 1]] - ends[starts[words]]
        shares = (np.arange(_N_RIVALS) + rng.random((len(words), 1))) / _N_RIVALS
        drawn = np.searchsorted(ends, low[:, None] + weights[:, None] * shares, "right") - 1
        rivals = np.append(self._rivalry.indices, 0)[drawn].astype(np.int64)
        odds = self._log_shares[rivals] - self._log_shares[words, None]
        return rivals, odds, (weights / _N_RIVALS).astype(np.float32)

    def _shuffle(self, epoch: int) -> None:
        rng = np.random.default_rng([0, epoch, self._seed])
        lots = rng.random(len(self._stream) // _PASSAGE + 1, np.float32)
        kept = np.ones(len(self._stream), bool)
        for mark, share in _UNPUNCTUATED.items():
            kept &= (self._stream != mark) | (lots >= share).repeat(_PASSAGE)[: len(kept)]
        text = self._stream[kept]
        chosen = rng.random(len(text), np.float32) < self._chances.astype(np.float32)[text]
        self._places = np.flatnonzero(chosen).astype(np.uint32) + REACH
        rng.shuffle(self._places)
        self._epoch, self._text = epoch, np.pad(text, REACH, constant_values=Special.BOUNDARY)
