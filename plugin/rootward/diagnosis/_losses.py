"""Series that vanished or collapsed, which is all that a dead service leaves behind."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import log

import numpy as np

from rootward.diagnosis._anomaly import AMBIGUOUS, Anomaly, Flags, lasting, runs
from rootward.diagnosis._aspects import VITAL, Aspect
from rootward.diagnosis._courses import Course, traffic_beside
from rootward.diagnosis._window import Window
from rootward.model import Family, Kpi, Service, family

_COLLAPSE = 0.1
# A failed scrape says that a process is gone. A missing sample only suggests it.
_SILENCE = 0.9


def losses(courses: Mapping[Kpi, Course], window: Window) -> Iterator[Anomaly]:
    # The newest samples are often missing everywhere at once, and that is nobody's outage.
    is_scraped = sum(~np.isnan(course.values) for course in courses.values()) > len(courses) / 4
    by_service: dict[Service, dict[Kpi, Course]] = defaultdict(dict)
    for kpi, course in courses.items():
        by_service[kpi.service][kpi] = course
    for kpi, course in courses.items():
        kind = family(kpi.signal)
        if kpi.caller or kind not in (*VITAL, Family.TRAFFIC):
            continue
        lost = np.isnan(course.values) & is_scraped
        if kind is Family.TRAFFIC:
            lost |= course.values < _COLLAPSE * course.expected
        if lost[window.start :].any():
            lost &= ~_signs_of_life(by_service[kpi.service])
        if not lost[window.start :].any() or lost[: window.start].mean() > 0.1:
            continue
        for span in runs(lost, seen=lost):
            if window.touches(span) and (samples := span.stop - span.start) >= 2:
                strength = lasting(samples) * (AMBIGUOUS if kind is Family.TRAFFIC else _SILENCE)
                usual, level = float(course.expected[span].mean()), course.means(span)[1]
                states = np.zeros(len(lost), np.int8)
                states[span] = 2
                size = -log(_COLLAPSE)
                yield Anomaly(kpi, Aspect.OUTAGE, span, usual, level, size, strength, states)
                break


def _signs_of_life(courses: Mapping[Kpi, Course]) -> Flags | np.bool_:
    """When one service's process reported, or most of the requests to it succeeded."""
    alive: Flags | np.bool_ = np.False_
    loads = traffic_beside(courses)
    for kpi, course in courses.items():
        kind = family(kpi.signal)
        if kind in VITAL:
            alive = alive | (course.values > 0)
        elif kind is Family.ERRORS and kpi in loads:
            traffic = courses[loads[kpi]]
            is_busy = traffic.values > _COLLAPSE * traffic.expected
            alive = alive | (is_busy & (course.values < 0.5))
    return alive
