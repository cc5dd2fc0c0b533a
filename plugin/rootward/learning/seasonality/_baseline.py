"""The seasonal baselines of a snapshot's KPIs: their expected values if nothing were wrong."""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rootward.learning.seasonality._profile import SLOT, Seasonality
from rootward.model import MAX_VALUE, Kpi, Snapshot, Values

# Time shifts to allow: steps and rate windows blur an edge, and daily patterns vary in timing.
_SHIFTS = SLOT * np.arange(-2.0, 3.0)[:, np.newaxis]
_UNSHIFTED = len(_SHIFTS) // 2
_LOOKBACK = 600.0
_FEWEST_NORMAL_SAMPLES = 10
_MOST_GAIN = 10.0
# A baseline may fit normal samples this much worse than a flat line, plus this share of the level.
_MISFIT, _MISFIT_FLOOR = 1.5, 0.03


def seasonal_baselines(
    snapshot: Snapshot, seasonalities: Mapping[Kpi, Seasonality]
) -> dict[Kpi, Values]:
    """Omits a KPI that did not follow its seasonality before the incident, as on a holiday."""
    if not len(snapshot.times):
        return {}
    normal, moments = _normal_part(snapshot), snapshot.times + _SHIFTS
    baselines = {}
    for kpi, values in snapshot.series.items():
        if not (
            seasonality := seasonalities.get(kpi) or seasonalities.get(_proxy_kpi(kpi, snapshot))
        ):
            continue
        observed = np.where(np.abs(values) < np.float64(MAX_VALUE), values, np.nan)
        shifted = seasonality.at(moments)
        if kpi not in seasonalities:
            if not (share := _gain(observed[normal], shifted[_UNSHIFTED, normal])):
                continue
            shifted *= share
        if (found := _baseline(observed, shifted, normal)) is not None:
            baselines[kpi] = found
    return baselines


def _proxy_kpi(kpi: Kpi, snapshot: Snapshot) -> Kpi:
    """The service's KPI that stands in for a call or percentile, which the history lacks."""
    signal = snapshot.signal(kpi.signal)
    return Kpi(
        kpi.service, (signal.mechanism or signal.role) if signal.is_percentile else kpi.signal
    )


def _gain(observed: Values, expected: Values) -> float:
    """The median ratio of observed to expected values; 0 if they cannot be compared."""
    comparable = (observed > 0) & (expected > 0)
    return _median(observed[comparable] / expected[comparable])


def _normal_part(snapshot: Snapshot) -> slice:
    """The samples before the incident may have begun, and at least the first half."""
    starts = (each.fired_at - (each.lookback or _LOOKBACK) for each in snapshot.symptoms)
    before = int(np.searchsorted(snapshot.times, min(starts, default=-np.inf)))
    return slice(max(before, len(snapshot.times) // 2))


def _baseline(observed: Values, shifted: Values, normal: slice) -> Values | None:
    """The value nearest to today's among the time-shifted profiles; None if they fit badly."""
    unshifted = shifted[_UNSHIFTED]
    # Divide out the day's level, or a busy day would look like a shift in time.
    gain = _gain(observed[normal], unshifted[normal]) or 1.0
    gain = min(max(gain, 1 / _MOST_GAIN), _MOST_GAIN)
    today = np.where(np.isnan(observed), unshifted, observed / gain)
    baseline: Values = np.clip(_running_median(today), shifted.min(axis=0), shifted.max(axis=0))

    seen = ~np.isnan(observed[normal])
    before, expected = today[normal][seen], baseline[normal][seen]
    if len(before) < _FEWEST_NORMAL_SAMPLES:
        return baseline
    allowed = _MISFIT * _mean_deviation(before) + _MISFIT_FLOOR * abs(_median(before))
    return baseline if _mean_deviation(before - expected) <= allowed else None


def _running_median(values: Values) -> Values:
    """Smooths noise and, unlike a mean, leaves an edge where it is."""
    padded = values[np.clip(np.arange(-2, len(values) + 2), 0, len(values) - 1)]
    return np.sort(sliding_window_view(padded, 5), axis=1)[:, 2]


def _mean_deviation(values: Values) -> float:
    return float(np.abs(values - _median(values)).mean())


def _median(values: Values) -> float:
    middle = len(values) // 2
    return float(np.partition(values, middle)[middle]) if len(values) else 0.0
