"""Trains the network on a text. This needs PyTorch, and takes hours."""

import zlib
from pathlib import Path

import numpy as np
import torch

from ..._errors import NoisyspellError
from ..._kernels.network import WIDTH
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..inputs.corpus import Corpus
from ..ngrams.counts import word_stream
from ..report import Report
from .attach import read_network
from .batches import Batches, confusability
from .descent import fit_network
from .model import Network
from .optimising import BATCH_SIZE
from .rows import assign_rows, choose_rows, pack_names, unpack_names
from .start import starting_vectors

_LEAST_TOKENS = 10_000
_FURTHER_PACE = 0.5  # full rates would undo much of what a trained network knows


def train_network(
    corpus: Corpus,
    tables: Tables,
    start: Path | None,
    epochs: float,
    checkpoints: Path,
    report: Report,
) -> Tables:
    """`tables` say what a word is, and which words are confused.

    `start` is a network to train further, or a pretrained model to take the word vectors from.
    """
    parts = Parts(tables)
    earlier = read_network(start).group("network") if start and start.suffix == ".npz" else None
    shards = report.track(corpus.shards(), "Reading the text")
    words = np.concatenate([word_stream(parts, shard) for shard in shards])
    if len(words) < _LEAST_TOKENS:
        raise NoisyspellError(
            f"The text has {len(words):,} words, and a network needs millions. Give more text."
        )
    torch.manual_seed(0)
    if earlier:
        names, network = unpack_names(earlier["names"]), Network.from_quantised(earlier)
        seed, pace = zlib.crc32(earlier["biases"].tobytes()), _FURTHER_PACE
    else:
        names = choose_rows(parts, np.bincount(words, minlength=parts.lexicon.size))
        written = [parts.written([word]) if word > 0 else "" for word in map(parts.id_of, names)]
        network, seed, pace = Network(starting_vectors(written, WIDTH, start)), 0, 1
    rows = assign_rows(parts, names)
    stream = rows[words]
    del words
    # Named for its inputs, so that a run never resumes from another run's weights.
    run = zlib.crc32(repr((epochs, start and start.name, seed)).encode(), zlib.crc32(stream))
    checkpoints.mkdir(parents=True, exist_ok=True)
    batches = Batches(stream, confusability(tables, rows, len(names)), BATCH_SIZE, seed)
    fit_network(network, batches, epochs, pace, checkpoints / f"network-{run:08x}.pt", report)
    return NO_TABLES.with_group("network", network.quantised() | {"names": pack_names(names)})
