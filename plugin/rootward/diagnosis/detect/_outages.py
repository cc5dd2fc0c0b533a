"""Series that vanished or collapsed, which is all that a dead service leaves behind."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import log

import numpy as np

from rootward.diagnosis.detect._anomaly import AMBIGUOUS, Anomaly, Flags, lasting, runs, sustained
from rootward.diagnosis.detect._baselines import Baseline, traffic_beside
from rootward.diagnosis.detect._window import Window
from rootward.model import Kpi, Role, Service, Signal, Snapshot

_COLLAPSE = 0.1
# A failed scrape says that a process is gone. A missing sample only suggests it.
_SILENCE = 0.9
# What an exporter reports on also falls silent when only the exporter stops.
_SILENT_EXPORTER = 0.75


def outages(
    baselines: Mapping[Kpi, Baseline], window: Window, snapshot: Snapshot
) -> Iterator[Anomaly]:
    # The newest samples are often missing everywhere at once, and that is nobody's outage.
    is_scraped = sum(~np.isnan(each.values) for each in baselines.values()) > len(baselines) / 4
    by_service: dict[Service, dict[Kpi, Baseline]] = defaultdict(dict)
    for kpi, baseline in baselines.items():
        by_service[kpi.service][kpi] = baseline
    for kpi, baseline in baselines.items():
        signal = baseline.signal
        is_traffic = signal.role is Role.TRAFFIC
        if kpi.caller or signal.bad == "never" or not (is_traffic or _is_vital(signal)):
            continue
        lost = np.isnan(baseline.values) & is_scraped
        if is_traffic:
            lost |= baseline.values < _COLLAPSE * baseline.expected
        if lost[window.start :].any():
            lost &= ~_signs_of_life(by_service[kpi.service])
        if not lost[window.start :].any() or lost[: window.start].mean() > 0.1:
            continue
        is_store = snapshot.kind(kpi.service).edge == "uses"
        belief = AMBIGUOUS if is_traffic else _SILENT_EXPORTER if is_store else _SILENCE
        spans = (span for span in runs(lost, seen=lost) if span.stop - span.start >= 2)
        if span := next(filter(window.touches, spans), None):
            yield Anomaly(
                kpi,
                signal,
                Role.AVAILABILITY,
                span,
                expected=float(baseline.expected[span].mean()),
                level=baseline.means(span)[1],
                residual=-log(_COLLAPSE),
                novelty=-log(_COLLAPSE),
                strength=lasting(span.stop - span.start) * belief,
                states=sustained(span, len(lost)),
            )


def _is_vital(signal: Signal) -> bool:
    """Whether a process reports it for as long as it lives."""
    return signal.role is Role.AVAILABILITY or signal.mechanism in ("cpu", "memory")


def _signs_of_life(baselines: Mapping[Kpi, Baseline]) -> Flags | np.bool_:
    """When one component's process reported, or most of the requests to it succeeded."""
    alive: Flags | np.bool_ = np.False_
    loads = traffic_beside(baselines)
    for kpi, baseline in baselines.items():
        if _is_vital(baseline.signal):
            alive = alive | (baseline.values > 0)
        elif baseline.signal.role is Role.ERRORS and kpi in loads:
            traffic = baselines[loads[kpi]]
            is_busy = traffic.values > _COLLAPSE * traffic.expected
            alive = alive | (is_busy & (baseline.values < 0.5))
    return alive
