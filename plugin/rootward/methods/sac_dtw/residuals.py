"""From series to standardised residuals, and on to states: 0 normal, 1 warning, 2 anomalous."""

import warnings
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rootward.methods import Floats
from rootward.methods.kernels import kernel

_GATE = 3.0
_MIN_SAMPLES = 4
# Process noise of level and slope, as shares of the measurement noise; the stiffest model first.
PROCESS_NOISES = np.array([[4e-4, 0.0], [1e-2, 0.0], [1e-1, 0.0], [1e-2, 2e-4]])
# A more flexible model also follows faults, so it must predict clearly better to be chosen.
_FLEXIBILITY_PENALTY = 1.15
# Differences over several lags, because a rate's window makes neighbouring samples alike.
_NOISE_LAGS = 5
# Quantiles of |a - b| for independent standard normal a and b.
_DIFFERENCE_AT_25_PERCENT = 0.4506
_DIFFERENCE_AT_70_PERCENT = 1.4657

# One row for each state that is left. Anomalies are rare, and last about ten samples.
TRANSITIONS = (
    (0.998, 0.001, 0.001),
    (0.05, 0.9, 0.05),
    (0.05, 0.05, 0.9),
)
_WARNING_SCORE = 2.5
_ANOMALOUS_SCORE = 4.0
_CERTAIN_SCORE = 10.0  # clipping here changes no state, and keeps infinities out of the sums
_EITHER_SIGN = log(2)  # an abnormal state splits its mass between rises and falls


class Residuals(NamedTuple):
    """Arrays shaped like the input, with `scores = (series - expected) / spread`."""

    scores: Floats
    expected: Floats
    spread: Floats


def kalman_residuals(
    series: ArrayLike,
    *,
    period: int | None = None,
    floor: ArrayLike = 0.0,
    forecast_from: int | None = None,
    patience: int | None = None,
) -> Residuals:
    """Standardised residuals of a local linear trend model (equations 6 to 10).

    The paper smooths, which leaks an anomaly into the samples before it. This filter instead
    stops learning while a sample is more than three spreads off, so the onset stays sharp.

    Args:
        series: One series a row. NaN and infinities are missing samples, and score NaN; so does
            every sample of a row with fewer than four to learn from.
        period: Length of a season in samples. Its median shape is part of what is expected.
        floor: The least spread, for all rows or for each. It keeps a nearly constant series from
            scoring high on noise.
        forecast_from: Learn nothing from this sample on, so that even a slow drift stands out.
        patience: Accept a new level as normal once this many samples in a row have settled on it.
    """
    values = np.array(series, dtype=np.float64, ndmin=2)
    if values.ndim != 2:
        raise ValueError(f"series must have one series a row, not {values.ndim} dimensions")
    if period is not None and period < 2:
        raise ValueError(f"period must be at least 2 samples, not {period}")
    if patience is not None and patience < 2:
        raise ValueError(f"patience must be at least 2 samples, not {patience}")
    values[~np.isfinite(values)] = np.nan
    length = values.shape[1]
    learn_until = length if forecast_from is None else min(max(forecast_from, 0), length)

    season = _season(values, period, learn_until) if period else 0.0
    floors = np.broadcast_to(np.asarray(floor, dtype=np.float64), len(values)).copy()
    # In place, since a large fleet's table takes tens of megabytes.
    values -= season
    expected, spread = _filter_rows(values, floors, learn_until, patience or length + 1)
    values -= expected
    values /= spread
    expected += season
    shape = np.shape(series)
    return Residuals(values.reshape(shape), expected.reshape(shape), spread.reshape(shape))


def threshold_states(
    scores: ArrayLike, thresholds: tuple[float, float] = (2.0, 3.0)
) -> NDArray[np.int8]:
    """Count the thresholds that each |score| exceeds (Chakraborty et al. 2019, section III-B).

    NaN is normal. Each sample is judged alone, so noise flickers: use `hmm_states` for onsets.
    """
    warning, anomalous = thresholds
    if not 0 <= warning <= anomalous:
        raise ValueError(f"thresholds must satisfy 0 <= warning <= anomalous, not {thresholds}")
    size = np.abs(np.asarray(scores, dtype=np.float64))
    return np.add(size > warning, size > anomalous, dtype=np.int8)


def hmm_states(scores: ArrayLike) -> NDArray[np.int8]:
    """Return the likeliest states of a hidden Markov model (Chakraborty et al., section III-B).

    Time runs along the last axis. The model is fixed, not fitted, since scores are standardised
    already, so a row of any length will do. Its states are sticky: a lone score up to 3.8 stays
    normal, and a dip does not split a run. NaN is no observation: a run bridges a short gap, but
    never starts in one.
    """
    values = np.asarray(scores, dtype=np.float64)
    if values.ndim == 0:
        raise ValueError("scores must be a series, or an array with one series a row")
    if values.size == 0:
        return np.zeros(values.shape, dtype=np.int8)
    rows = np.ascontiguousarray(values.reshape(-1, values.shape[-1]))
    return _viterbi(rows, -np.log(TRANSITIONS)).reshape(values.shape)


def _season(values: Floats, period: int, learn_until: int) -> Floats:
    """Each sample's median over the *other* cycles, so that an anomaly never explains itself."""
    rows, length = values.shape
    cycles = -(-length // period)
    folded = np.full((rows, cycles * period), np.nan)
    folded[:, :learn_until] = values[:, :learn_until]
    by_cycle = folded.reshape(rows, cycles, period)
    shapes = np.empty_like(by_cycle)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # A phase that no other cycle has seen.
        for cycle in range(cycles):
            shapes[:, cycle] = np.nanmedian(np.delete(by_cycle, cycle, axis=1), axis=1)
        shapes -= np.nanmedian(folded, axis=1)[:, None, None]
    return np.nan_to_num(shapes.reshape(rows, -1)[:, :length])


@kernel
def _filter_rows(
    values: Floats, floors: Floats, learn_until: int, patience: int
) -> tuple[Floats, Floats]:
    expected = np.full(values.shape, np.nan)
    spread = np.full(values.shape, np.nan)
    for row in range(len(values)):
        history = values[row, :learn_until]
        seen = history[~np.isnan(history)]
        if len(seen) < _MIN_SAMPLES:
            continue
        start = _quantile(seen[:15], 0.5)
        # Even without a floor, a constant series needs some spread to divide by.
        floor = max(floors[row], 1e-9 * abs(start), 1e-150)
        noise = max(_rough_noise(seen), floor)
        outputs = expected[row], spread[row]

        least_loss, chosen, chosen_noise = np.inf, 0, noise
        for model in range(len(PROCESS_NOISES)):
            filter_series(
                history, start, noise, PROCESS_NOISES[model], learn_until, patience, *outputs
            )
            loss, stretch = _misfit(history, noise, *outputs)
            if loss * _FLEXIBILITY_PENALTY < least_loss:
                least_loss, chosen, chosen_noise = loss, model, max(noise * stretch, floor)
        filter_series(
            values[row],
            start,
            chosen_noise,
            PROCESS_NOISES[chosen],
            learn_until,
            patience,
            *outputs,
        )
    return expected, spread


@kernel
def filter_series(
    values: Floats,
    level: float,
    noise: float,
    model: Floats,
    learn_until: int,
    patience: int,
    expected: Floats,
    spread: Floats,
) -> None:
    """Filter one series. Variances are in units of the measurement noise's."""
    slope = covariance = 0.0
    level_variance, slope_variance = 0.2, 10 * model[1]
    former_level = np.nan
    rejected = np.empty(len(values))
    streak = 0
    for t in range(len(values)):
        level += slope
        level_variance += 2 * covariance + slope_variance + model[0]
        covariance += slope_variance
        slope_variance += model[1]
        variance = level_variance + 1
        expected[t], spread[t] = level, noise * np.sqrt(variance)
        if t >= learn_until or np.isnan(values[t]):
            continue

        innovation, gate = values[t] - level, _GATE * spread[t]
        if abs(innovation) <= gate:
            streak = 0
            level += level_variance / variance * innovation
            slope += covariance / variance * innovation
            slope_variance -= covariance * covariance / variance
            covariance /= variance
            level_variance /= variance
        elif abs(values[t] - former_level) <= gate:
            # What passed for a new level was a long fault, and it is over.
            level, former_level, streak = former_level, np.nan, 0
            expected[t] = level
        else:
            rejected[streak] = values[t]
            streak += 1
            if streak >= patience and _has_settled(rejected[streak - patience : streak], gate):
                former_level, level = level, _quantile(rejected[streak - patience : streak], 0.5)
                slope, streak = 0.0, 0


@kernel
def _has_settled(values: Floats, gate: float) -> bool:
    half = len(values) // 2
    return abs(_quantile(values[:half], 0.5) - _quantile(values[half:], 0.5)) < gate / 2


@kernel
def _rough_noise(seen: Floats) -> float:
    """A spread that trends, level shifts and earlier faults hardly inflate."""
    lags = min(_NOISE_LAGS, len(seen) - 1)
    differences = np.empty(lags * len(seen))
    count = 0
    for lag in range(1, lags + 1):
        for t in range(lag, len(seen)):
            differences[count] = abs(seen[t] - seen[t - lag])
            count += 1
    calm = _quantile(differences[:count], 0.25) / _DIFFERENCE_AT_25_PERCENT
    # A series that rests on one value between frequent jumps is noisy, not calm.
    jumpy = _quantile(differences[: len(seen) - 1], 0.7) / _DIFFERENCE_AT_70_PERCENT
    return max(calm, jumpy)


@kernel
def _misfit(history: Floats, noise: float, expected: Floats, spread: Floats) -> tuple[float, float]:
    """The clipped squared error of the predictions, and the spread of the plausible scores."""
    loss = squares = 0.0
    plausible = 0
    for t in range(len(history)):
        if not np.isnan(history[t]):
            error = abs(history[t] - expected[t])
            loss += min(error / noise, _GATE) ** 2
            if error <= _GATE * spread[t]:
                squares += (error / spread[t]) ** 2
                plausible += 1
    return loss, np.sqrt(squares / plausible) if plausible else 1.0


@kernel
def _quantile(values: Floats, share: float) -> float:
    """A sample, never a blend of two: between two levels lies nothing that was ever seen."""
    position = int(share * (len(values) - 1) + 0.5)
    return float(np.partition(values, position)[position])


@kernel
def _surprise(score: float, state: int) -> float:
    """The negative log-likelihood, up to a constant."""
    if np.isnan(score):
        return 0.0  # a missing sample favours no state
    size = min(abs(score), _CERTAIN_SCORE)
    if state == 0:
        return size**2 / 2
    miss = size - _WARNING_SCORE if state == 1 else min(size - _ANOMALOUS_SCORE, 0.0)
    return miss**2 / 2 + _EITHER_SIGN


@kernel
def _viterbi(scores: Floats, moves: Floats) -> NDArray[np.int8]:
    """The state before the first sample is normal."""
    states = np.empty(scores.shape, dtype=np.int8)
    length = scores.shape[1]
    came_from = np.zeros((length, 3), dtype=np.int8)
    costs = np.empty((length + 1, 3))  # of the best path to each state, after so many samples
    costs[0, 0], costs[0, 1], costs[0, 2] = 0.0, np.inf, np.inf
    for row in range(len(scores)):
        for time in range(length):
            for state in range(3):
                best, least = 0, costs[time, 0] + moves[0, state]
                for before in range(1, 3):
                    cost = costs[time, before] + moves[before, state]
                    if cost < least:
                        best, least = before, cost
                came_from[time, state] = best
                costs[time + 1, state] = least + _surprise(scores[row, time], state)
        last = int(costs[length].argmin())
        for time in range(length - 1, -1, -1):
            states[row, time] = last
            last = came_from[time, last]
    return states
