"""Tells from a few coarse samples whether a series may have moved. It errs toward yes."""

from math import log

import numpy as np

from rootward.model import Role, Signal, Values

_FEWEST_BEFORE = 3
_SIGMAS = 3.0
# A smaller change is too faint to be blamed, even if the samples diluted it by half.
_LEAST_CHANGE = log(1.2)
# One replica of many may be down.
_LEAST_OUTAGE = log(1.01)
_NEXT_TO_NOTHING = {Role.ERRORS: 0.001, Role.TRAFFIC: 0.05}
_NEARLY_FULL = 0.9


def movement(rows: Values, first_recent: int, signal: Signal, limits: Values) -> Values:
    """How far each row left its earlier samples from `first_recent` on. Above 1, it moved.

    It is infinite for a row that vanished, appeared or neared its limit, which is NaN if unknown.
    """
    if signal.bad == "never":
        return np.zeros(len(rows))
    rows = np.where(rows >= 0, rows, np.nan)
    before, recent = rows[:, :first_recent], rows[:, first_recent:]
    if first_recent < _FEWEST_BEFORE:
        return np.full(len(rows), np.inf)
    highest = np.fmax.reduce(recent, axis=1)
    least_offset = max(signal.noise, _NEXT_TO_NOTHING.get(signal.role, 1e-9))
    logs = np.log(rows + np.fmax(0.02 * _medians(before), least_offset)[:, np.newaxis])
    # From one sample to the next, so that neither a slow leak nor an early onset counts as noise.
    steps = np.abs(np.diff(logs[:, :first_recent]))
    sigma = np.nansum(steps, axis=1) / np.maximum(np.count_nonzero(~np.isnan(steps), axis=1), 1)
    change = logs[:, first_recent:] - _medians(logs[:, :first_recent])[:, np.newaxis]
    if signal.bad == "low":
        change = -change
    elif signal.bad == "either" or signal.role is Role.TRAFFIC:
        change = np.abs(change)
    least = _LEAST_OUTAGE if signal.role is Role.AVAILABILITY else _LEAST_CHANGE
    moved = np.fmax.reduce(change, axis=1) / np.fmax(_SIGMAS * sigma, least)

    is_missing = np.isnan(before)
    has_vanished = ~is_missing[:, -_FEWEST_BEFORE:].any(axis=1) & np.isnan(recent).any(axis=1)
    has_appeared = (np.count_nonzero(~is_missing, axis=1) < _FEWEST_BEFORE) & (highest > 0)
    # The latency and errors of an idle service come and go with its requests.
    is_odd = (has_vanished & (signal.role not in (Role.LATENCY, Role.ERRORS))) | (
        has_appeared & (signal.role is not Role.LATENCY)
    )
    return np.where(is_odd | (highest >= _NEARLY_FULL * limits), np.inf, np.nan_to_num(moved))


def _medians(rows: Values) -> Values:
    """The median of each row's samples; NaN, without a warning, where there is none."""
    middle = np.count_nonzero(~np.isnan(rows), axis=1) // 2
    return np.take_along_axis(np.sort(rows, axis=1), middle[:, np.newaxis], axis=1)[:, 0]
