"""SPOT: a threshold that normal values pass with a chosen small probability, without labels.

After Siffer, Fouque, Termier and Largouet, "Anomaly Detection in Streams with Extreme Value
Theory" (KDD 2017). `threshold` fits the tail of normal values once; `stream` keeps fitting it as
values arrive. Both look at the upper tail, and a value is anomalous when it is strictly above its
threshold: pass magnitudes to watch both tails. NaN or an infinity is a missing sample.
"""

import numpy as np
import numpy.typing as npt

from rootward.methods import Floats

_FEWEST_PEAKS = 10
# A few peaks say little of a tail's shape, so an exponential tail gets this many peaks' votes.
_PRIOR_PEAKS = 10
_SHAPES = (-0.5, 0.9)


def threshold(normal: npt.ArrayLike, *, risk: float = 1e-4, level: float = 0.98) -> Floats:
    """For each series along the last axis, the value that it passes with probability `risk`.

    The tail is fitted to the values above the `level` quantile: at least ten, or half of a series
    shorter than twenty. A constant series gets its value, and one without samples gets NaN, which
    nothing exceeds. The result has one axis fewer than `normal`.
    """
    return _extrapolate(*_peaks(normal, risk, level), risk)


def stream(
    normal: npt.ArrayLike, values: npt.ArrayLike, *, risk: float = 1e-4, level: float = 0.98
) -> Floats:
    """The threshold in force as each of one series' `values` arrives (algorithm 1).

    It starts as `threshold(normal)`. Each later peak refits the tail, unless it is anomalous.
    """
    values = np.asarray(values, dtype=np.float64)
    anchor, excesses, count = _peaks(normal, risk, level)
    if values.ndim != 1 or anchor.ndim:
        raise ValueError("stream follows one series: normal and values must have one axis each.")
    current = _extrapolate(anchor, excesses, count, risk)
    thresholds = np.full(len(values), current)
    is_sample = np.isfinite(values)
    seen, anomalies = count + np.cumsum(is_sample), 0
    for at in np.flatnonzero(is_sample & (values > anchor)):
        if values[at] > current:
            anomalies += 1
        else:
            excesses = np.sort(np.append(excesses, values[at] - anchor))[::-1]
            current = _extrapolate(anchor, excesses, seen[at] - anomalies, risk)
            thresholds[at + 1 :] = current
    return thresholds


def _peaks(normal: npt.ArrayLike, risk: float, level: float) -> tuple[Floats, Floats, Floats]:
    """Where each tail starts, the excesses over that (falling, then zeros), and the samples."""
    if not (0 < risk < 1 and 0 < level < 1):
        raise ValueError("risk and level are probabilities: above 0 and below 1.")
    rows = np.asarray(normal, dtype=np.float64)
    if not rows.ndim:
        raise ValueError("normal must be a series of values, or rows of them.")
    is_sample = np.isfinite(rows)
    count = is_sample.sum(axis=-1, keepdims=True)
    # The extra column gives even an empty series a first element.
    falling = np.full((*rows.shape[:-1], rows.shape[-1] + 1), np.nan)
    np.negative(rows, out=falling[..., :-1], where=is_sample)
    falling.sort(axis=-1)
    wanted = np.maximum(((1 - level) * count).astype(int), np.minimum(_FEWEST_PEAKS, count // 2))
    anchor = -np.take_along_axis(falling, wanted, axis=-1)
    excesses = np.fmax(-falling[..., : wanted.max(initial=0)] - anchor, 0)
    return anchor[..., 0], excesses, count[..., 0].astype(np.float64)


def _extrapolate(anchor: Floats, excesses: Floats, count: Floats, risk: float) -> Floats:
    """Equation 1, with probability-weighted moments (Hosking and Wallis, 1987) for the fit.

    Unlike the paper's maximum likelihood, they always exist and need no search.
    """
    peaks = np.count_nonzero(excesses, axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = excesses.sum(axis=-1) / peaks
        weighted = excesses @ np.arange(excesses.shape[-1]) / (peaks * (peaks - 1))
        shape = np.where(peaks > 1, 2 - mean / np.maximum(mean - 2 * weighted, 0), 0)
        shape = np.clip(shape, *_SHAPES) * peaks / (peaks + _PRIOR_PEAKS)
        rarity = np.maximum(np.log(peaks / (risk * count)), 0)
        growth = np.where(shape == 0, rarity, np.expm1(shape * rarity) / shape)
        return np.where(peaks > 0, anchor + mean * (1 - shape) * growth, anchor)
