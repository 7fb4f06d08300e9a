"""Scores the alternatives of places with a model of SmolLM2's family."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from .._errors import NoisyspellError
from .._workers import MOST_THREADS, map_in_threads
from .graph import build_session
from .model import Model, open_model
from .start import StartToken
from .tokenizer import Tokenizer
from .trees import Tree, pack
from .weights import BLOCK, FloatLayer, Layer, Sizes, read_layer, read_output, rotated

_LONGEST_TEXT = 96  # tokens. Junk is cut off here, which bounds the work for a word.
_BATCH_TOKENS = 256
_WEIGHTS = re.compile(
    r"(token_embd|output(_norm)?|blk\.\d+\.(attn_(norm|q|k|v|output)|ffn_(norm|gate|up|down)))"
    r"\.weight"
)


class Transformer:
    def __init__(self, path: Path) -> None:
        self._model = model = open_model(path)
        try:
            sizes, self._tokenizer = _read_sizes(model), Tokenizer(model)
            [embedded] = model.tensor("token_embd.weight", np.array(self._encode("")))
            start = StartToken(sizes, embedded)
            layers, output = _read_layers(model, start), read_output(model, self._tokenizer.size)
            self._session = build_session(sizes, layers, output, start)
            self.score([["a b", "a c"]])
        except NoisyspellError:
            raise
        except Exception as error:  # the three libraries have no narrower class in common
            raise model.damaged() from error

    def score(self, places: Sequence[Sequence[str]]) -> list[list[float]]:
        """The log probability of each of a place's texts, less that of their shared start."""
        trees = [Tree.of(list(map(self._encode, texts))) for texts in places]
        by_size = defaultdict(list)
        for number, tree in enumerate(trees):
            if any(tree.steps):
                by_size[len(tree.tokens)].append(number)
        batches = [
            numbers[start : start + count]
            for size, numbers in by_size.items()
            for count in [math.ceil(_BATCH_TOKENS / size)]
            for start in range(0, len(numbers), count)
        ]
        scores = [[0.0] * len(texts) for texts in places]
        results = list(map_in_threads(self._run, [[trees[k] for k in batch] for batch in batches]))
        for batch, found in zip(batches, map(iter, results), strict=True):
            for number in batch:
                scores[number] = [sum(islice(found, len(steps))) for steps in trees[number].steps]
        return scores

    def _encode(self, text: str) -> list[int]:
        return self._tokenizer.encode(text)[:_LONGEST_TEXT]

    def _run(self, trees: Sequence[Tree]) -> list[float]:
        embedded = [
            self._model.tensor("token_embd.weight", np.array(tree.tokens)) for tree in trees
        ]
        inputs = pack(trees) | {"embedded": np.stack(list(map(rotated, embedded)))}
        return self._session.run(None, inputs)[0].tolist()


def _read_layers(model: Model, start: StartToken) -> list[Layer]:
    """The start token passes through them. Few are held as floats at a time."""
    layers: list[Layer] = []
    numbers = range(model.facts["llama.block_count"])
    for first in numbers[::MOST_THREADS]:
        floats = list(map_in_threads(partial(read_layer, model), numbers[first:][:MOST_THREADS]))
        layers += map_in_threads(FloatLayer.quantised, floats)
        for layer in floats:
            start.advance(layer)
    return layers


def _read_sizes(model: Model) -> Sizes:
    facts = model.facts
    if (architecture := facts.get("general.architecture")) != "llama":
        raise model.unsupported(f"its architecture is {architecture!r:.40}, not 'llama'")
    if odd := [name for name in model.names() if not _WEIGHTS.fullmatch(name)]:
        raise model.unsupported(f"it has the tensor {odd[0]!r:.60}")
    sizes = Sizes(
        facts["llama.embedding_length"],
        facts["llama.attention.head_count"],
        facts.get("llama.attention.head_count_kv", facts["llama.attention.head_count"]),
        facts.get("llama.rope.freq_base", 10_000),
        facts["llama.attention.layer_norm_rms_epsilon"],
        # The kernel for positions wants as many as a tree may have tokens.
        longest=8 * _LONGEST_TEXT,
    )
    if sizes.head % BLOCK or facts["llama.feed_forward_length"] % BLOCK:
        raise model.unsupported(f"its heads and layers are not multiples of {BLOCK} wide")
    return sizes
