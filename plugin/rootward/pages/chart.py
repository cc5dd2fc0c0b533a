"""Builds the SVG line charts of an incident's page, which share one time axis.

Positions are percentages from the top left, so a chart stretches to any width while its text,
which is HTML, keeps its size.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from math import ceil

import numpy as np

from rootward.model import Kpi, Metric, Reading, Role, Slice, Snapshot, Values
from rootward.model.wording import amount, metric_amount

_MIN_HISTORY = 30
_MAX_POINTS = 600
_MAX_TICKS = 4
_MAX_SIBLINGS = 5
_TICK_SECONDS = (5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 43_200, 86_400)
# The margins above and below the line, in percent of the height.
_ABOVE, _BELOW = 8, 4


@dataclass(frozen=True)
class SvgChart:
    service: str
    signal: str
    line: str
    siblings: list[str]
    normal: str
    worst: str
    band: tuple[float, float] | None
    levels: list[tuple[float, str]]
    # Each with its time, and the form in which that is written.
    ticks: list[tuple[float, datetime, str]]
    onset: float | None
    fired: float | None


class SvgChartBuilder:
    """Builds charts that span the incident, and about three times as long before it."""

    def __init__(self, snapshot: Snapshot, onsets: Sequence[float]) -> None:
        self._snapshot = snapshot
        self._fired = min((symptom.fired_at for symptom in snapshot.symptoms), default=np.inf)
        self._began = min([self._fired, *onsets])
        began = int(np.searchsorted(snapshot.times, self._began))
        history = max(3 * (len(snapshot.times) - began), _MIN_HISTORY)
        self._shown = slice(max(began - history, 0), None)
        self._times = snapshot.times[self._shown]

    @property
    def period(self) -> tuple[float, float] | None:
        return (float(self._times[0]), float(self._times[-1])) if len(self._times) > 1 else None

    def build(
        self, series: Reading | Kpi | Slice | Metric, service: str, onset: float | None = None
    ) -> SvgChart | None:
        """A reading has a normal range, and a slice has siblings. With an `onset`, it moved."""
        others = []
        if isinstance(series, Metric):
            kpi, whole = Kpi(series.service, series.name), self._snapshot.other_metrics.get(series)
        else:
            kpi = series if isinstance(series, Kpi) else series.kpi
            whole = self._snapshot.series.get(kpi)
        if isinstance(series, Slice):
            parts = {p: v for p, v in self._snapshot.slices.items() if p[:2] == series[:2]}
            whole = parts.pop(series, None)
            others = [each[self._shown] for each in parts.values()]
            others.sort(key=lambda each: -np.fmax.reduce(each, initial=0))
            del others[_MAX_SIBLINGS:]
        if whole is None or not self.period or not np.isfinite(values := whole[self._shown]).any():
            return None

        seen = np.ma.masked_invalid([values, *others])
        bottom, peak = min(float(seen.min()), 0), float(seen.max())
        normal = (series.normal_low, series.normal_high) if isinstance(series, Reading) else None
        signal = self._snapshot.signal(kpi.signal)
        unit = signal.unit
        if signal.role is Role.AVAILABILITY and peak <= 1:
            normal, unit = normal and (normal[0], min(normal[1], 1)), "ratio"
        # A wide normal range must not flatten the line.
        top = max(peak, min(normal[1], 2 * peak)) if normal else peak
        span = top - bottom or 1.0

        def text(value: float) -> str:
            if isinstance(series, Metric):
                return metric_amount(value, series)
            return amount(value, kpi.signal, unit)

        def y(samples: Values) -> Values:
            share = (np.where(np.isfinite(samples), samples, np.nan) - bottom) / span
            return np.clip(100 - _BELOW - share * (100 - _ABOVE - _BELOW), 0, 100).round(1)

        lower, upper = y(np.array(normal or (0, 0))).tolist()
        levels = y(np.array([bottom, top])).tolist()
        where = f" of calls from {kpi.caller.name}" if kpi.caller else ""
        where += f" in {series.key} {series.value}" if isinstance(series, Slice) else ""
        return SvgChart(
            service=service,
            signal=series.name if isinstance(series, Metric) else signal.label + where,
            line=_line(y(values)),
            siblings=[_line(y(each)) for each in others],
            normal=" to ".join(dict.fromkeys(map(text, normal or ()))),
            worst=self._worst(values, normal, onset, text),
            band=normal and (upper, round(max(lower - upper, 2), 1)),
            levels=list(zip(levels, map(text, dict.fromkeys([bottom, top])), strict=False)),
            ticks=self._ticks(),
            onset=None if onset is None else self._x(onset),
            fired=self._x(self._fired),
        )

    def _worst(
        self,
        values: Values,
        normal: tuple[float, float] | None,
        onset: float | None,
        text: Callable[[float], str],
    ) -> str:
        """How far it went. A series may clearly move, and still stay within a wide range."""
        # Reports round their times to the second.
        began = (self._began if onset is None else onset) - 0.5
        is_late, is_seen = self._times >= min(began, self._times[-1]), np.isfinite(values)
        before, since = values[~is_late & is_seen], values[is_late & is_seen]
        if not len(since):
            return "no data"
        least, most = float(since.min()), float(since.max())
        if normal and (least < normal[0] or most > normal[1]):
            low, high = normal
        elif normal and onset is None:
            return "within its range"
        else:
            low = high = float(np.median(before)) if len(before) else least
        is_down = low - least > max(most - high, 0)
        return f"down to {text(least)}" if is_down else f"up to {text(most)}"

    def _x(self, time: float) -> float | None:
        first, last = self._times[0], self._times[-1]
        return (
            round(float(100 * (time - first) / (last - first)), 2)
            if first <= time <= last
            else None
        )

    def _ticks(self) -> list[tuple[float, datetime, str]]:
        first, last = self._times[0], self._times[-1]
        least = (last - first) / _MAX_TICKS
        every = next((s for s in _TICK_SECONDS if s >= least), ceil(least / 86_400) * 86_400)
        form = "%H:%M:%S" if every < 60 else "%H:%M" if every < 86_400 else "%b %d"
        return [
            (x, datetime.fromtimestamp(time, UTC), form)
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
