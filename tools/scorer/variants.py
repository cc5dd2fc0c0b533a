"""Other ways in which the same incident might have reached Rootward.

Each adds or takes away true information, so none may turn a right or unsure answer into a sure and
wrong one. The recordings nearly all have their alert on the entry service, two minutes after the
fault, and every component and call measured. The scorer must learn none of that.
"""

import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.scoring import without_graph
from rootward.learning.callgraph.fit import fit
from rootward.learning.clusters.clustering import cluster_kpis
from rootward.model import Component, ComponentKind, Kpi, Log, Role, Service, Signal, Snapshot
from rootward.model.snapshot import LOG_BIN
from tools.scorer.labelled import AS_RECORDED, Labelled

NO_GRAPH, CLUSTERED, FALSE_ALARM = "no graph", "with KPI clusters", "false alarm"
_LEAST_HISTORY_SAMPLES, _LEAST_HISTORY_SECONDS = 8, 60.0
_COARSER_STEPS = (15, 30)
# In samples. Shorter histories lie close to an earlier fault.
_LONG_HISTORY, _AFTER_ALARM = 66, 2
# The peaks in these histories are real faults, and so no false alarms.
_HAS_EARLIER_FAULTS = "boutique/"
_CLUSTERED_SECONDS = 20 * 3600

# A variant's name, its weight beside the incident as it was recorded, and its snapshot.
_Variants = Iterator[tuple[str, float, Snapshot]]


def variants(case: Labelled) -> Iterator[Labelled]:
    """The incident as it was recorded comes first."""
    rng = np.random.default_rng(zlib.crc32(case.name.encode()))
    yield case
    if case.variant != AS_RECORDED:
        return
    others = _of_a_server(case) if case.snapshot.queries else _of_files(case, rng)
    for name, weight, snapshot in (*others, *_of_any(case, rng)):
        yield case._replace(variant=name, weight=case.weight * weight, snapshot=snapshot)
    if alarm := _false_alarm(case):
        quiet = case._replace(kind="quiet", names=frozenset(), users=frozenset())
        yield quiet._replace(variant=FALSE_ALARM, weight=0.5, snapshot=alarm)


def _of_any(case: Labelled, rng: np.random.Generator) -> _Variants:
    whole = case.snapshot
    alerted = {symptom.service.name for symptom in whole.symptoms if symptom.service}
    placed = (s for s, each in whole.components.items() if case.names & {*each.place.values()})
    broken = (case.names & whole.names) | {each.name for each in placed}
    if case.users and broken and broken.isdisjoint(alerted) and "traffic" not in case.kinds:
        yield "culprit gone", 0.5, _gone(whole, broken)
    if whole.calls and whole.graph_source != "learned":
        yield "fewer calls", 0.7, _fewer_calls(whole, rng)


def _of_a_server(case: Labelled) -> _Variants:
    whole = case.snapshot
    # Grafana and other rulers write no ALERTS series.
    yield "no other alerts", 0.25, replace(whole, other_alerts=(), incidents=())
    # A slow store's other metrics come too late for the report.
    yield "no other metrics", 0.25, replace(whole, other_metrics={}, unknown_jobs=())
    if case.calls:
        yield "declared calls", 0.5, replace(whole, shocks={}).with_calls("file", case.calls)


def _of_files(case: Labelled, rng: np.random.Generator) -> _Variants:
    whole = case.snapshot
    yield "moved alert", 1.0, _moved(case, whole, rng)
    yield "moved alert", 0.5, _moved(case, _coarser(whole, rng), rng)
    yield NO_GRAPH, 0.5, fit(without_graph(whole))
    yield "no resources", 0.4, _keep(whole, lambda kpi: _is_about_requests(kpi, whole))
    yield "probe of the entry", 0.2, _probed(whole)
    alerted = {symptom.service.name for symptom in whole.symptoms if symptom.service}
    called = {callee.name for _, callee in whole.calls} - alerted
    if case.kind == "fault" and called.issuperset(case.names):
        yield "hidden culprit", 0.5, _hidden(whole, case.names)
    if case.kind == "fault" and (nearer := _alert_nearer(case, rng)):
        yield "nearer alert", 0.5, _moved(case, nearer, rng)
        yield "no graph, nearer alert", 0.3, fit(without_graph(nearer))
    behind = {callee.name for caller, callee in whole.calls if caller.name in case.names}
    if innocent := sorted(called & behind or called - case.names):
        yield "hidden bystander", 0.7, _hidden(whole, {str(rng.choice(innocent))})
    if whole.times[-1] - whole.times[0] >= _CLUSTERED_SECONDS:
        yield CLUSTERED, 0.5, _clustered(whole)


def _moved(case: Labelled, snapshot: Snapshot, rng: np.random.Generator) -> Snapshot:
    """The alert fires sooner or later, the data ends soon after it, and the history is shorter."""
    times, step = snapshot.times, snapshot.step
    fired = recorded = min(symptom.fired_at for symptom in snapshot.symptoms)
    began = case.began or recorded - 2 * step
    if case.began:
        earliest = min(began + max(1.5 * step, 45), recorded)
        fired = rng.uniform(earliest, min(recorded + (recorded - began) / 2, times[-1]))
    end = fired + rng.uniform(1, 2) * max(step, 30)
    least = max(_LEAST_HISTORY_SAMPLES * step, _LEAST_HISTORY_SECONDS)
    history = np.exp(rng.uniform(np.log(least), np.log(max(began - times[0], least))))
    kept = (times >= began - history) & (times <= end)
    return replace(
        snapshot,
        times=times[kept],
        series={kpi: values[kept] for kpi, values in snapshot.series.items()},
        logs=_logs_between(snapshot, began - history, end),
        symptoms=tuple(replace(each, fired_at=fired) for each in snapshot.symptoms),
    )


def _alert_nearer(case: Labelled, rng: np.random.Generator) -> Snapshot | None:
    """The alert is on the culprit or on one of its callers, rather than on the entry service."""
    snapshot, (symptom, *_) = case.snapshot, case.snapshot.symptoms
    role = snapshot.signal(symptom.signal or "").role
    callers = {a.name for a, b in snapshot.calls if b.name in case.names}
    nearer = sorted(
        (kpi.service, kpi.signal)
        for kpi in snapshot.series
        if not kpi.caller
        and kpi.service != symptom.service
        and kpi.service.name in {*callers, *case.names}
        and snapshot.signal(kpi.signal).role is role
        and not snapshot.signal(kpi.signal).is_outbound
    )
    if not nearer:
        return None
    service, signal = nearer[rng.integers(len(nearer))]
    return replace(snapshot, symptoms=(replace(symptom, service=service, signal=signal),))


def _false_alarm(case: Labelled) -> Snapshot | None:
    """The history alone, with an alert on the highest peak of its later half."""
    snapshot, (symptom, *_) = case.snapshot, case.snapshot.symptoms
    end = int(np.searchsorted(snapshot.times, case.began or 0)) - 1
    if (
        not case.is_public
        or case.name.startswith(_HAS_EARLIER_FAULTS)
        or end < _LONG_HISTORY
        or symptom.kpi not in snapshot.series
    ):
        return None
    values = np.nan_to_num(snapshot.series[symptom.kpi][: end - _AFTER_ALARM])
    peak = end // 2 + int(values[end // 2 :].argmax())
    kept = slice(min(peak + 2 * _AFTER_ALARM, end))
    return replace(
        snapshot,
        times=snapshot.times[kept],
        series={kpi: values[kept] for kpi, values in snapshot.series.items()},
        logs=_logs_between(snapshot, snapshot.times[0], snapshot.times[kept][-1]),
        symptoms=(replace(symptom, fired_at=snapshot.times[peak]),),
    )


def _clustered(snapshot: Snapshot) -> Snapshot:
    """With the tags that the daily job would have learned, up to an hour before the alert."""
    before = snapshot.times < min(symptom.fired_at for symptom in snapshot.symptoms) - 3600
    history = {kpi: values[before] for kpi, values in snapshot.series.items()}
    return replace(snapshot, kpi_clusters=cluster_kpis(history, snapshot.times[before]).tags)


def _coarser(snapshot: Snapshot, rng: np.random.Generator) -> Snapshot:
    stride = max(round(int(rng.choice(_COARSER_STEPS)) / snapshot.step), 1)
    series = {kpi: values[::stride] for kpi, values in snapshot.series.items()}
    return replace(snapshot, times=snapshot.times[::stride], series=series)


def _logs_between(snapshot: Snapshot, start: float, end: float) -> dict[Service, Log]:
    """Cut at whole bins, as the counts cannot be split."""
    start, end = (at // LOG_BIN * LOG_BIN for at in (start, end))

    def cut(log: Log) -> Log:
        spans = ((max(a, start), min(b, end)) for a, b in log.spans if a < end and b > start)
        patterns = (
            replace(each, counts=tuple(pair for pair in each.counts if start <= pair[0] < end))
            for each in log.patterns
        )
        return Log(tuple(spans), tuple(each for each in patterns if each.counts))

    return {service: cut(log) for service, log in snapshot.logs.items()}


def _gone(snapshot: Snapshot, names: Collection[str]) -> Snapshot:
    """As if nothing mentioned them."""
    return replace(
        _hidden(snapshot, names),
        edges=tuple(e for e in snapshot.edges if all(end.name not in names for end in e[:2])),
        changes=tuple(each for each in snapshot.changes if each.service.name not in names),
        other_alerts=tuple(a for a in snapshot.other_alerts if a.service.name not in names),
    )


def _fewer_calls(snapshot: Snapshot, rng: np.random.Generator) -> Snapshot:
    """As if a third of the calls used a protocol that no client library covers."""
    kept = [call for call in snapshot.calls if rng.random() > 1 / 3]
    lost = set(snapshot.calls).difference(kept)
    without = _keep(snapshot, lambda kpi: (kpi.caller, kpi.service) not in lost)
    return without.with_calls(snapshot.graph_source, kept)


def _probed(snapshot: Snapshot) -> Snapshot:
    """With a probe of the alerted service, at an address that matches no component."""
    entry, door = snapshot.symptoms[0].service, Service("front door")
    own = {
        snapshot.signal(kpi.signal).role: values
        for kpi, values in snapshot.series.items()
        if kpi == Kpi(entry, kpi.signal) and not snapshot.signal(kpi.signal).is_outbound
    }
    fails = own.get(Role.ERRORS, np.zeros_like(snapshot.times)) > 0.2
    series = {"reachable": 1.0 - fails, "http_status": 200.0 + 300 * fails}
    series |= {"probe latency": own[Role.LATENCY]} if Role.LATENCY in own else {}
    return replace(
        snapshot,
        series={**snapshot.series, **{Kpi(door, name): row for name, row in series.items()}},
        components={**snapshot.components, door: Component(ComponentKind.EXTERNAL)},
        signals={
            **snapshot.signals,
            "reachable": Signal(Role.AVAILABILITY, "share of successful probes", "ratio", "low"),
            "http_status": Signal(Role.OTHER, "status", bad="never"),
        },
    )


def _hidden(snapshot: Snapshot, names: Collection[str]) -> Snapshot:
    """Without their series and logs. They stay in the graph."""
    logs = {service: log for service, log in snapshot.logs.items() if service.name not in names}
    others = {m: row for m, row in snapshot.other_metrics.items() if m.service.name not in names}
    snapshot = replace(snapshot, logs=logs, other_metrics=others)
    return _keep(snapshot, lambda kpi: all(not s or s.name not in names for s in kpi[::2]))


def _keep(snapshot: Snapshot, is_kept: Callable[[Kpi], bool]) -> Snapshot:
    return replace(snapshot, series={k: v for k, v in snapshot.series.items() if is_kept(k)})


def _is_about_requests(kpi: Kpi, snapshot: Snapshot) -> bool:
    return snapshot.signal(kpi.signal).role in (Role.LATENCY, Role.ERRORS, Role.TRAFFIC)
