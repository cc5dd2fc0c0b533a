"""Builds the SVG line charts of an incident's page, which share one time axis.

Positions are percentages from the top left, so a chart stretches to any width while its text,
which is HTML, keeps its size.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from math import ceil

import numpy as np

from rootward.model import Reading, Role, Snapshot, Values
from rootward.model.wording import amount

_MIN_HISTORY = 30
_MAX_POINTS = 600
_MAX_TICKS = 4
_TICK_SECONDS = (5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400)
# The margins above and below the line, in percent of the height.
_ABOVE, _BELOW = 8, 4


@dataclass(frozen=True)
class SvgChart:
    service: str
    signal: str
    line: str
    normal: str
    worst: str
    band: tuple[float, float]
    levels: list[tuple[float, str]]
    ticks: list[tuple[float, str]]
    onset: float | None
    fired: float | None


class SvgChartBuilder:
    """Builds charts that span the incident, and about three times as long before it."""

    def __init__(self, snapshot: Snapshot, onsets: Sequence[float]) -> None:
        self._snapshot = snapshot
        self._fired = min((symptom.fired_at for symptom in snapshot.symptoms), default=np.inf)
        began = int(np.searchsorted(snapshot.times, min([self._fired, *onsets])))
        history = max(3 * (len(snapshot.times) - began), _MIN_HISTORY)
        self._shown = slice(max(began - history, 0), None)
        self._times = snapshot.times[self._shown]

    def build(self, reading: Reading, service: str, onset: float | None = None) -> SvgChart | None:
        values = self._snapshot.series.get(reading.kpi, np.empty(0))[self._shown]
        seen = values[np.isfinite(values)]
        if len(values) < 2 or not len(seen):
            return None

        # Reports round their times to the second.
        began = (self._fired if onset is None else onset) - 0.5
        low, high = reading.normal_low, reading.normal_high
        bottom, peak = min(float(seen.min()), 0), float(seen.max())
        signal = self._snapshot.signal(reading.signal)
        unit = signal.unit
        if signal.role is Role.AVAILABILITY and peak <= 1:
            high, unit = min(high, 1), "ratio"
        # A wide normal range must not flatten the line.
        top = max(peak, min(high, 2 * peak))
        span = top - bottom or 1.0

        def text(value: float) -> str:
            return amount(value, reading.signal, unit)

        def y(samples: Values) -> Values:
            share = (samples - bottom) / span
            return np.clip(100 - _BELOW - share * (100 - _ABOVE - _BELOW), 0, 100).round(1)

        upper, lower, *levels = y(np.array([high, low, bottom, top])).tolist()
        since = values[(self._times >= min(began, self._times[-1])) & np.isfinite(values)]
        least, most = float(since.min(initial=np.inf)), float(since.max(initial=-np.inf))
        direction, worst = ("down", least) if low - least > max(most - high, 0) else ("up", most)
        caption = "no data"
        if len(since):
            is_in_range = low <= least and most <= high
            caption = "within its range" if is_in_range else f"{direction} to {text(worst)}"
        calls = f" of calls from {reading.caller}" if reading.caller else ""
        return SvgChart(
            service=service,
            signal=signal.label + calls,
            line=_line(y(np.where(np.isfinite(values), values, np.nan))),
            normal=" to ".join(dict.fromkeys([text(low), text(high)])),
            worst=caption,
            band=(upper, round(max(lower - upper, 2), 1)),
            levels=list(zip(levels, map(text, dict.fromkeys([bottom, top])), strict=False)),
            ticks=self._ticks(),
            onset=None if onset is None else self._x(onset),
            fired=self._x(self._fired),
        )

    def _x(self, time: float) -> float | None:
        first, last = self._times[0], self._times[-1]
        return (
            round(float(100 * (time - first) / (last - first)), 2)
            if first <= time <= last
            else None
        )

    def _ticks(self) -> list[tuple[float, str]]:
        first, last = self._times[0], self._times[-1]
        least = (last - first) / _MAX_TICKS
        every = next((s for s in _TICK_SECONDS if s >= least), ceil(least / 86_400) * 86_400)
        form = "%H:%M:%S" if every < 60 else "%H:%M" if every < 86_400 else "%b %d"
        return [
            (x, datetime.fromtimestamp(time, UTC).strftime(form))
            for time in range(ceil(first / every) * every, int(last) + 1, every)
            # A label at the very edge would stick out.
            if (x := self._x(time)) and 5 < x < 95
        ]


def _line(y: Values) -> str:
    """An SVG path that breaks at missing samples. Of a long series it keeps the extremes."""
    kept = np.arange(len(y))
    if len(y) > _MAX_POINTS:
        buckets = np.array_split(kept, _MAX_POINTS // 2)
        # Sorting puts NaN last, so only a bucket without a sample breaks the line.
        kept = np.unique([b[np.argsort(sign * y[b])[0]] for b in buckets for sign in (1, -1)])
    commands, is_drawing = [], False
    for x, value in zip((100 * kept / (len(y) - 1)).round(2), y[kept], strict=True):
        if not np.isnan(value):
            # `h0` makes a sample without neighbours a dot.
            commands.append(f"L{x:g},{value:g}" if is_drawing else f"M{x:g},{value:g}h0")
        is_drawing = not np.isnan(value)
    return "".join(commands)
