"""Each series beside the course that its own history predicts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rootward.diagnosis._signals import Family, family
from rootward.methods.sac_dtw import kalman_residuals
from rootward.model import Kpi, Values

# A move of less than a twentieth of the level is noise, however steady the series was before.
_SPREAD_FLOOR = 0.05


@dataclass(frozen=True, eq=False)
class Course:
    """`rise` is the log ratio of `values` to `expected`, and `spread` is its usual size."""

    values: Values
    expected: Values
    rise: Values
    spread: Values

    def means(self, span: slice) -> tuple[float, float]:
        """The expected and the observed mean over the samples that exist; NaN when none does."""
        seen = ~np.isnan(self.rise[span])
        if not seen.any():
            return np.nan, np.nan
        return float(self.expected[span][seen].mean()), float(self.values[span][seen].mean())


def follow(series: Mapping[Kpi, Values], watch_from: int) -> dict[Kpi, Course]:
    """Learn each series up to `watch_from`. Those with too little to learn from are left out."""
    if not series:
        return {}
    values = np.array([_cleaned(kpi, samples, watch_from) for kpi, samples in series.items()])
    offsets = np.array([[_offset(row, watch_from)] for row in values])
    logs = np.log(values + offsets)
    residuals = kalman_residuals(
        logs,
        floor=_SPREAD_FLOOR,
        forecast_from=watch_from,
        # What has lasted longer than any fault that could matter here is how things now are.
        patience=max(10, values.shape[1] - watch_from),
    )
    expected = np.maximum(np.exp(residuals.expected) - offsets, 0)
    expected[expected < 1e-6 * offsets] = 0  # Rounding must not turn "none" into "a few".
    rises = logs - residuals.expected
    return {
        kpi: Course(values[row], expected[row], rises[row], residuals.spread[row])
        for row, kpi in enumerate(series)
        if not np.isnan(residuals.expected[row, -1])
    }


def _cleaned(kpi: Kpi, samples: Values, watch_from: int) -> Values:
    values = np.where(np.abs(samples) < 1e150, samples, np.nan)
    kind = family(kpi.signal)
    if kind is Family.ERRORS and np.isnan(values[:watch_from]).all() and np.any(values > 0):
        values[:watch_from] = 0  # A failure counter is often born with the first failure.
    negative = values < 0
    if kind is Family.OTHER and negative.any():
        return values - 2 * values[negative].min()  # A gauge whose zero means nothing.
    values[negative] = np.nan  # A rate taken across a counter's reset.
    return values


def _offset(values: Values, watch_from: int) -> float:
    """What to add before the logarithm. It scales with the series, so that units cannot matter."""
    history = np.sort(values[:watch_from][~np.isnan(values[:watch_from])])
    if len(history) and history[len(history) // 10] > 0:
        return 0.02 * float(history[len(history) // 2])
    # Zero is a usual value here, so ratios say little: measure against the highest one instead.
    return 0.1 * float(np.fmax.reduce(values, initial=0)) or 1.0
