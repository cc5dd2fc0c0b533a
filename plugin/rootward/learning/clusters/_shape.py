"""The shape of a cluster's centroid: its kind, and its similarity to another."""

from dataclasses import dataclass

import numpy as np

from rootward.model import Values

_NAMED_PERIODS = {"hourly": 3600, "daily": 86_400, "weekly": 604_800}
_REPEATS = 0.6
_TRENDS = 0.85
_SPIKY_SKEW = 2.0


@dataclass(frozen=True, eq=False)
class Shape:
    """A standardised baseline, with `step` seconds between its values."""

    values: Values
    step: float

    def similarity(self, other: "Shape") -> float:
        """The best correlation over any long overlap.

        Two runs see different windows. Shape-based distance would count the part that does not
        overlap against them, and a daily shape seen half a day later would look new.
        """
        step = max(self.step, other.step)
        first, second = self._at(step), other._at(step)
        shorter, longer = sorted((len(first), len(second)))
        correlations, overlaps = _sliding_correlation(first, second)
        return float(correlations[overlaps >= max(0.45 * shorter, longer / 5, 8)].max(initial=0))

    def kind(self, raw: Values) -> str:
        """A word for this shape. `raw` is the series behind it, whose spikes are not smoothed."""
        period = self._period()
        named = [name for name, p in _NAMED_PERIODS.items() if abs(period - p) <= 0.1 * p]
        trend = np.corrcoef(self.values, np.arange(len(self.values)))[0, 1]
        if _is_spiky(raw, repeats=period > 0):
            return "spiky"
        if named:
            return named[0]
        if abs(trend) >= _TRENDS:
            return "rising" if trend > 0 else "falling"
        return "periodic" if period else "irregular"

    def _at(self, step: float) -> Values:
        times = self.step * np.arange(len(self.values))
        values: Values = np.interp(np.arange(0, times[-1] + step / 2, step), times, self.values)
        return values

    def _period(self) -> float:
        """Seconds to the first clear peak of autocorrelation, or 0."""
        length = len(self.values)
        correlations = _sliding_correlation(self.values, self.values)[0][length - 1 :]
        correlations = correlations[: int(0.6 * length)]
        if not len(correlations):
            return 0.0
        # A period needs a trough before its peak.
        rebound = correlations - np.minimum.accumulate(correlations)
        peaks = (rebound >= _REPEATS / 2) & (correlations >= _REPEATS)
        if not peaks.any():
            return 0.0
        start = int(peaks.argmax())
        width = int(np.append(peaks[start:], False).argmin())
        return self.step * (start + int(correlations[start : start + width].argmax()))


def _is_spiky(raw: Values, repeats: bool) -> bool:
    """Whether short bursts make the shape, and not one anomaly on top of it."""
    known = raw[np.isfinite(raw)]
    clipped = np.clip(known, *np.quantile(known, (0.01, 0.99) if repeats else (0.05, 0.95)))
    centred = clipped - clipped.mean()
    if not centred.any():
        return True
    centred /= np.abs(centred).max()
    return bool(abs(np.mean(centred**3)) >= _SPIKY_SKEW * np.mean(centred**2) ** 1.5)


def _sliding_correlation(first: Values, second: Values) -> tuple[Values, Values]:
    """Pearson's correlation over the overlap, and the overlap's length, at every shift."""
    length = len(first) + len(second) - 1
    size = 1 << length.bit_length()
    ones, xs, xxs = np.fft.rfft([np.ones(len(first)), first, first**2], size)
    units, ys, yys = np.fft.rfft(np.flip([np.ones(len(second)), second, second**2], 1), size)
    products = [ones * units, xs * units, xxs * units, ones * ys, ones * yys, xs * ys]
    n, x, xx, y, yy, xy = np.fft.irfft(products, size)[:, :length]
    # The floor keeps a nearly flat stretch of a standardised shape from matching anything.
    variances = np.maximum(xx - x * x / n, 0.1 * n) * np.maximum(yy - y * y / n, 0.1 * n)
    return (xy - x * y / n) / np.sqrt(variances), n.round()
