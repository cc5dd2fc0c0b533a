"""Other ways in which the same incident might have reached Rootward.

The recordings nearly all have their alert on the entry service, two minutes after the fault, and
every component measured. The scorer must learn none of that.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.scoring import Case, without_graph
from rootward.learning.callgraph.fit import fit
from rootward.learning.clusters.clustering import cluster_kpis
from rootward.model import Kpi, Log, Role, Service, Snapshot
from rootward.model.snapshot import LOG_BIN

AS_RECORDED, NO_GRAPH, CLUSTERED = "as recorded", "no graph", "with KPI clusters"

_LEAST_HISTORY_SAMPLES, _LEAST_HISTORY_SECONDS = 8, 60.0
_COARSER_STEPS = (15, 30)
# In samples. Shorter histories lie close to an earlier fault.
_LONG_HISTORY, _AFTER_ALARM = 66, 2
_CLUSTERED_SECONDS = 20 * 3600


class Variant(NamedTuple):
    """`weight` is its share in the fit, beside the case as it was recorded."""

    name: str
    weight: float
    snapshot: Snapshot
    is_false_alarm: bool = False


def variants(case: Case, rng: np.random.Generator) -> Iterator[Variant]:
    whole = case.snapshot
    yield Variant(AS_RECORDED, 1.0, whole)
    yield Variant("moved alert", 1.0, _moved(case, whole, rng))
    yield Variant("moved alert", 0.5, _moved(case, _coarser(whole, rng), rng))
    yield Variant(NO_GRAPH, 0.5, fit(without_graph(whole)))
    yield Variant("no graph, moved alert", 0.5, fit(without_graph(_moved(case, whole, rng))))
    yield Variant("no resources", 0.4, _keep(whole, lambda kpi: _is_about_requests(kpi, whole)))
    alerted = {symptom.service.name for symptom in whole.symptoms if symptom.service}
    called = {callee.name for _, callee in whole.graph.calls} - alerted
    if case.kind == "fault" and called.issuperset(case.culprits):
        yield Variant("hidden culprit", 0.7, _hidden(whole, set(case.culprits)))
    if case.kind == "fault" and (nearer := _alert_nearer(case, rng)):
        yield Variant("nearer alert", 0.5, _moved(case, nearer, rng))
        yield Variant("no graph, nearer alert", 0.3, fit(without_graph(nearer)))
    if alarm := _false_alarm(case):
        yield Variant("false alarm", 0.3, alarm, is_false_alarm=True)
    if innocent := sorted(called - set(case.culprits)):
        yield Variant("hidden bystander", 0.7, _hidden(whole, {str(rng.choice(innocent))}))
    if whole.times[-1] - whole.times[0] >= _CLUSTERED_SECONDS:
        yield Variant(CLUSTERED, 0.5, _clustered(whole))


def _moved(case: Case, snapshot: Snapshot, rng: np.random.Generator) -> Snapshot:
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


def _alert_nearer(case: Case, rng: np.random.Generator) -> Snapshot | None:
    """The alert is on the culprit or on one of its callers, rather than on the entry service."""
    snapshot, (symptom, *_) = case.snapshot, case.snapshot.symptoms
    role = snapshot.signal(symptom.signal or "").role
    callers = {a.name for a, b in snapshot.calls if b.name in case.culprits}
    nearer = sorted(
        (kpi.service, kpi.signal)
        for kpi in snapshot.series
        if not kpi.caller
        and kpi.service != symptom.service
        and kpi.service.name in {*callers, *case.culprits}
        and snapshot.signal(kpi.signal).role is role
        and not snapshot.signal(kpi.signal).is_outbound
    )
    if not nearer:
        return None
    service, signal = nearer[rng.integers(len(nearer))]
    return replace(snapshot, symptoms=(replace(symptom, service=service, signal=signal),))


def _false_alarm(case: Case) -> Snapshot | None:
    """The history alone, with an alert on the highest peak of its later half."""
    snapshot, (symptom, *_) = case.snapshot, case.snapshot.symptoms
    end = int(np.searchsorted(snapshot.times, case.began or 0)) - 1
    if end < _LONG_HISTORY or symptom.kpi not in snapshot.series:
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


def _hidden(snapshot: Snapshot, names: set[str]) -> Snapshot:
    """Without their series and logs. They stay in the graph."""
    logs = {service: log for service, log in snapshot.logs.items() if service.name not in names}
    snapshot = replace(snapshot, logs=logs)
    return _keep(snapshot, lambda kpi: all(not s or s.name not in names for s in kpi[::2]))


def _keep(snapshot: Snapshot, is_kept: Callable[[Kpi], bool]) -> Snapshot:
    return replace(snapshot, series={k: v for k, v in snapshot.series.items() if is_kept(k)})


def _is_about_requests(kpi: Kpi, snapshot: Snapshot) -> bool:
    return snapshot.signal(kpi.signal).role in (Role.LATENCY, Role.ERRORS, Role.TRAFFIC)
