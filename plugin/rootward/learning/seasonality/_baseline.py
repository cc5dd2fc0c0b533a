"""What KPIs with a rhythm would read at a snapshot's times, if nothing were wrong."""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rootward.learning.seasonality._profile import SLOT, Rhythm
from rootward.model import Kpi, Snapshot, Values, family, is_percentile

# The history's steps and rate windows blur an edge, and no morning is punctual.
_LEEWAY = SLOT * np.arange(-2.0, 3.0)[:, np.newaxis]
_PUNCTUAL = len(_LEEWAY) // 2
_LOOKBACK = 600.0
_FEWEST_CALM_SAMPLES = 10
_MOST_GAIN = 10.0
# A rhythm may fit the calm part this much worse than a flat line, plus this share of the level.
_MISFIT, _MISFIT_FLOOR = 1.5, 0.03


def usual_values(snapshot: Snapshot, rhythms: Mapping[Kpi, Rhythm]) -> dict[Kpi, Values]:
    """Leaves out a KPI that was not following its rhythm before the trouble, as on a holiday."""
    if not len(snapshot.times):
        return {}
    calm, moments = _calm_part(snapshot), snapshot.times + _LEEWAY
    usual = {}
    for kpi, values in snapshot.series.items():
        if not (rhythm := rhythms.get(kpi) or rhythms.get(_relative(kpi))):
            continue
        observed = np.where(np.abs(values) < np.float64(1e100), values, np.nan)
        nearby = rhythm.at(moments)
        if kpi not in rhythms:
            if not (share := _gain(observed[calm], nearby[_PUNCTUAL, calm])):
                continue
            nearby *= share
        if (found := _usual(observed, nearby, calm)) is not None:
            usual[kpi] = found
    return usual


def _relative(kpi: Kpi) -> Kpi:
    """The history has no calls and no percentiles, so these follow their service's own signal."""
    return Kpi(kpi.service, family(kpi.signal) if is_percentile(kpi.signal) else kpi.signal)


def _gain(observed: Values, expected: Values) -> float:
    """How many times the expected values were observed; 0 if they cannot be compared."""
    comparable = (observed > 0) & (expected > 0)
    return _median(observed[comparable] / expected[comparable])


def _calm_part(snapshot: Snapshot) -> slice:
    """The samples before the trouble may have begun, and at least the first half."""
    starts = (each.fired_at - (each.lookback or _LOOKBACK) for each in snapshot.symptoms)
    before = int(np.searchsorted(snapshot.times, min(starts, default=-np.inf)))
    return slice(max(before, len(snapshot.times) // 2))


def _usual(observed: Values, nearby: Values, calm: slice) -> Values | None:
    """Of what the KPI usually reads a little earlier or later, the value closest to today's."""
    punctual = nearby[_PUNCTUAL]
    # A busy day is not an early one.
    gain = _gain(observed[calm], punctual[calm]) or 1.0
    gain = min(max(gain, 1 / _MOST_GAIN), _MOST_GAIN)
    today = np.where(np.isnan(observed), punctual, observed / gain)
    usual: Values = np.clip(_running_median(today), nearby.min(axis=0), nearby.max(axis=0))

    seen = ~np.isnan(observed[calm])
    before, expected = today[calm][seen], usual[calm][seen]
    if len(before) < _FEWEST_CALM_SAMPLES:
        return usual
    allowed = _MISFIT * _scatter(before) + _MISFIT_FLOOR * abs(_median(before))
    return usual if _scatter(before - expected) <= allowed else None


def _running_median(values: Values) -> Values:
    """Calms noise and, unlike a mean, leaves an edge where it is."""
    padded = values[np.clip(np.arange(-2, len(values) + 2), 0, len(values) - 1)]
    return np.sort(sliding_window_view(padded, 5), axis=1)[:, 2]


def _scatter(values: Values) -> float:
    return float(np.abs(values - _median(values)).mean())


def _median(values: Values) -> float:
    middle = len(values) // 2
    return float(np.partition(values, middle)[middle]) if len(values) else 0.0
