"""Each series beside the course that its own history predicts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from rootward.methods.sac_dtw import kalman_residuals
from rootward.model import Family, Kpi, Values, family

# A move of less than a twentieth of the level is noise, however steady the series was before.
_SPREAD_FLOOR = 0.05
# One blip then scores under three: it takes more than that to be an anomaly.
_BLIP_FLOOR = 0.25
_LEAST_BLIPS = 3
# An error ratio that even a strict objective tolerates.
_FEW_ERRORS = 0.001


@dataclass(frozen=True, eq=False)
class Course:
    """`rise` is the log ratio of `values` to `expected`, and `spread` is its usual size."""

    values: Values
    expected: Values
    rise: Values
    spread: Values
    offset: float  # Added before the logarithm.
    unit: float  # What the snapshot's values were divided by.

    def normal_range(self, sample: int) -> tuple[float, float]:
        """Three spreads either way, in the snapshot's units."""
        factors = np.exp(np.array([-3, 3]) * min(self.spread[sample], 10))
        bounds = np.maximum((self.expected[sample] + self.offset) * factors - self.offset, 0)
        return float(bounds[0] * self.unit), float(bounds[1] * self.unit)

    def means(self, span: slice) -> tuple[float, float]:
        """The expected and the observed mean over the samples that exist; NaN when none does."""
        seen = ~np.isnan(self.rise[span])
        if not (count := int(np.count_nonzero(seen))):
            return np.nan, np.nan
        expected, observed = self.expected[span][seen].sum(), self.values[span][seen].sum()
        return float(expected) / count, float(observed) / count


def follow(
    series: Mapping[Kpi, Values], watch_from: int, usual: Mapping[Kpi, Values]
) -> dict[Kpi, Course]:
    """Learn each series up to `watch_from`. Those with too little to learn from are left out."""
    if not series:
        return {}
    loads = {kpi: series[load] for kpi, load in traffic_beside(series).items()}
    values = np.array([_cleaned(k, v, loads.get(k), watch_from) for k, v in series.items()])
    is_errors = np.array([family(kpi.signal) is Family.ERRORS for kpi in series])
    signals = np.array([kpi.signal for kpi in series])
    units = np.ones(len(values))
    for signal in set(signals[is_errors]):
        units[signals == signal] = _whole(values[signals == signal])
    values /= units[:, np.newaxis]
    offsets, floors = np.array([*map(_scale, values, is_errors, repeat(watch_from))]).T
    offsets = offsets[:, np.newaxis]
    logs = np.log(values + offsets)
    forecast, spread = _forecast(logs, floors, watch_from)
    if daily := [row for row, kpi in enumerate(series) if kpi in usual]:
        days = np.array([usual[kpi] for kpi in series if kpi in usual]) / units[daily, np.newaxis]
        rhythm = np.log(np.maximum(days, 0) + offsets[daily])
        beside, narrower = _forecast(logs[daily] - rhythm, floors[daily], watch_from)
        # No day is quite like the others, so all between the usual course and a flat one is normal.
        bounds = [bound(forecast[daily], beside + rhythm) for bound in (np.fmin, np.fmax)]
        forecast[daily] = np.fmin(np.fmax(logs[daily], bounds[0]), bounds[1])
        spread[daily] = np.fmin(spread[daily], narrower)
    # In place, since a large fleet's table takes tens of megabytes.
    rises = np.subtract(logs, forecast, out=logs)
    expected = np.exp(forecast, out=forecast)
    expected -= offsets
    expected[expected < 1e-6 * offsets] = 0  # Rounding must not turn "none" into "a few".
    return {
        kpi: Course(
            values[row], expected[row], rises[row], spread[row], offsets[row, 0], units[row]
        )
        for row, kpi in enumerate(series)
        if not np.isnan(spread[row, -1])
    }


def traffic_beside(kpis: Collection[Kpi]) -> dict[Kpi, Kpi]:
    """For each KPI, the one that counts the requests of the same service or call."""
    counts = sorted((k for k in kpis if family(k.signal) is Family.TRAFFIC), key=_plainest_last)
    found = {(kpi.service, kpi.caller): kpi for kpi in counts}
    return {kpi: load for kpi in kpis if (load := found.get((kpi.service, kpi.caller)))}


def _plainest_last(kpi: Kpi) -> tuple[int, str]:
    """A longer name, such as `traffic_v2`, is likely to count only a part."""
    return -len(kpi.signal), kpi.signal


def _forecast(logs: Values, floors: Values, watch_from: int) -> tuple[Values, Values]:
    # What has lasted longer than any fault that could matter here is how things now are.
    patience = max(10, logs.shape[1] - watch_from)
    residuals = kalman_residuals(logs, floor=floors, forecast_from=watch_from, patience=patience)
    return residuals.expected, residuals.spread


def mean(values: Values) -> float:
    """Of the finite values; NaN, without a warning, when there is none."""
    finite = values[np.isfinite(values)]
    return float(finite.sum() / len(finite)) if len(finite) else np.nan


def _cleaned(kpi: Kpi, raw: Values, traffic: Values | None, watch_from: int) -> Values:
    values = np.where(np.abs(raw) < 1e100, raw, np.nan)
    kind = family(kpi.signal)
    if kind is Family.ERRORS and traffic is not None and np.isnan(values[:watch_from]).all():
        values[np.isnan(values) & (traffic > 0)] = 0  # The counter is born with the first failure.
    negative = values < 0
    if kind is Family.OTHER and negative.any():
        return np.asarray(values - 2 * values[negative].min())  # Its zero means nothing.
    values[negative] = np.nan  # A rate taken across a counter's reset.
    return values


def _whole(errors: Values) -> float:
    """The value at which every request fails: errors may come as percentages or as counts."""
    highest = float(np.fmax.reduce(errors, axis=None, initial=0))
    return 1.0 if highest <= 1.5 else max(highest, 100.0)


def _scale(values: Values, is_errors: bool, watch_from: int) -> tuple[float, float]:
    """What to add before the logarithm, and the least spread after it. Units cannot matter."""
    history = np.sort(values[:watch_from])
    history = history[~np.isnan(history)]
    least = _FEW_ERRORS if is_errors else 0.0
    if len(history) and history[len(history) // 10] > 0:
        return max(0.02 * history[len(history) // 2], least), _SPREAD_FLOOR
    # Zero is a usual value here, so ratios say little. Measure in blips of the usual height.
    blips = history[history > 0]
    height = blips[len(blips) // 2] if len(blips) >= _LEAST_BLIPS else 0
    return max(height, least or 0.1 * np.fmax.reduce(values, initial=0)) or 1.0, _BLIP_FLOOR
