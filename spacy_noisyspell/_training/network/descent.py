"""Runs the training steps, with a checkpoint to resume from."""

import math
from pathlib import Path

import numpy as np
import torch

from ..._files.atomic import replacing
from ..report import Report
from .batches import Batches
from .model import Network
from .optimising import BATCHES_PER_STEP, Optimiser

_WARM_UP = 40  # steps
_COOLING = 0.7  # the share of the steps over which the rates fall to nothing
_STEPS_PER_CHECKPOINT = 200


def fit_network(
    network: Network, batches: Batches, epochs: float, pace: float, checkpoint: Path, report: Report
) -> None:
    """`pace` is a share of the full learning rates. An interrupted run resumes."""
    optimiser, done, losses = Optimiser(network), 0, []
    if checkpoint.is_file():
        saved = torch.load(checkpoint, weights_only=True)
        network.load_state_dict(saved["network"])
        optimiser.restore(saved["optimiser"])
        done = saved["done"]
    n_steps = math.ceil(epochs * batches.per_epoch / BATCHES_PER_STEP)
    for step in report.track(range(done, n_steps), f"Training the network from step {done:,}"):
        for number in range(step * BATCHES_PER_STEP, (step + 1) * BATCHES_PER_STEP):
            losses.append(optimiser.learn(batches[number]))
        optimiser.step(pace * min((step + 1) / _WARM_UP, (1 - step / n_steps) / _COOLING, 1))
        if (step + 1) % _STEPS_PER_CHECKPOINT == 0 or step + 1 == n_steps:
            saved = {"network": network.state_dict(), "optimiser": optimiser.state()}
            with replacing(checkpoint) as file:
                torch.save(saved | {"done": step + 1}, file)
            noise, rivals = np.mean(losses, axis=0)
            report.say(f"Step {step + 1:,} of {n_steps:,}: losses {noise:.3f} and {rivals:.4f}")
            losses.clear()
