"""One step of training: the loss on a batch, and the update of the weights."""

from typing import Any

import torch
from torch import Tensor
from torch.nn import functional

from ..._kernels.network import REACH
from .batches import Batch
from .model import Inputs, Network, add_rows

BATCH_SIZE = 1024  # small enough for the processor's cache
BATCHES_PER_STEP = 8

_RIVAL_WEIGHT = 4.0
_NORMALISING = 0.05  # keeps the softmax's sum near one, so that a fit means something alone
_MATRIX_RATE = 0.01
_VECTOR_RATE = 0.012
_OTHER_RATE = 0.002
_LEAST_GRADIENT = 3e-5  # Adam's epsilon: so large that rare words keep most of their start


class Optimiser:
    """Muon for the layers' matrices, and Adam for the rest."""

    def __init__(self, network: Network) -> None:
        self._network = network
        layers = [*network.gates.parameters(), *network.mixers.parameters()]
        others = [p for p in layers if p.ndim == 1] + [*network.query.parameters()]
        groups = [
            {"params": [network.vectors], "lr": _VECTOR_RATE, "weight_decay": 0.003},
            {"params": [network.biases], "lr": _VECTOR_RATE / 2, "weight_decay": 0},
            {"params": others, "lr": _OTHER_RATE, "weight_decay": 0},
        ]
        self._optimisers = [
            torch.optim.Muon([p for p in layers if p.ndim == 2], _MATRIX_RATE, weight_decay=0.03),
            torch.optim.AdamW(groups, betas=(0.9, 0.99), eps=_LEAST_GRADIENT, fused=True),
        ]
        self._rates = [group["lr"] for group in self._groups()]
        # Twice as fast where the processor has the instructions, and far slower where it has not.
        self._halved = torch.cpu._is_avx512_bf16_supported()
        self._vector_gradients = torch.zeros_like(network.vectors)
        self._bias_gradients = torch.zeros_like(network.biases)

    def learn(self, batch: Batch) -> tuple[float, float]:
        """Add a batch's gradients. Returns the loss against noise, and that against rivals."""
        network = self._network
        windows, noise, noise_odds, rivals, rival_odds, weights = map(torch.from_numpy, batch)
        own = torch.cat([windows[:, REACH, None], rivals], dim=1)
        rows, reader = torch.cat([own.ravel(), noise]), Inputs(windows)
        with torch.no_grad():
            inputs = reader.gather(network.vectors)
            vectors, biases = network.vectors.index_select(0, rows), network.biases[rows]
        for leaf in (inputs, vectors, biases):
            leaf.requires_grad_()
        own_vectors, noise_vectors = vectors.split([own.numel(), len(noise)])
        own_biases, noise_biases = biases.split([own.numel(), len(noise)])
        with torch.autocast("cpu", torch.bfloat16, enabled=self._halved):
            queries = network(inputs)
            noise_fits = queries @ noise_vectors.T
        fits = (own_vectors.view(*own.shape, -1) * queries.float()[:, None]).sum(dim=2)
        fits = fits + own_biases.view(own.shape)
        # A sampled softmax, with each word weighed by how often it is drawn.
        target = fits[:, 0] + noise_odds[own[:, 0]]
        noise_fits = noise_fits.float() + (noise_biases + noise_odds[noise])
        log_sum = torch.logaddexp(target, _log_sum(noise_fits))
        noise_loss = (log_sum - target).mean()
        drift = (log_sum - torch.tensor(len(noise) + 1.0).log()).square().mean()
        rival_losses = functional.softplus(fits[:, 1:] - fits[:, :1] + rival_odds)
        rival_loss = (rival_losses.sum(dim=1) * weights).mean()
        (noise_loss + _NORMALISING * drift + _RIVAL_WEIGHT * rival_loss).backward()
        assert inputs.grad is not None and vectors.grad is not None and biases.grad is not None
        reader.scatter(inputs.grad, self._vector_gradients)
        add_rows(self._vector_gradients, rows, vectors.grad)
        add_rows(self._bias_gradients, rows, biases.grad)
        return noise_loss.item(), rival_loss.item()

    def step(self, pace: float) -> None:
        """Apply the gradients so far, at this share of the full learning rates."""
        self._network.vectors.grad = self._vector_gradients
        self._network.biases.grad = self._bias_gradients
        for group, rate in zip(self._groups(), self._rates, strict=True):
            group["lr"] = rate * pace
        for optimiser in self._optimisers:
            optimiser.step()
            optimiser.zero_grad(set_to_none=False)

    def state(self) -> list[dict[str, Any]]:
        return [optimiser.state_dict() for optimiser in self._optimisers]

    def restore(self, states: list[dict[str, Any]]) -> None:
        for optimiser, state in zip(self._optimisers, states, strict=True):
            optimiser.load_state_dict(state)

    def _groups(self) -> list[dict[str, Any]]:
        return [group for optimiser in self._optimisers for group in optimiser.param_groups]


def _log_sum(values: Tensor) -> Tensor:
    """`logsumexp` of each row, by way of the much faster `log_softmax`."""
    return values[:, 0] - functional.log_softmax(values, dim=1)[:, 0]
