"""Tick positions at round values for a chart's axes, each with its label."""

import math
from datetime import UTC, datetime

from matplotlib.ticker import MaxNLocator

from rootward.model import amount

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_STEPS = (
    *(1, 5, 15, 30),
    *(count * _MINUTE for count in (1, 2, 5, 10, 15, 30)),
    *(count * _HOUR for count in (1, 2, 3, 6, 12)),
)
_MAX_TIME_TICKS = 5


def value_ticks(low: float, high: float, signal: str, unit: str) -> dict[float, str]:
    size = 1024 ** int(math.log(max(high, 1), 1024)) if unit == "bytes" else 1
    marks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low / size, high / size)
    return {
        value: amount(value, signal, {signal: unit}) if value else "0"
        for value in (float(mark) * size for mark in marks)
        if low <= value <= high
    }


def time_ticks(start: float, end: float) -> dict[float, str]:
    least = (end - start) / _MAX_TIME_TICKS
    step = next((step for step in _STEPS if step >= least), math.ceil(least / _DAY) * _DAY)
    form = "%H:%M:%S" if step < _MINUTE else "%H:%M" if step < _DAY else "%m-%d"
    marks = range(math.ceil(start / step) * step, int(end) + 1, step)
    return {mark: format_time(mark, form) for mark in marks}


def format_time(moment: float, form: str) -> str:
    return datetime.fromtimestamp(moment, UTC).strftime(form)
