"""From standardised residuals to ordered states: 0 normal, 1 warning, 2 anomalous."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

# One row for each state that is left. Anomalies are rare, and last about ten samples.
_TRANSITIONS = (
    (0.998, 0.001, 0.001),
    (0.05, 0.9, 0.05),
    (0.05, 0.05, 0.9),
)
_WARNING_SCORE = 2.5
_ANOMALOUS_SCORE = 4.0
_CERTAIN_SCORE = 10.0  # clipping here changes no state, and keeps infinities out of the sums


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
    by_time = values.reshape(-1, values.shape[-1]).T
    return np.ascontiguousarray(_viterbi(by_time).T).reshape(values.shape)


def _surprise(scores: NDArray[np.float64]) -> NDArray[np.float64]:
    """Negative log-likelihoods up to a constant, with the state as a new second axis."""
    size = np.minimum(np.abs(scores), _CERTAIN_SCORE)
    either_sign = np.log(2)  # an abnormal state splits its mass between rises and falls
    normal = size**2 / 2
    warning = (size - _WARNING_SCORE) ** 2 / 2 + either_sign
    anomalous = np.minimum(size - _ANOMALOUS_SCORE, 0) ** 2 / 2 + either_sign
    surprise: NDArray[np.float64] = np.stack([normal, warning, anomalous], axis=1)
    surprise[np.isnan(surprise)] = 0  # a missing sample favours no state
    return surprise


def _viterbi(scores: NDArray[np.float64]) -> NDArray[np.int8]:
    """Decode all series at once. Time is the first axis, and the state before it is normal."""
    moves = -np.log(_TRANSITIONS)[:, :, np.newaxis]
    costs = _surprise(scores)  # becomes the cost of the best path to each state
    costs[0] += moves[0]
    for time in range(1, len(costs)):
        costs[time] += (costs[time - 1, :, np.newaxis] + moves).min(axis=0)

    states = np.empty(scores.shape, dtype=np.int8)
    states[-1] = costs[-1].argmin(axis=0)
    for time in range(len(costs) - 2, -1, -1):
        states[time] = (costs[time] + moves[:, states[time + 1], 0]).argmin(axis=0)
    return states
