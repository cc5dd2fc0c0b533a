"""Selects the chart's series and time range: the cause above the symptom, around the onset."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from rootward.model import Reading, Report, Role, Service, Snapshot, Values
from rootward_exporters.view import one_line

# The incident gets a quarter of the width, unless that leaves too few baseline samples.
_BASELINE_PER_INCIDENT_SAMPLE = 3
_MIN_BASELINE_SAMPLES = 20


@dataclass(frozen=True, eq=False)
class ChartSeries:
    """One series. Its `role` is Cause, Suspect or Alert."""

    role: str
    name: str
    caption: str
    signal: str
    unit: str
    values: Values
    normal: tuple[float, float]


@dataclass(frozen=True, eq=False)
class MessageChart:
    times: Values
    plots: tuple[ChartSeries, ...]
    onset: float | None
    fired: float

    @property
    def alt_text(self) -> str:
        """The image's alternative text."""
        series = " and ".join(f"{plot.name} ({plot.caption})" for plot in self.plots)
        return f"A chart of {series}, with the normal range"

    @cached_property
    def digest(self) -> str:
        marks = (self.alt_text, self.onset, self.fired, [(p.role, p.normal) for p in self.plots])
        arrays = [self.times, *(plot.values for plot in self.plots)]
        content = b"".join([repr(marks).encode(), *(array.tobytes() for array in arrays)])
        return hashlib.sha256(content).hexdigest()[:16]


def plan_chart(snapshot: Snapshot, report: Report, fired_at: datetime) -> MessageChart | None:
    """None when the report points at no series with samples."""
    first = next(iter(report.suspects), None) if report.verdict in ("cause", "unclear") else None
    onset, fired = first.onset.timestamp() if first else None, fired_at.timestamp()
    roles = [("Alert", report.symptom)]
    if first and first.reading:
        # Where the alerted series is itself the cause, it is drawn once.
        same = report.symptom and report.symptom.kpi == first.reading.kpi
        role = "Cause" if report.verdict == "cause" else "Suspect"
        roles = [(role, first.reading), *([] if same else roles)]
    if len(snapshot.times) < 2:
        return None
    shown = _shown_range(snapshot, min(onset or fired, fired))
    # The message names one version or replica, and the series is that of them all.
    split = {
        each.kpi.service
        for each in snapshot.slices
        if first and first.slice.get(each.key) == each.value
    }
    plots = [_plot(role, reading, snapshot, shown, split) for role, reading in roles if reading]
    drawn = tuple(filter(None, plots))
    return MessageChart(snapshot.times[shown], drawn, onset, fired) if drawn else None


def _shown_range(snapshot: Snapshot, began: float) -> slice:
    first = int(np.searchsorted(snapshot.times, began))
    baseline = max(
        _BASELINE_PER_INCIDENT_SAMPLE * (len(snapshot.times) - first), _MIN_BASELINE_SAMPLES
    )
    return slice(max(first - baseline, 0), None)


def _plot(
    role: str, reading: Reading, snapshot: Snapshot, shown: slice, split: set[Service]
) -> ChartSeries | None:
    values = snapshot.series.get(reading.kpi, np.empty(0))[shown]
    if not np.isfinite(values).any():
        return None
    values = np.where(np.isfinite(values), values, np.nan)
    signal = snapshot.signal(reading.signal)
    is_share = signal.role is Role.ERRORS and np.nanmax(values) <= 1
    seen_by = f" from {reading.caller}" if reading.caller else ""
    whole = ", overall" if reading.kpi.service in split else ""
    return ChartSeries(
        role=role,
        name=one_line(reading.service, 100),
        caption=one_line(signal.label + seen_by + whole, 100),
        signal=reading.signal,
        unit=signal.unit or ("ratio" if is_share else "number"),
        values=values,
        normal=(reading.normal_low, reading.normal_high),
    )
