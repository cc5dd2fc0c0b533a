"""A vector autoregression, shrunk towards one in which each series follows only its own past."""

import numpy as np

from rootward.methods._arrays import Floats, Mask
from rootward.methods.aerca._model import Encoder
from rootward.methods.aerca._samples import Samples

# Per sample. The last is as good as no influence between series at all.
_PENALTIES = np.logspace(-4, 3, 15)
# Counting each degree of freedom for more than one keeps short series from fitting their noise.
_CAUTION = 1.4


def regress(samples: Samples, known: Mask) -> tuple[Encoder, Floats]:
    """Fit the `known` samples. Also returns their residuals, as if each had been left out."""
    steps = known.any(axis=1)
    values, past, known = samples.values[steps], samples.past[:, steps], known[steps]
    lags, count, size = past.shape

    own = _autoregress(values, past, known)
    rest = np.where(known, values - np.einsum("ik,kti->ti", own, past), 0)
    inputs = past.transpose(1, 0, 2).reshape(count, -1)
    input_means, rest_means = inputs.mean(axis=0), rest.sum(axis=0) / known.sum(axis=0).clip(1)
    weights, errors = _ridge(inputs - input_means, np.where(known, rest - rest_means, 0))

    linear = weights.reshape(lags, size, size).mT + own.T[:, :, None] * np.eye(size)
    residuals = np.full(samples.values.shape, np.nan)
    residuals[steps] = np.where(known, errors, np.nan)
    bias = rest_means - input_means @ weights
    return Encoder(linear, bias, samples.values.min(axis=0), samples.values.max(axis=0)), residuals


def _autoregress(values: Floats, past: Floats, known: Mask) -> Floats:
    own = (past * known).transpose(2, 0, 1)
    weights = np.linalg.solve(own @ own.mT + np.eye(len(past)), own @ values.T[:, :, None])
    return np.asarray(weights[:, :, 0])


def _ridge(inputs: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """Weights and leave-one-out errors, at each target's best penalty by generalised validation."""
    count = len(inputs)
    energies, directions = np.linalg.eigh(inputs.T @ inputs)
    energies = energies.clip(0)
    components = inputs @ directions
    overlaps = components.T @ targets

    gains = 1 / (energies + count * _PENALTIES[:, None])
    explained = (gains * (2 - gains * energies)) @ np.square(overlaps)
    freedom = np.maximum(1 - _CAUTION * (gains @ energies + 1) / count, 1e-9)
    unexplained = np.maximum(np.square(targets).sum(axis=0) - explained, 1e-9)
    gains = gains[(unexplained / np.square(freedom)[:, None]).argmin(axis=0)].T

    leverage = np.square(components) @ gains + 1 / count
    weights = gains * overlaps
    return directions @ weights, (targets - components @ weights) / (1 - leverage)
