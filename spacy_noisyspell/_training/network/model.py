"""The network under PyTorch, and its quantised form. `_kernels/network.pyx` runs the same sums.

It is feed-forward, so one place costs one pass, however many candidates it has. Near words enter by
position, each with fewer of its vector's leading values; content words further off enter as one
sum. Gated residual layers make of these a query, and a word's fit is its vector times the query.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ..._kernels.network import (
    LAYER_SHAPES,
    REACH,
    TOPIC_DISTANCE,
    TOPIC_ROW,
    WIDTH,
    WIDTHS_BY_DISTANCE,
)

_LEVELS = 10  # of a stored word vector, to its root mean square: more would not compress
_USUAL_SIZE = 0.6  # that root mean square, which the stored form does not keep


class Network(nn.Module):
    def __init__(self, vectors: np.ndarray) -> None:
        super().__init__()
        self.vectors = nn.Parameter(torch.tensor(vectors, dtype=torch.float32))
        self.biases = nn.Parameter(torch.zeros(len(vectors)))
        *hidden, query = [shape[::-1] for shape in LAYER_SHAPES]
        self.gates = nn.ModuleList(nn.Linear(*sizes) for sizes in hidden[::2])
        self.mixers = nn.ModuleList(nn.Linear(*sizes, bias=False) for sizes in hidden[1::2])
        self.query = nn.Linear(*query)
        self.query.weight.data *= 0.1

    def forward(self, inputs: Tensor) -> Tensor:
        state = None
        for gate, mixer in zip(self.gates, self.mixers, strict=True):
            opened, value = gate(inputs).chunk(2, dim=1)
            change = mixer(functional.relu(opened) * value)
            state = change if state is None else state + change
            inputs = functional.rms_norm(state, state.shape[1:], eps=1e-6)
        return self.query(inputs)

    def fits(self, windows: np.ndarray) -> np.ndarray:
        """The fit of each window's middle word: about log P(word | context) / P(word)."""
        with torch.no_grad():
            rows = torch.from_numpy(windows.astype(np.int64))
            queries, words = self(Inputs(rows).gather(self.vectors)), rows[:, REACH]
            return ((queries * self.vectors[words]).sum(dim=1) + self.biases[words]).numpy()

    def quantised(self) -> dict[str, np.ndarray]:
        vectors = self.vectors.detach().numpy()
        step = np.sqrt((vectors**2).mean()) / _LEVELS
        layers, weights, scales, shifts = self._layers(), [], [], []
        for layer in layers:
            matrix = layer.weight.detach().numpy() * (step if layer is layers[0] else 1)
            shift = np.zeros(len(matrix)) if layer.bias is None else layer.bias.detach().numpy()
            scale = np.maximum(np.abs(matrix).max(axis=1), 1e-12) / 127
            weights.append(np.rint(matrix / scale[:, None]).ravel())
            scales.append(scale * (step if layer is self.query else 1))
            shifts.append(shift * (step if layer is self.query else 1))
        return {
            "vectors": np.rint(vectors / step).clip(-127, 127).astype(np.int8),
            "biases": self.biases.detach().numpy().copy(),
            "weights": np.concatenate(weights).astype(np.int8),
            "scales": np.concatenate(scales).astype(np.float32),
            "shifts": np.concatenate(shifts).astype(np.float32),
        }

    @classmethod
    def from_quantised(cls, arrays: Mapping[str, np.ndarray]) -> "Network":
        step = _USUAL_SIZE / _LEVELS
        network = cls(arrays["vectors"] * step)
        network.biases.data = torch.tensor(arrays["biases"])
        layers, weight, unit = network._layers(), 0, 0
        for layer in layers:
            n_outputs, n_inputs = layer.weight.shape
            units = slice(unit, unit + n_outputs)
            matrix = arrays["weights"][weight : weight + n_outputs * n_inputs].reshape(-1, n_inputs)
            matrix, shift = matrix * arrays["scales"][units, None], arrays["shifts"][units]
            meets_vectors = layer is layers[0] or layer is network.query
            layer.weight.data = torch.tensor(matrix / (step if meets_vectors else 1))
            if layer.bias is not None:
                layer.bias.data = torch.tensor(shift / (step if layer is network.query else 1))
            weight, unit = weight + matrix.size, units.stop
        return network

    def _layers(self) -> list[Any]:
        pairs = zip(self.gates, self.mixers, strict=True)
        return [*(layer for pair in pairs for layer in pair), self.query]


class Inputs:
    """Moves values between word vectors and inputs. Autograd would copy all the vectors."""

    def __init__(self, windows: Tensor) -> None:
        self._near = [
            (windows[:, REACH + side * distance], width)
            for side in (-1, 1)
            for distance, width in enumerate(WIDTHS_BY_DISTANCE, start=1)
        ]
        topical = windows >= TOPIC_ROW
        topical[:, REACH - TOPIC_DISTANCE + 1 : REACH + TOPIC_DISTANCE] = False
        counts = topical.sum(dim=1)
        self._topics, self._starts = windows[topical], counts.cumsum(0) - counts
        self._owners = torch.repeat_interleave(counts)
        self._scales = (counts[:, None] + 1.0).rsqrt()

    def gather(self, vectors: Tensor) -> Tensor:
        near = [vectors.index_select(0, rows)[:, :width] for rows, width in self._near]
        topic = functional.embedding_bag(self._topics, vectors, self._starts, mode="sum")
        return torch.cat([*near, topic * self._scales], dim=1)

    def scatter(self, gradients: Tensor, totals: Tensor) -> None:
        *near, topic = gradients.split([width for _, width in self._near] + [WIDTH], dim=1)
        for (rows, width), gradient in zip(self._near, near, strict=True):
            add_rows(totals, rows, functional.pad(gradient, (0, WIDTH - width)))
        add_rows(totals, self._topics, (topic * self._scales).index_select(0, self._owners))


def add_rows(totals: Tensor, rows: Tensor, values: Tensor) -> None:
    totals.index_add_(0, rows, values)
