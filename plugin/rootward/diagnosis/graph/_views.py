"""Slow calls that say more about the caller than about the callee."""

from collections import defaultdict
from collections.abc import Mapping

import networkx as nx

from rootward.diagnosis.detect._anomaly import CONVINCING, Anomaly
from rootward.diagnosis.detect._detect import Detection
from rootward.model import Role, Service

# Whoever sees less than this share of the largest delay does not confirm it.
_CONFIRMING = 0.1
_NEARLY_ALL = 0.7


def misleading_views(detection: Detection, calls: nx.DiGraph) -> set[tuple[Service, Service]]:
    """The calls that only their caller finds slow, where something else points at that caller.

    It is short of CPU, or finds nearly all its calls slow, or other callers find the callee fast.
    """
    convincing = [each for each in detection.anomalies if each.strength >= CONVINCING]
    starved = {each.kpi.service for each in convincing if each.signal.mechanism == "cpu"}
    witnesses = _witnesses([each for each in convincing if each.role is Role.LATENCY])
    observers = defaultdict(set)  # None stands for the service itself.
    for kpi, baseline in detection.baselines.items():
        if baseline.signal.role is Role.LATENCY and baseline.signal.bad != "never":
            observers[kpi.service].add(kpi.caller)
    views: set[tuple[Service, Service]] = set()
    for caller, callees in calls.adjacency():
        alone = [callee for callee in callees if witnesses[callee] == {caller}]
        if len(alone) >= max(2, _NEARLY_ALL * len(callees)):
            views.update((caller, callee) for callee in callees)
        for callee in callees:
            is_disputed = len(observers[callee] - {caller, None}) > 0
            is_denied = None in observers[callee] and witnesses[callee] <= {caller}
            if is_denied and (caller in starved or is_disputed):
                views.add((caller, callee))
    return views


def _witnesses(slow: list[Anomaly]) -> Mapping[Service, set[Service | None]]:
    """By service, the callers that find it slow; None if it does so itself."""
    largest: dict[tuple[Service, str], float] = defaultdict(float)
    for each in slow:
        largest[each.kpi[:2]] = max(largest[each.kpi[:2]], each.level - each.expected)
    witnesses = defaultdict(set)
    for each in slow:
        if each.level - each.expected >= _CONFIRMING * largest[each.kpi[:2]]:
            witnesses[each.kpi.service].add(each.kpi.caller)
    return witnesses
