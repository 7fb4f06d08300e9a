"""Prepares a Llama model's matrices for integer products.

A few channels of its activations are far larger than the rest, and would leave those no bits. So
vectors are rotated in blocks by a Hadamard matrix, which spreads them, and the weights undo it
(Ashkboos et al., 2024, QuaRot). The residual stream stays rotated throughout, at no cost.
"""

from typing import NamedTuple

import numpy as np

from .model import Model

BLOCK = 64
_LARGEST_WEIGHT = 63  # of 7 bits: with 8, processors that lack VNNI overflow their 16-bit sums
_ROWS_AT_ONCE = 4096


class Sizes(NamedTuple):
    width: int
    n_heads: int
    n_key_heads: int
    rope_base: float
    epsilon: float
    longest: int  # positions

    @property
    def head(self) -> int:
        return self.width // self.n_heads


class Matrix(NamedTuple):
    values: np.ndarray  # int8, with a column for each output
    scales: np.ndarray


class Layer(NamedTuple):
    queries_keys_values: Matrix
    attended: Matrix
    gates_values: Matrix
    mixed: Matrix


class FloatLayer(NamedTuple):
    """With a row for each output, and for inputs that are not rotated."""

    queries_keys_values: np.ndarray
    attended: np.ndarray
    gates_values: np.ndarray
    mixed: np.ndarray

    def quantised(self) -> Layer:
        return Layer(*map(_quantised, self))


def _hadamard() -> np.ndarray:
    matrix = np.ones((1, 1))
    while len(matrix) < BLOCK:
        matrix = np.block([[matrix, matrix], [matrix, -matrix]]) / 2**0.5
    return matrix.astype(np.float32)


ROTATION = _hadamard()  # it is symmetric, and its own inverse


def rotated(rows: np.ndarray) -> np.ndarray:
    return (rows.reshape(-1, BLOCK) @ ROTATION).reshape(rows.shape)


def read_layer(model: Model, number: int) -> FloatLayer:
    def read(name: str) -> np.ndarray:
        return model.tensor(f"blk.{number}.{name}.weight")

    attention = [read("attn_q"), read("attn_k"), _outputs_rotated(read("attn_v"))]
    return FloatLayer(
        np.concatenate(attention) * read("attn_norm"),
        _outputs_rotated(read("attn_output")),
        np.concatenate([read("ffn_gate"), read("ffn_up")]) * read("ffn_norm"),
        _outputs_rotated(read("ffn_down")),
    )


def read_output(model: Model, n_tokens: int) -> Matrix:
    """Less the mean token, which all share and a softmax ignores."""
    name = "output.weight" if "output.weight" in model else "token_embd.weight"
    gains = model.tensor("output_norm.weight")
    mean = model.tensor(name, slice(None, None, 16)).mean(axis=0)
    blocks = [
        _quantised((model.tensor(name, slice(start, start + _ROWS_AT_ONCE)) - mean) * gains)
        for start in range(0, n_tokens, _ROWS_AT_ONCE)
    ]
    return Matrix(np.hstack([b.values for b in blocks]), np.hstack([b.scales for b in blocks]))


def _outputs_rotated(matrix: np.ndarray) -> np.ndarray:
    return (ROTATION @ matrix.reshape(-1, BLOCK, matrix.shape[1])).reshape(matrix.shape)


def _quantised(matrix: np.ndarray) -> Matrix:
    """For rotated inputs."""
    matrix = rotated(matrix)
    scales = np.maximum(np.maximum(matrix.max(axis=1), -matrix.min(axis=1)), 1e-12)
    if not np.isfinite(scales).all():
        raise ValueError("the weights are not numbers")
    scales /= _LARGEST_WEIGHT
    matrix /= scales[:, None]
    return Matrix(np.ascontiguousarray(np.rint(matrix, out=matrix).astype(np.int8).T), scales)
