"""Series that vanished or collapsed, which is all that a dead service leaves behind."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import log

import numpy as np

from rootward.diagnosis.detect._anomaly import AMBIGUOUS, Anomaly, Flags, lasting, runs
from rootward.diagnosis.detect._baselines import Baseline, traffic_beside
from rootward.diagnosis.detect._roles import VITAL, Role
from rootward.diagnosis.detect._window import Window
from rootward.model import Family, Kpi, Service, family

_COLLAPSE = 0.1
# A failed scrape says that a process is gone. A missing sample only suggests it.
_SILENCE = 0.9


def outages(baselines: Mapping[Kpi, Baseline], window: Window) -> Iterator[Anomaly]:
    # The newest samples are often missing everywhere at once, and that is nobody's outage.
    is_scraped = (
        sum(~np.isnan(baseline.values) for baseline in baselines.values()) > len(baselines) / 4
    )
    by_service: dict[Service, dict[Kpi, Baseline]] = defaultdict(dict)
    for kpi, baseline in baselines.items():
        by_service[kpi.service][kpi] = baseline
    for kpi, baseline in baselines.items():
        kind = family(kpi.signal)
        if kpi.caller or kind not in (*VITAL, Family.TRAFFIC):
            continue
        lost = np.isnan(baseline.values) & is_scraped
        if kind is Family.TRAFFIC:
            lost |= baseline.values < _COLLAPSE * baseline.expected
        if lost[window.start :].any():
            lost &= ~_signs_of_life(by_service[kpi.service])
        if not lost[window.start :].any() or lost[: window.start].mean() > 0.1:
            continue
        for span in runs(lost, seen=lost):
            if window.touches(span) and (samples := span.stop - span.start) >= 2:
                strength = lasting(samples) * (AMBIGUOUS if kind is Family.TRAFFIC else _SILENCE)
                expected, level = float(baseline.expected[span].mean()), baseline.means(span)[1]
                states = np.zeros(len(lost), np.int8)
                states[span] = 2
                size = -log(_COLLAPSE)
                yield Anomaly(kpi, Role.AVAILABILITY, span, expected, level, size, strength, states)
                break


def _signs_of_life(baselines: Mapping[Kpi, Baseline]) -> Flags | np.bool_:
    """When one service's process reported, or most of the requests to it succeeded."""
    alive: Flags | np.bool_ = np.False_
    loads = traffic_beside(baselines)
    for kpi, baseline in baselines.items():
        kind = family(kpi.signal)
        if kind in VITAL:
            alive = alive | (baseline.values > 0)
        elif kind is Family.ERRORS and kpi in loads:
            traffic = baselines[loads[kpi]]
            is_busy = traffic.values > _COLLAPSE * traffic.expected
            alive = alive | (is_busy & (baseline.values < 0.5))
    return alive
