"""From standardised residuals to ordered states: 0 normal, 1 warning, 2 anomalous."""

from math import log

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rootward.methods._arrays import Floats
from rootward.methods._jit import kernel

# One row for each state that is left. Anomalies are rare, and last about ten samples.
_TRANSITIONS = (
    (0.998, 0.001, 0.001),
    (0.05, 0.9, 0.05),
    (0.05, 0.05, 0.9),
)
_WARNING_SCORE = 2.5
_ANOMALOUS_SCORE = 4.0
_CERTAIN_SCORE = 10.0  # clipping here changes no state, and keeps infinities out of the sums
_EITHER_SIGN = log(2)  # an abnormal state splits its mass between rises and falls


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
    return _viterbi(rows, -np.log(_TRANSITIONS)).reshape(values.shape)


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
