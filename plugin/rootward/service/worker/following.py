"""Follows firing alerts from the cause that set them off to the cause that keeps them firing.

Each cause is looked for just after the one before it recovered, against the history from before
the alerts began. So the answer does not depend on how long they have fired since.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rootward.model import Alert, GapKind, Reading, Recovery, Report, Snapshot
from rootward.model.report import blamed, service_of
from rootward.pipeline import FitStep, PipelineResult, investigate
from rootward.service.worker.recovery import last_recovery, with_recovery
from rootward.sources import Sources
from rootward.sources.prometheus.collector import Collector

_MOST_SUCCESSORS = 4
# A cause has shown itself this long after an alert's start, or after another's recovery.
_SETTLE_SECONDS = 300
_GLANCE_SECONDS = 600
# Ingestion, and the reuse of a query's end, leave a snapshot this far behind.
_PRESENT_SECONDS = 120


@dataclass(frozen=True)
class Follower:
    collector: Collector
    alerts: Sequence[Alert]
    now: float
    fits: Sequence[FitStep] = ()
    sources: Sources | None = None
    # How long after their start alerts that came on time get their last diagnosis.
    patience: float = 0

    def diagnose(self, earlier: Recovery | None = None) -> PipelineResult:
        """The last cause that can be found. `earlier` is known to be over, so start from there."""
        result = self._after(earlier) if earlier else self._at_the_start()
        if (earlier and not result.report.earlier_cause) or not self._is_firing:
            return result
        for left in reversed(range(_MOST_SUCCESSORS + 1)):
            snapshot, report = result
            if report.partial:
                break
            is_present = not snapshot.series or self.now - snapshot.times[-1] <= _PRESENT_SECONDS
            seen = snapshot if is_present else self.check(report)
            result = PipelineResult(snapshot, with_recovery(report, seen))
            if not (left and (recovery := last_recovery(report, seen))):
                break
            if not (successor := self._after(recovery)).report.earlier_cause:
                break
            result = successor
        return result

    def check(self, report: Report) -> Snapshot:
        """The series of what is blamed, since its onset. Empty if a glance shows no change."""
        suspects = [each for each in blamed(report) if each.reading]
        readings = [each.reading for each in suspects if each.reading]
        named = [*map(service_of, suspects), *(r.kpi.service for r in readings)]
        services = {*named, *(r.kpi.caller for r in readings if r.kpi.caller)}
        if not services:
            return Snapshot()
        glance = self.collector.recent(self.alerts, services, self.now, _GLANCE_SECONDS)
        if all(_looks_well(each, glance) == bool(report.recovered_at) for each in readings):
            return Snapshot()
        seconds = self.now - min(each.onset for each in suspects).timestamp() + _GLANCE_SECONDS
        seen = self.collector.recent(self.alerts, services, self.now, seconds)
        is_partial = seen.has_gap(GapKind.UNANSWERED) or seen.has_gap(GapKind.PARTIAL)
        return Snapshot() if is_partial else seen

    @property
    def _is_firing(self) -> bool:
        return any(alert.status == "firing" for alert in self.alerts)

    def _investigate(self, at: float, since: float | None = None) -> PipelineResult:
        return investigate(self.collector, self.alerts, at, self.fits, self.sources, since)

    def _at_the_start(self) -> PipelineResult:
        """What set the alerts off. A long look would mix that with whatever came after it."""
        start = max(alert.starts_at.timestamp() for alert in self.alerts)
        patience = max(self.patience, _SETTLE_SECONDS)
        if 0 < start < self.now - 2 * patience:
            result = self._investigate(start + patience)
            if result.report.causes:
                return result
        return self._investigate(self.now)

    def _after(self, recovery: Recovery) -> PipelineResult:
        """Why the alerts fired on. Only a report that found out has an `earlier_cause`."""
        since = recovery.at.timestamp()
        for at in sorted({min(since + _SETTLE_SECONDS, self.now), self.now}):
            snapshot, report = self._investigate(at, since)
            if _is_successor(report, snapshot, recovery):
                report = report.model_copy(update={"earlier_cause": recovery})
                break
        return PipelineResult(snapshot, report)


def _is_successor(report: Report, snapshot: Snapshot, recovery: Recovery) -> bool:
    if not report.causes or last_recovery(report, snapshot):
        return False
    # A rule's own series stays high for as long as its range, with nothing left to cause that.
    since = snapshot.times[-1] - recovery.at.timestamp()
    lagging = [s for s in snapshot.symptoms if s.query and since < (s.lookback or np.inf)]
    # Until then, what began with the earlier cause may only be its aftermath.
    return not any(
        (cause.reading and cause.reading.kpi == each.kpi) or cause.onset.timestamp() < each.fired_at
        for cause in report.causes
        for each in lagging
    )


def _looks_well(reading: Reading, snapshot: Snapshot) -> bool:
    values = snapshot.series.get(reading.kpi, np.empty(0))
    if not len(seen := values[~np.isnan(values)]):
        return False
    side = snapshot.signal(reading.signal).bad
    is_high = seen[-1] > reading.normal_high and side != "low"
    return not (is_high or (seen[-1] < reading.normal_low and side != "high"))
