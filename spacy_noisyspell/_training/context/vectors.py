"""Trains the word vectors. Frequent words have a row each, and the rest use their class's."""

import numpy as np

from ..._kernels.lexicon import Special
from ..._kernels.vectors import PLACE_COUNT, VECTOR_WIDTH
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..ngrams.classes import CLASS_COUNT
from ..report import Report
from ..words.vocabulary import KNOWN
from .descent import fit_vectors

_MOST_WORDS = 28_000
_LEAST_COUNT = 15
_THINNING = 2e-4  # targets more frequent than this are sampled less
_RATE = 0.12
_EPOCHS = 5
_BLOCK = 20_000  # tokens; blocks are shuffled, since the stream runs file by file
_LEVELS = 20  # of a stored value, each way from zero: more would not compress


def learn_vectors(tables: Tables, stream: np.ndarray, report: Report) -> Tables:
    """The vectors, and the row of each word in the lexicon of `tables`."""
    columns = tables.group("lexicon")
    rows = assign_rows(stream, columns["classes"], columns["flags"] & KNOWN)
    vectors = train_vectors(stream, rows, report)
    return NO_TABLES.with_group("lexicon", {"rows": rows}).with_group("vectors", vectors)


def assign_rows(stream: np.ndarray, classes: np.ndarray, known: np.ndarray) -> np.ndarray:
    counts = np.bincount(stream, minlength=len(classes)) * known
    own = np.argsort(-counts, kind="stable")[:_MOST_WORDS]
    own = own[counts[own] >= _LEAST_COUNT]
    rows = classes.astype(np.uint16)
    rows[own] = CLASS_COUNT + np.arange(len(own))
    return rows


def train_vectors(stream: np.ndarray, rows: np.ndarray, report: Report) -> dict[str, np.ndarray]:
    stream, n_rows = rows[stream], max(int(rows.max()) + 1, CLASS_COUNT)
    rng = np.random.RandomState(0)
    inputs = rng.uniform(-0.1, 0.1, (n_rows, VECTOR_WIDTH)).astype(np.float32)
    outputs, biases = np.zeros_like(inputs), np.full(n_rows, -2, np.float32)
    places = rng.uniform(0.1, 0.5, (PLACE_COUNT, VECTOR_WIDTH)).astype(np.float32)
    shares = (np.bincount(stream, minlength=n_rows) + 1e-3) / max(len(stream), 1)
    chances = np.minimum(np.sqrt(_THINNING / shares), 1).astype(np.float32)
    thinned = np.cumsum(shares * chances)
    noise = np.searchsorted(thinned, np.linspace(0, thinned[-1], 1 << 19)).astype(np.uint16)
    boundaries = np.flatnonzero(stream == Special.BOUNDARY)
    cuts = boundaries[np.flatnonzero(np.diff(boundaries // _BLOCK, prepend=-1))].tolist()
    blocks = list(zip(cuts, [*cuts[1:], *boundaries[-1:]], strict=True))
    order = [number for _ in range(_EPOCHS) for number in rng.permutation(len(blocks))]
    for step, number in enumerate(report.track(order, "Training word vectors")):
        start, end = blocks[number]
        rate = _RATE * (1 - step / len(order))
        fit_vectors(
            stream[start : end + 1], chances, noise, inputs, outputs, places, biases, rate, step
        )
    (inputs, input_scales), (outputs, output_scales) = _quantised(inputs), _quantised(outputs)
    places *= input_scales * output_scales
    return {"inputs": inputs, "outputs": outputs, "places": places, "biases": biases}


def _quantised(vectors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    scales = np.maximum(np.sqrt((vectors**2).mean(axis=0)), 1e-6) * 4 / _LEVELS
    return np.rint(vectors / scales).clip(-127, 127).astype(np.int8), scales
