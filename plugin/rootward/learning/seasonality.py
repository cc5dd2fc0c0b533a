"""Learns each KPI's daily seasonality, and computes baselines from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import numpy.typing as npt
from numpy.lib.stride_tricks import sliding_window_view

from rootward.model import Kpi, Snapshot, Values
from rootward.model.snapshot import MAX_VALUE

DAY = 86_400
_SLOT = 300
SLOTS_A_DAY = DAY // _SLOT
_WEEK = 7 * DAY
_SLOTS_A_WEEK = 7 * SLOTS_A_DAY
# Weeks are counted from the epoch, a Thursday. Any time zone's weekend, be it from Friday or from
# Saturday, starts at one of these slots. The first wins a tie: Saturday at midnight, UTC.
_WEEKEND_STARTS = np.roll(np.arange(SLOTS_A_DAY // 4, 3 * SLOTS_A_DAY, 6), -84)
# With fewer, a fault on one day would pass for seasonality.
_FEWEST_WORKDAYS = 3
_SHORTEST_DAY = SLOTS_A_DAY // 4
_LONGEST_GAP = SLOTS_A_DAY // 24
# A diagnosis takes a move below this share of the level for noise anyway.
_LEAST_SWING = 0.05

# Time shifts to allow: steps and rate windows blur an edge, and daily patterns vary in timing.
_SHIFTS = _SLOT * np.arange(-2.0, 3.0)[:, np.newaxis]
_UNSHIFTED = len(_SHIFTS) // 2
_LOOKBACK = 600.0
_FEWEST_NORMAL_SAMPLES = 10
_MOST_GAIN = 10.0
# A baseline may fit normal samples this much worse than a flat line, plus this share of the level.
_MISFIT, _MISFIT_FLOOR = 1.5, 0.03


@dataclass(frozen=True, eq=False)
class Seasonality:
    """A week of two weekend days and then five workdays, which starts at the epoch time `start`.

    `days` has the weekend day and the workday, as shares of `scale`, with a value for each slot.
    """

    start: float
    scale: float
    days: npt.NDArray[np.float16]

    def at(self, times: Values) -> Values:
        week = np.repeat(self.days, (2, 5), axis=0).ravel()
        slots, between = np.divmod((times - self.start) % _WEEK / _SLOT, 1)
        before, after = (week.take(slots.astype(np.intp) + i, mode="wrap") for i in (0, 1))
        values: Values = self.scale * ((1 - between) * before + between * after)
        return values


@dataclass(frozen=True, eq=False)
class _DailyProfile:
    """One KPI's median weekend day and workday, with the range of its ordinary days."""

    first_slot: int
    typical: Values
    low: Values
    high: Values


def learn_seasonalities(
    series: Mapping[Kpi, Values], times: Values, clusters: Iterable[Iterable[Kpi]]
) -> dict[Kpi, Seasonality]:
    """The seasonality of each KPI that has one. A KPI without a cluster is treated as its own."""
    groups = [list(members) for members in clusters]
    clustered = {kpi for members in groups for kpi in members}
    groups += [[kpi] for kpi in series if kpi not in clustered]
    seasonalities: dict[Kpi, Seasonality] = {}
    for members in groups:
        profiles = {
            kpi: profile
            for kpi in members
            if (profile := _daily_profile(_week(series[kpi], times)))
        }
        if profiles:
            centroid = _centroid([profile.typical for profile in profiles.values()])
            seasonalities |= {
                kpi: _seasonality(profile, centroid) for kpi, profile in profiles.items()
            }
    return seasonalities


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


def _week(values: Values, times: Values) -> Values:
    """The last seven days, with each sample in its slot of the week. Long gaps stay NaN."""
    values = values.astype(np.float64)
    known = (np.abs(values) < MAX_VALUE) & (times > times[-1] - _WEEK)
    slots = np.rint(times[known] / _SLOT).astype(np.intp) % _SLOTS_A_WEEK
    counts = np.bincount(slots, minlength=_SLOTS_A_WEEK)
    seen = np.flatnonzero(counts)
    if not len(seen):
        return np.full(_SLOTS_A_WEEK, np.nan)
    means = np.bincount(slots, values[known])[seen] / counts[seen]
    every = np.arange(_SLOTS_A_WEEK)
    week: Values = np.interp(every, seen, means, period=_SLOTS_A_WEEK)
    gaps = np.diff(seen, append=seen[0] + _SLOTS_A_WEEK)[np.searchsorted(seen, every, "right") - 1]
    week[(gaps > _LONGEST_GAP) & (counts == 0)] = np.nan
    return week


def _daily_profile(week: Values) -> _DailyProfile | None:
    first_slot = _weekend_start(week)
    days = np.roll(week, -first_slot).reshape(7, SLOTS_A_DAY)
    weekend, workdays = days[:2], days[2:]
    counts = np.count_nonzero(~np.isnan(workdays), axis=0)
    # A latency has no samples at the hours without requests.
    hours = np.flatnonzero(counts > 1)
    if len(hours) < _SHORTEST_DAY or np.mean(counts[hours] >= _FEWEST_WORKDAYS) < 0.9:
        return None
    low, workday, high = (
        np.interp(np.arange(SLOTS_A_DAY), hours, quartile, period=SLOTS_A_DAY)
        for quartile in _quartiles(workdays[:, hours])
    )
    if not _repeats(workdays, workday):
        return None
    # The weekend differs only as far as both of its days agree, so one day's fault is left out.
    least, most = weekend.min(axis=0), weekend.max(axis=0)
    typical = np.array([np.clip(workday, least, most), workday])
    return _DailyProfile(first_slot, typical, np.array([least, low]), np.array([most, high]))


def _weekend_start(week: Values) -> int:
    """The first slot of the two consecutive days that deviate most alike from the others."""
    days = week.reshape(7, SLOTS_A_DAY)
    today = np.nan_to_num(days - _quartiles(days)[1]).ravel()
    tomorrow = np.roll(today, -SLOTS_A_DAY)
    agreed = np.where(today * tomorrow > 0, np.minimum(abs(today), abs(tomorrow)), 0)
    sums = np.concatenate(([0], np.cumsum(agreed)))
    return int(
        _WEEKEND_STARTS[np.argmax(sums[_WEEKEND_STARTS + SLOTS_A_DAY] - sums[_WEEKEND_STARTS])]
    )


def _repeats(days: Values, typical: Values) -> bool:
    """Whether the time of day explains more variance than the day-to-day noise."""
    swing = np.ptp(typical)
    if swing <= _LEAST_SWING * np.abs(typical).max():
        return False
    differences = np.array([a - b for a, b in combinations(days / swing, 2)])
    counts = np.count_nonzero(~np.isnan(differences), axis=1)
    # Capped, so that a few tall spikes do not outweigh the rest of the day.
    squares = np.nansum(np.minimum(differences**2, 1), axis=1)
    comparable = counts >= counts.max() / 2
    noise = np.median(squares[comparable] / counts[comparable]) / 2
    return bool(np.var(typical / swing) > noise)


def _centroid(members: list[Values]) -> Values:
    """The members' median weekend day and workday, once they share a phase and a scale."""
    standard = [(days - days[1].mean()) / days[1].std() for days in members]
    aligned = np.array([_in_phase(days, standard[0]) for days in standard])
    weekend, workday = _quartiles(aligned)[1]
    return np.array([np.where(np.isnan(weekend), workday, weekend), workday])


def _seasonality(profile: _DailyProfile, centroid: Values) -> Seasonality:
    """The centroid at the KPI's phase and scale, kept within what the KPI itself did.

    The centroid has less noise and knows the weekend of a KPI that has not seen one. The KPI's own
    range keeps what is its alone, such as a sharp rise at opening time.
    """
    shape, own = _in_phase(centroid, profile.typical), profile.typical[1]
    centred = shape - shape[1].mean()
    gain = centred[1] @ own / (centred[1] @ centred[1] or 1)
    days = np.fmin(np.fmax(own.mean() + gain * centred, profile.low), profile.high)
    if own.min() >= 0:
        days = np.maximum(days, 0)
    scale = float(np.abs(days).max()) or 1.0
    return Seasonality(float(profile.first_slot * _SLOT), scale, (days / scale).astype(np.float16))


def _in_phase(days: Values, reference: Values) -> Values:
    """`days`, shifted circularly so that its workday best matches the reference's."""
    own, other = np.fft.rfft([days[1] - days[1].mean(), reference[1]])
    return np.roll(days, np.fft.irfft(other * own.conj()).argmax(), axis=1)


def _quartiles(rows: Values) -> Values:
    """Down the first axis, without the NaNs; `np.nanquantile` takes a hundred times as long."""
    ordered = np.sort(rows, axis=0)
    last = np.maximum(np.count_nonzero(~np.isnan(rows), axis=0) - 1, 0)
    # Rounded inwards, so that the highest and lowest of three or more never count.
    ranks = np.array([(last + 2) // 4, last // 2, (last + 1) // 2, last - (last + 2) // 4])
    low, below, above, high = np.take_along_axis(ordered, ranks, axis=0)
    return np.array([low, (below + above) / 2, high])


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
