"""Trains the network on a text. This needs PyTorch, and takes hours."""

import zlib
from pathlib import Path

import numpy as np

from ..._errors import NoisyspellError
from ..._kernels.network import WIDTH
from ..._model.parts import Parts
from ..._model.tables import Tables
from ..groups import NO_TABLES
from ..inputs.corpus import Corpus
from ..ngrams.counts import word_stream
from ..report import Report
from .batches import confusability
from .descent import fit_network
from .rows import assign_rows, choose_rows, pack_names
from .start import starting_vectors

_LEAST_TOKENS = 10_000


def train_network(
    corpus: Corpus,
    tables: Tables,
    pretrained: Path | None,
    epochs: float,
    checkpoints: Path,
    report: Report,
) -> Tables:
    """`tables` say what a word is, and which words are confused."""
    parts = Parts(tables)
    shards = report.track(corpus.shards(), "Reading the text")
    words = np.concatenate([word_stream(parts, shard) for shard in shards])
    if len(words) < _LEAST_TOKENS:
        raise NoisyspellError(
            f"The text has {len(words):,} words, and a network needs millions. Give more text."
        )
    names = choose_rows(parts, np.bincount(words, minlength=parts.lexicon.size))
    rows = assign_rows(parts, names)
    stream = rows[words]
    del words
    written = [parts.written([word]) if word > 0 else "" for word in map(parts.id_of, names)]
    vectors = starting_vectors(written, WIDTH, pretrained)
    # Named for its inputs, so that a run never resumes from another run's weights.
    run = zlib.crc32(repr((epochs, pretrained and pretrained.name)).encode(), zlib.crc32(stream))
    checkpoints.mkdir(parents=True, exist_ok=True)
    checkpoint = checkpoints / f"network-{run:08x}.pt"
    rivalry = confusability(tables, rows, len(names))
    network = fit_network(stream, rivalry, vectors, epochs, checkpoint, report)
    return NO_TABLES.with_group("network", network.quantised() | {"names": pack_names(names)})
