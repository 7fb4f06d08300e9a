"""Counts the text's n-grams, and blends them with the other models into one."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..._kernels.lexicon import Special
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..._workers import map_in_order
from ..inputs.corpus import Corpus
from ..inputs.listed_model import ListedModel
from ..report import Report
from . import backoff, kneser_ney
from .backoff import BackoffModel
from .counts import NgramCounts, count_ngrams, merge, word_stream

_MARKERS = {"<s>": Special.BOUNDARY, "</s>": Special.BOUNDARY, "<unk>": Special.UNKNOWN}
_MOST_KEPT_TOKENS = 80_000_000  # of the text itself, for the confusion pairs and the classes
_FREQUENCY_WEIGHT = 0.4  # of the lexicon's frequencies, in the lowest order


class _Counter:
    """What a worker needs to count a shard. Only the lexicon travels."""

    def __init__(self, tables: Tables, order: int) -> None:
        arrays = {name: a for name, a in tables.arrays.items() if name.startswith("lexicon.")}
        self._meta, self._arrays, self._order = tables.meta, arrays, order
        self._stand_ins = Parts(tables).lexicon.stand_ins()

    def count(self, documents: list[str]) -> tuple[NgramCounts, np.ndarray]:
        parts = Parts(Tables(self._meta, self._arrays))
        stream = word_stream(parts, documents)
        return count_ngrams(self._stand_ins[stream], parts.lexicon.n_modelled, self._order), stream


def count_text(
    corpus: Corpus, tables: Tables, order: int, report: Report
) -> tuple[NgramCounts, np.ndarray]:
    """The n-gram counts, and the text as word ids."""
    streams = [np.array([Special.BOUNDARY], np.int32)]

    def shard_counts() -> Iterator[NgramCounts]:
        counter = _Counter(tables, order)
        shards = map_in_order(_Counter.count, counter, corpus.shards(), scheduler=corpus.scheduler)
        for counts, stream in report.track(shards, "Counting n-grams", corpus.n_shards):
            # However the text was sharded, the stream comes out the same.
            streams.append(
                stream[1 : max(1, 1 + _MOST_KEPT_TOKENS - sum(map(len, streams)))].copy()
            )
            yield counts

    return merge(shard_counts()), np.concatenate(streams)


def from_listed(listed: ListedModel, id_of: Callable[[str], int], n_words: int) -> BackoffModel:
    """The model in other word ids. Where two words share an id, the likelier speaks for it."""
    ids = np.array([_MARKERS[w] if w in _MARKERS else id_of(w) for w in listed.words])
    ids[ids >= n_words] = -1
    orders = [np.argsort(values, kind="stable") for values in listed.probabilities]
    model = backoff.from_rows(
        n_words,
        [ids[rows[order]] for rows, order in zip(listed.rows, orders, strict=True)],
        [values[order] for values, order in zip(listed.probabilities, orders, strict=True)],
        [values[order] for values, order in zip(listed.backoffs, orders, strict=False)],
    )
    if "<s>" in listed.words:  # one boundary stands for both: </s> is predicted, <s> is context
        model.backoffs[0][Special.BOUNDARY] = listed.backoffs[0][listed.words.index("<s>")]
    return model


def smooth(counts: NgramCounts, budget: int) -> BackoffModel:
    """A model of one text, small enough to mix with others."""
    model = kneser_ney.estimate(counts)
    return backoff.pruned(model, budget, counts.counts[0] / counts.counts[0].sum())


def blend(
    models: Sequence[BackoffModel], weights: Sequence[float], frequencies: np.ndarray, budget: int
) -> BackoffModel:
    model = backoff.mixed(models, np.divide(weights, sum(weights)).tolist())
    frequencies = frequencies / frequencies.sum()
    lowest = (1 - _FREQUENCY_WEIGHT) * model.probabilities[0] + _FREQUENCY_WEIGHT * frequencies
    model = backoff.normalised(model.trie, [lowest.astype(np.float32), *model.probabilities[1:]])
    return backoff.pruned(model, budget, frequencies)
