"""Fits a model to normal series: the VAR in closed form, and AERCA starting from it."""

from dataclasses import replace

import numpy as np
import numpy.typing as npt

from rootward.methods import Floats, Mask, spot
from rootward.methods.aerca.model import Encoder, Model, Samples, as_rows, moments

# Per sample. The last is as good as no influence between series at all.
PENALTIES = np.logspace(-4, 3, 15)
# Counting each degree of freedom for more than one keeps short series from fitting their noise.
_CAUTION = 1.4

_FEWEST_STEPS = 10
# Training takes runs of this many steps, and holds every fifth out.
_RUN = 32
_FOLDS = 5
# The threshold of a series that never varied, which has no tail to fit.
_LOWEST_THRESHOLD = 3.0


def fit_var(
    normal: npt.ArrayLike, *, lags: int = 1, risk: float = 1e-3, floor: float = 0.0
) -> Model:
    """A linear model in closed form: quick, and without torch.

    It looks `lags` steps back. A normal sample passes its threshold with probability `risk`.
    `floor` is the least standard deviation of an exogenous variable, in the series' own unit.
    """
    samples, centre, scale = _standardise(normal, lags, floor)
    encoder, residuals = _regress(samples, samples.known)
    return _calibrate(encoder, samples, residuals, centre, scale, risk, floor)


def fit_aerca(
    normal: npt.ArrayLike,
    *,
    lags: int = 1,
    risk: float = 1e-3,
    floor: float = 0.0,
    max_updates: int = 2000,
    seed: int = 0,
) -> Model:
    """The paper's model, whose coefficients depend on the state. See `fit_var` for the settings.

    It starts from the linear model, and stops once held-out steps no longer gain, or after
    `max_updates`. Time and memory grow with the square of the number of series.
    """
    from rootward.methods.aerca.training import train

    samples, centre, scale = _standardise(normal, lags, floor)
    starts = np.arange(2 * lags, len(samples.values) - _RUN + 1, _RUN)
    runs = starts[:, None] + np.arange(_RUN)
    runs = runs[samples.known[runs].any(axis=(1, 2))]
    if len(runs) < _FOLDS:
        raise ValueError(f"AERCA needs {_FOLDS * _RUN + 2 * lags} steps or more. Use fit_var.")
    is_held = np.arange(len(runs)) % _FOLDS == _FOLDS // 2
    held = np.isin(np.arange(len(samples.values)), runs[is_held])[:, None]

    start, _ = _regress(samples, samples.known & ~held)
    encoder = train(start, samples, runs[~is_held], runs[is_held], max_updates, seed)
    steps = held[:, 0]
    errors = samples.values[steps] - encoder.predict(samples.past[:, steps])
    residuals = np.where(samples.known[steps], errors, np.nan)
    return _calibrate(encoder, samples, residuals, centre, scale, risk, floor)


def _standardise(normal: npt.ArrayLike, lags: int, floor: float) -> tuple[Samples, Floats, Floats]:
    if lags < 1 or not floor >= 0:
        raise ValueError("lags must be at least 1, and floor must not be negative.")
    rows = as_rows(normal)
    centre, deviation = moments(rows.T, np.isfinite(rows.T))
    # Rounding gives a constant series a deviation, which must not be blown up into a signal.
    scale = np.maximum(deviation, np.maximum(floor, 1e-6 * np.abs(centre)))
    scale[scale == 0] = 1
    samples = Samples.of(rows, centre, scale, lags)
    if samples.known.any(axis=1).sum() < _FEWEST_STEPS:
        raise ValueError(f"A model needs {_FEWEST_STEPS + lags} steps with samples, or more.")
    return samples, centre, scale


def _calibrate(
    encoder: Encoder,
    samples: Samples,
    residuals: Floats,
    centre: Floats,
    scale: Floats,
    risk: float,
    floor: float,
) -> Model:
    """Measure the exogenous variables on `residuals`, which the encoder was not fitted to."""
    mean, deviation = moments(residuals, ~np.isnan(residuals))
    spread = np.maximum(deviation, np.maximum(floor / scale, 1e-6))
    spread[np.isnan(residuals).all(axis=0)] = 1
    sizes = np.abs((residuals - mean) / spread).T
    return Model(
        replace(encoder, bias=encoder.bias + mean),
        centre,
        scale,
        spread,
        thresholds=np.fmax(spot.threshold(sizes, risk=risk), _LOWEST_THRESHOLD),
        strengths=encoder.strengths(samples.past[:, samples.known.any(axis=1)]),
    )


def _regress(samples: Samples, known: Mask) -> tuple[Encoder, Floats]:
    """Fit the `known` samples. Also returns their residuals, as if each had been left out."""
    steps = known.any(axis=1)
    values, past, known = samples.values[steps], samples.past[:, steps], known[steps]
    lags, count, size = past.shape

    own = _autoregress(values, past, known)
    rest = np.where(known, values - np.einsum("ik,kti->ti", own, past), 0)
    inputs = past.transpose(1, 0, 2).reshape(count, -1)
    input_means, rest_means = inputs.mean(axis=0), rest.sum(axis=0) / known.sum(axis=0).clip(1)
    weights, errors = ridge(inputs - input_means, np.where(known, rest - rest_means, 0))

    linear = weights.reshape(lags, size, size).mT + own.T[:, :, None] * np.eye(size)
    residuals = np.full(samples.values.shape, np.nan)
    residuals[steps] = np.where(known, errors, np.nan)
    bias = rest_means - input_means @ weights
    return Encoder(linear, bias, samples.values.min(axis=0), samples.values.max(axis=0)), residuals


def _autoregress(values: Floats, past: Floats, known: Mask) -> Floats:
    own = (past * known).transpose(2, 0, 1)
    weights = np.linalg.solve(own @ own.mT + np.eye(len(past)), own @ values.T[:, :, None])
    return np.asarray(weights[:, :, 0])


def ridge(inputs: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """Weights and leave-one-out errors, at each target's best penalty by generalised validation."""
    count = len(inputs)
    energies, directions = np.linalg.eigh(inputs.T @ inputs)
    energies = energies.clip(0)
    components = inputs @ directions
    overlaps = components.T @ targets

    gains = 1 / (energies + count * PENALTIES[:, None])
    explained = (gains * (2 - gains * energies)) @ np.square(overlaps)
    freedom = np.maximum(1 - _CAUTION * (gains @ energies + 1) / count, 1e-9)
    unexplained = np.maximum(np.square(targets).sum(axis=0) - explained, 1e-9)
    gains = gains[(unexplained / np.square(freedom)[:, None]).argmin(axis=0)].T

    leverage = np.square(components) @ gains + 1 / count
    weights = gains * overlaps
    return directions @ weights, (targets - components @ weights) / (1 - leverage)
