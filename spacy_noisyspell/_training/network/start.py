"""The word vectors that training starts from: a pretrained model's, which knows the rare words."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..._optional import require
from ..._reader.model import open_model

_WORD_START = "Ġ"  # how byte-level BPE writes a space


def starting_vectors(written: Sequence[str], width: int, pretrained: Path | None) -> np.ndarray:
    """The leading principal components of a model's embeddings of these words, or noise."""
    vectors = np.random.default_rng(0).normal(0, 0.3, (len(written), width))
    if pretrained is None:
        return vectors
    require("gguf", "network", "Reading a pretrained model")
    model = open_model(pretrained)
    embeddings = model.tensor("token_embd.weight")
    ids = {piece: k for k, piece in enumerate(model.facts["tokenizer.ggml.tokens"])}
    pieces = [_pieces(_WORD_START + word, ids) if word else [] for word in written]
    rows = [row for row, found in enumerate(pieces) if found]
    sums = np.array([embeddings[pieces[row]].mean(axis=0) for row in rows])
    sums -= sums.mean(axis=0)
    sums /= np.linalg.norm(sums, axis=1, keepdims=True)
    # Weighed towards frequent words, whose grammar the leading values must hold.
    weighted = sums * (np.arange(len(rows))[:, None] + 300.0) ** -0.4
    axes = np.linalg.eigh(weighted.T @ weighted)[1][:, : -width - 1 : -1]
    components = sums @ axes
    components /= components.std(axis=0) ** 0.5
    vectors[rows] = 0.6 * components / components.std()
    return vectors


def _pieces(text: str, ids: dict[str, int]) -> list[int]:
    """The longest piece that fits, again and again: near enough to the model's own cutting."""
    found = []
    while text:
        size = next((k for k in range(len(text), 0, -1) if text[:k] in ids), 1)
        if text[:size] in ids:
            found.append(ids[text[:size]])
        text = text[size:]
    return found
