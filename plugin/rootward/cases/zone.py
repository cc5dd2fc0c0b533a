"""Refuses a table whose times have no zone and do not seem to be in UTC."""

from collections.abc import Mapping, Sequence

import numpy as np

from rootward.model import InputError, Kpi, Symptom, Values

# Zones differ from UTC by whole half hours. The nearest come first.
_HALF_HOUR = 1800
_OFFSETS = sorted(range(-24 * _HALF_HOUR, 29 * _HALF_HOUR, _HALF_HOUR), key=abs)
# Rows may end this many seconds before the alert fires, and its series may break that early.
_SLACK = 900
# In standard deviations: a smaller move is no sign of an alert, and a larger one is a clear break.
_CALM, _BREAK = 3, 10
_FEWEST_SAMPLES = 5
# The level at a moment is the median of the samples within this many seconds of it.
_NOW = 150


def check_utc(times: Values, series: Mapping[Kpi, Values], symptoms: Sequence[Symptom]) -> None:
    """Raise `InputError` if the rows miss the alert, or fit it only in another zone."""
    fired = [each.fired_at for each in symptoms if times[0] <= each.fired_at <= times[-1] + _SLACK]
    if not fired:
        raise InputError(
            "its times have no zone, and read as UTC they do not cover the alert."
            " State their zone in the header, like `time (UTC+2)`."
        )
    services = {each.service for each in symptoms}
    rows = [series[each.kpi] for each in symptoms if each.kpi and each.kpi in series]
    rows = rows or [values for kpi, values in series.items() if kpi.service in services]
    if not all(_is_calm(times, row, at) for row in rows for at in fired):
        return
    for offset in _OFFSETS:
        if any(_moves(times, row, min(fired) + offset).min() > _BREAK for row in rows):
            hours, minutes = divmod(abs(offset) // 60, 60)
            zone = f"UTC{'-' if offset < 0 else '+'}{hours}:{minutes:02}".removesuffix(":00")
            raise InputError(
                "its times have no zone. Read as UTC, the alerted series is calm when the alert"
                f" fires, but read as {zone}, it has just broken. State the zone in the header,"
                f" like `time ({zone})` or `time (UTC)`."
            )


def _is_calm(times: Values, values: Values, at: float) -> bool:
    """A series without samples at the alert is not calm: that may be what the alert is about."""
    moves = np.array([_moves(times, values, at + shift) for shift in (0, -600, -300, 300, 600)])
    return bool(not np.isnan(moves[0]).any() and np.nanmax(moves) < _CALM)


def _moves(times: Values, values: Values, at: float) -> Values:
    """How far the series is at `at` from the half hour before, and from its first half hour.

    The second tells a long fault from calm, and a recovery from a break. NaN where unknown.
    """
    times, values = times[~np.isnan(values)], values[~np.isnan(values)]
    now = values[np.abs(times - at) <= _NOW]
    recent = values[(times < at - _SLACK) & (times >= at - _SLACK - _HALF_HOUR)]
    if len(recent) < _FEWEST_SAMPLES or not len(now):
        return np.full(2, np.nan)
    periods = recent, values[: len(recent)]
    low, usual, high = np.quantile(periods, (0.16, 0.5, 0.84), axis=1)
    # The floors keep a nearly constant series, such as one of no errors, from breaking on noise.
    deviation = np.maximum((high - low) / 2, 0.02 * np.abs(usual)).clip(0.01 * np.ptp(values) or 1)
    return np.asarray(np.abs(np.median(now) - usual) / deviation)
