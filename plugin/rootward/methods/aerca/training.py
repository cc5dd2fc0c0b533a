"""The paper's autoencoder in torch, trained until the held-out runs no longer gain."""

from dataclasses import replace

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from rootward.methods import Floats
from rootward.methods.aerca.model import Encoder, Samples

_HIDDEN = 50
# The weights of the losses, beside a weight of one for the encoder's fit.
_RECONSTRUCTION = 0.5
_INDEPENDENCE = 0.5
_SPARSITY = 0.1
_SMOOTHNESS = 0.01

Runs = npt.NDArray[np.intp]

_RUNS_PER_UPDATE = 4
_RUNS_PER_CHECK = 32
_UPDATES_PER_CHECK = 100
_RATE = 3e-3
_GAIN = 0.002
# Each check without a gain halves the rate, and this many in a row end the training.
_PATIENCE = 3


def train(
    start: Encoder, samples: Samples, runs: Runs, held_out: Runs, max_updates: int, seed: int
) -> Encoder:
    """The encoder that did best on `held_out`. A run is a row of consecutive time steps."""
    rng = np.random.default_rng(seed)
    network = Autoencoder(start, torch.Generator().manual_seed(seed))
    optimiser = torch.optim.Adam(network.parameters, _RATE, fused=True)
    values, known = tensor(samples.values), tensor(samples.known.astype(np.float64))
    checked = rng.permutation(held_out)[:_RUNS_PER_CHECK]

    def losses(batch: Runs) -> tuple[torch.Tensor, torch.Tensor]:
        steps = batch[:, :1] + np.arange(-2 * samples.lags, batch.shape[1])
        return network.losses(values[steps], known[steps])

    best, least, failures = start, np.inf, 0
    for update in range(max_updates + 1):
        if update % _UPDATES_PER_CHECK == 0 or update == max_updates:
            with torch.no_grad():
                loss = float(losses(checked)[0])
            failures = 0 if loss < least - _GAIN else failures + 1
            if loss < least:
                best, least = network.export(), loss
            if failures == _PATIENCE:
                break
            if failures:
                optimiser.param_groups[0]["lr"] /= 2
        optimiser.zero_grad()
        encoding, decoding = losses(rng.choice(runs, _RUNS_PER_UPDATE))
        (encoding + decoding).backward()
        optimiser.step()
    return best


class Autoencoder:
    def __init__(self, start: Encoder, generator: torch.Generator) -> None:
        self._start = start
        self._lags = len(start.linear)
        self._bias = tensor(start.bias)
        self._encoder = _Coefficients(start.linear, generator)
        self._from_exogenous = _Coefficients(start.linear, generator)
        self._from_earlier = _Coefficients(0 * start.linear, generator)
        parts = (self._encoder, self._from_exogenous, self._from_earlier)
        self.parameters = [self._bias, *(p for part in parts for p in (part.linear, *part.layers))]
        for parameter in self.parameters:
            parameter.requires_grad_()

    def encode(self, runs: Tensor) -> tuple[Tensor, Tensor]:
        """Equation 6: the exogenous variables of all but each run's first lags, and a penalty."""
        effect, penalty = self._encoder(self._past(runs))
        return runs[:, self._lags :] - effect - self._bias, penalty

    def losses(self, runs: Tensor, known: Tensor) -> tuple[Tensor, Tensor]:
        """Equation 10, for each series on average: the encoder's part, and the decoder's."""
        lags = self._lags
        exogenous, penalty = self.encode(runs)
        exogenous = exogenous * known[:, lags:]
        latest, known = exogenous[:, lags:], known[:, 2 * lags :]
        count = known.sum(dim=(0, 1)).clamp(min=1)
        variance = latest.square().sum(dim=(0, 1)) / count + 1e-4
        # The Gaussian likelihood, in which a series counts as far as it has samples.
        fit = (variance.log() * known.mean(dim=(0, 1))).mean()
        dependence = _dependence(latest.flatten(0, 1) / (variance * count).sqrt())

        # Equation 9.
        recent, recent_penalty = self._from_exogenous(self._past(exogenous))
        earlier, earlier_penalty = self._from_earlier(self._past(runs[:, :-lags]))
        error = (recent + earlier + self._bias + latest - runs[:, 2 * lags :]) * known
        return (
            fit + _INDEPENDENCE * dependence + penalty,
            _RECONSTRUCTION * error.square().mean() + recent_penalty + earlier_penalty,
        )

    def export(self) -> Encoder:
        return replace(
            self._start,
            linear=_array(self._encoder.linear),
            bias=_array(self._bias),
            layers=tuple(map(_array, self._encoder.layers)),
        )

    def _past(self, runs: Tensor) -> Tensor:
        return torch.stack([runs[:, self._lags - lag : -lag] for lag in range(1, self._lags + 1)])


class _Coefficients:
    """The paper's ω: for each lag, a network from a state to the matrix that multiplies it."""

    def __init__(self, linear: Floats, generator: torch.Generator) -> None:
        lags, size, _ = linear.shape
        self.linear = tensor(linear)
        first = torch.randn(lags, size + 1, _HIDDEN, generator=generator)
        # Each unit starts as a hinge on one series. From mixtures, sharp bends are slow to learn.
        first[:, :-1] = first[:, :-1].sign() * (
            torch.arange(size)[:, None] == torch.arange(_HIDDEN) % size
        )
        second = torch.randn(lags, _HIDDEN + 1, _HIDDEN, generator=generator) / _HIDDEN**0.5
        # With a last layer of zeros, training starts from the linear model.
        self.layers = [first, second, torch.zeros(lags, _HIDDEN + 1, size * size)]

    def __call__(self, past: Tensor) -> tuple[Tensor, Tensor]:
        """From states by lag, run, time and series: their summed effect, and the penalty."""
        lags, runs, _, size = past.shape
        hidden = past.flatten(1, 2)
        for layer in self.layers:
            output = torch.baddbmm(layer[:, -1:], hidden, layer[:, :-1])
            hidden = output if layer is self.layers[-1] else output.relu()
        matrices = output.tanh().view(*past.shape, size) + self.linear[:, None, None]
        effect = torch.einsum("krtij,krtj->rti", matrices, past)
        # A quarter of the runs estimates the penalties well, and they cost more than all the rest.
        some = matrices[:, : max(runs // 4, 1)]
        sparsity = (some.abs() + some.square()).mean() / 2
        smoothness = some.diff(dim=2).square().mean()
        return effect, lags * size * (_SPARSITY * sparsity + _SMOOTHNESS * smoothness)


def _dependence(exogenous: Tensor) -> Tensor:
    """Equation 7 for variables of unit length, of which only the log-determinant remains.

    Halving the correlations keeps it finite, and makes it never pay to add noise to variables
    that truly move together.
    """
    size = exogenous.shape[1]
    return -torch.logdet((exogenous.T @ exogenous).fill_diagonal_(2) / 2) / size


def tensor(values: Floats) -> Tensor:
    return torch.tensor(values, dtype=torch.float32)


def _array(values: Tensor) -> Floats:
    array: Floats = values.detach().double().numpy()
    return array
