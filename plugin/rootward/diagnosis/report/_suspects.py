"""Turns a candidate and its findings into the report's suspect."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis._wording import sentence
from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.report._mechanisms import (
    MECHANISMS,
    POOL_ADVICE,
    POOL_SIGNALS,
    Mechanism,
    deepest,
)
from rootward.model import Component, Evidence, Kpi, Reading, Service, Suspect


class Listed(NamedTuple):
    """A suspect of the report, with its candidate and the anomaly that best shows its mechanism."""

    suspect: Suspect
    candidate: Candidate
    anomaly: Anomaly | None  # None for a quiet candidate.


def describe(
    candidate: Candidate, chance: float, findings: Sequence[tuple[str, Finding]], context: Context
) -> Listed:
    """`findings` are the candidate's own, each with its method."""
    snapshot, anomalies = context.snapshot, context.anomalies_of(candidate)
    mechanism = deepest(finding.mechanism for _, finding in findings if finding.mechanism)
    showing = (each for each in anomalies if mechanism and each.mechanism == mechanism)
    anomaly = next(showing, anomalies[0]) if anomalies else None
    evidence = [Evidence(method=m, text=sentence(f.sentence)) for m, f in findings if f.sentence]
    # A quiet candidate has no series, so its signal is the method that brought it in.
    signal = anomaly.kpi.signal if anomaly else findings[0][0]
    kind = snapshot.kind(candidate.service)
    since = datetime.fromtimestamp(candidate.since, UTC)
    is_machine = kind.edge == "runs_on"
    service = _tenant(candidate, context) if is_machine else candidate.service
    slices = context.graph.affected_slices(candidate.vertices if candidate.has_anomalies else ())
    parts = {key: affected.part.value for key, affected in slices.items()}
    component = snapshot.components.get(candidate.service, Component())
    place = component.place or ({"node": candidate.service.name} if is_machine else {})
    advices = (f.advice for _, f in findings if f.advice and f.mechanism == mechanism)
    suspect = Suspect(
        kind="node" if is_machine else "traffic" if candidate.is_surge else "service",
        service=service.name,
        namespace=service.namespace or None,
        component=kind.value,
        mechanism=mechanism,
        advice=next(advices, None) or _advice(component, mechanism, signal),
        signal=context.raw_signals[signal].signal if signal in context.raw_signals else signal,
        onset=context.words.moment(anomaly.onset) if anomaly else since,
        confidence=round(chance, 2),
        slice={**place, **parts},
        kpi_cluster=next(filter(None, (snapshot.kpi_clusters.get(a.kpi) for a in anomalies)), None),
        evidence=tuple(evidence),
        change=next((each.text for each in evidence if each.method == "changes"), None),
        reading=reading(anomaly.kpi, anomaly.onset, context) if anomaly else None,
        logs=tuple(finding.quote for _, finding in findings if finding.quote),
    )
    return Listed(suspect, candidate, anomaly)


def reading(kpi: Kpi, sample: int, context: Context) -> Reading | None:
    low, high = context.detection.baselines[kpi].normal_range(sample)
    if source := context.raw_signals.get(kpi.signal):
        if not source.whole:
            return None  # A counter has no normal range.
        kpi = kpi._replace(signal=source.signal)
        low, high = source.whole * max(1 - high, 0), source.whole * (1 - low)
    return Reading(
        service=kpi.service.name,
        namespace=kpi.service.namespace or None,
        signal=kpi.signal,
        caller=kpi.caller.name if kpi.caller else None,
        caller_namespace=(kpi.caller.namespace or None) if kpi.caller else None,
        normal_low=low,
        normal_high=high,
    )


def _tenant(machine: Candidate, context: Context) -> Service:
    """The service through which a machine reaches the alert; the machine, if there is none."""
    services = (vertex.service for vertex in (machine.origin, *machine.route.vertices))
    tenants = (each for each in services if context.snapshot.kind(each).edge != "runs_on")
    return next(tenants, machine.service)


def _advice(component: Component, mechanism: str | None, signal: str) -> str | None:
    if not mechanism:
        return None
    if mechanism == "connections" and signal in POOL_SIGNALS:
        return POOL_ADVICE
    return component.advice.get(mechanism) or MECHANISMS.get(mechanism, Mechanism()).advice
