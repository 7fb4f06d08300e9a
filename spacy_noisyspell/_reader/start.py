"""Reads the token that starts every text, once and in floats.

Most heads rest their attention on it, and its activations are far larger than any other token's.
Rounding them would cause most of the error of integer products.
"""

import numpy as np

from .weights import FloatLayer, Sizes, rotated


class StartToken:
    def __init__(self, sizes: Sizes, embedded: np.ndarray) -> None:
        self._sizes = sizes
        self.state = rotated(embedded)
        self.queries_keys_values: list[np.ndarray] = []  # in each layer passed

    def advance(self, layer: FloatLayer) -> None:
        sizes = self._sizes
        joined = layer.queries_keys_values @ self._normalised()
        self.queries_keys_values.append(joined)
        # It sees only itself, so attention gives back its own values.
        values = joined[-sizes.n_key_heads * sizes.head :].reshape(-1, sizes.head)
        attended = values.repeat(sizes.n_heads // sizes.n_key_heads, axis=0).ravel()
        self.state = self.state + layer.attended @ rotated(attended)
        gates, values = np.split(layer.gates_values @ self._normalised(), 2)
        self.state = self.state + layer.mixed @ (gates * (1 + np.tanh(gates / 2)) / 2 * values)

    def _normalised(self) -> np.ndarray:
        return rotated(self.state) / np.sqrt(np.square(self.state).mean() + self._sizes.epsilon)
