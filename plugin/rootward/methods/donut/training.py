"""Training in torch, on the modified evidence lower bound."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import numpy.typing as npt
from numpy.lib.stride_tricks import sliding_window_view

from rootward.methods.donut.model import (
    LEAST_DEVIATION,
    Model,
    as_input,
    layer_sizes,
    mean_and_spread,
    one_series,
)

if TYPE_CHECKING:
    from torch import Tensor

_LEARNING_RATE = 3e-3
_WEIGHT_DECAY = 1e-3
_LONGEST_GRADIENT = 10.0


@dataclass(frozen=True)
class Training:
    """The networks' sizes, and how long they learn: `steps` batches of `batch` windows.

    `injected` is the share of samples that are made to go missing in each batch.
    """

    window: int = 120
    hidden: int = 100
    latent: int = 5
    steps: int = 2000
    batch: int = 128
    injected: float = 0.01
    seed: int = 0

    def __post_init__(self) -> None:
        if min(self.window, self.hidden, self.latent, self.steps, self.batch) < 1:
            raise ValueError("window, hidden, latent, steps and batch must be at least 1.")
        if not 0 <= self.injected < 1:
            raise ValueError(f"injected is {self.injected}, but must be at least 0 and below 1.")


def train(series: npt.ArrayLike, training: Training | None = None) -> Model:
    """Learn what windows of this series look like. Set samples known to be anomalous to NaN."""
    training = training or Training()
    values = one_series(series)
    if (count := np.count_nonzero(~np.isnan(values))) < 2 * training.window:
        raise ValueError(
            f"The series has {count} samples, and a window of {training.window} needs at least"
            f" {2 * training.window}. Give more history, or a shorter window."
        )
    try:
        import torch
    except ImportError as error:
        raise ImportError("Training Donut needs torch: pip install 'rootward[learn]'.") from error

    mean, spread = mean_and_spread(values)
    windows = sliding_window_view(as_input((values - mean) / spread), training.window)
    random = np.random.default_rng(training.seed)
    weights = {
        name: torch.tensor(_initial(*size, random), requires_grad=True)
        for name, size in layer_sizes(training.window, training.hidden, training.latent).items()
    }
    optimiser = torch.optim.Adam(weights.values(), _LEARNING_RATE, weight_decay=_WEIGHT_DECAY)
    for step in range(training.steps):
        batch = windows[random.integers(len(windows), size=training.batch)]
        seen = ~np.isnan(batch) & (random.random(batch.shape) >= training.injected)
        noise = random.standard_normal((training.batch, training.latent), np.float32)
        inputs = (np.where(seen, batch, np.float32(0)), seen.astype(np.float32), noise)
        optimiser.zero_grad()
        (-modified_elbo(weights, *map(torch.from_numpy, inputs)).mean()).backward()
        torch.nn.utils.clip_grad_norm_(weights.values(), _LONGEST_GRADIENT)
        optimiser.param_groups[0]["lr"] = _LEARNING_RATE * (1 - step / training.steps)
        optimiser.step()
    return Model({name: matrix.detach().numpy() for name, matrix in weights.items()})


def modified_elbo(
    weights: "dict[str, Tensor]", windows: "Tensor", seen: "Tensor", noise: "Tensor"
) -> "Tensor":
    """Missing samples are not reconstructed, and the prior counts for the share that was seen."""
    code_mean, code_deviation = _normal(weights, "encoder", windows)
    codes = code_mean + code_deviation * noise
    mean, deviation = _normal(weights, "decoder", codes)
    likelihood = (seen * (_log_density((windows - mean) / deviation) - deviation.log())).sum(1)
    prior = seen.mean(1) * _log_density(codes).sum(1)
    posterior = (_log_density(noise) - code_deviation.log()).sum(1)
    return likelihood + prior - posterior


def _normal(
    weights: "dict[str, Tensor]", network: str, inputs: "Tensor"
) -> "tuple[Tensor, Tensor]":
    from torch.nn.functional import softplus

    def layer(name: str, values: "Tensor") -> "Tensor":
        matrix = weights[f"{network}.{name}"]
        return matrix[-1].addmm(values, matrix[:-1])

    hidden = layer("second", layer("first", inputs).relu()).relu()
    return layer("mean", hidden), softplus(layer("deviation", hidden)) + LEAST_DEVIATION


def _log_density(standard: "Tensor") -> "Tensor":
    return -0.5 * (standard.square() + math.log(2 * math.pi))


def _initial(inputs: int, outputs: int, random: np.random.Generator) -> npt.NDArray[np.float32]:
    return (random.uniform(-1, 1, (inputs + 1, outputs)) / math.sqrt(inputs)).astype(np.float32)
