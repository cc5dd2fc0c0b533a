"""Turns a candidate and its findings into the report's suspect."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.wording import Condition, sentence
from rootward.model import Component, Evidence, Kpi, Metric, Reading, Role, Service, Slice, Suspect
from rootward.model.report import MetricName


class Mechanism(NamedTuple):
    """`condition` follows the component's name, and `exhausted` does once a limit is reached.

    Without them, the anomaly's own wording is used. `change` is what came before the trouble.
    """

    advice: str | None = None
    condition: Condition | None = None
    exhausted: Condition | None = None
    change: str | None = None


# Causes come before their effects: of several that a suspect shows, the first is its mechanism.
MECHANISMS = {
    "unmeasured": Mechanism(
        "Check it directly, and why it has no metrics.", Condition("is", "not measured")
    ),
    "image_pull": Mechanism(
        "Check the image's name and tag, and the pull secret, with kubectl describe pod."
    ),
    "unschedulable": Mechanism("Read why no node fits the pod with kubectl describe pod."),
    "not_started": Mechanism("Read the pod's events with kubectl describe pod."),
    "oom": Mechanism("Compare its memory limit with what it used before the kill."),
    "bad_release": Mechanism(
        "Compare the new release with the last one, or roll it back.", change="a release"
    ),
    "config_change": Mechanism(
        "Compare the new configuration with the last one, or revert it.",
        change="a configuration change",
    ),
    "crash_loop": Mechanism("Read the log of its previous run.", Condition("is", "crash-looping")),
    "certificate": Mechanism("Renew the certificate.", Condition("has", "an expired certificate")),
    "dns": Mechanism("Check the DNS servers, and the name's records."),
    "down": Mechanism(
        "Check whether it runs, and read the end of its log.", Condition("is", "down")
    ),
    "not_ready": Mechanism(
        "See whether the pod is pending or fails its readiness probe, with kubectl describe pod."
    ),
    "bad_zone": Mechanism("Move traffic out of the zone, and look at the provider's status page."),
    "bad_replica": Mechanism("Take that replica out of service, and read its log."),
    "disk_full": Mechanism(
        "Find what has been filling it, and free some space.", None, Condition("is", "full")
    ),
    "lock": Mechanism(
        "Find the session that holds the lock.", Condition("is", "blocked by a lock")
    ),
    "connections": Mechanism(
        "Find what holds the connections.", None, Condition("has", "run out of connections")
    ),
    "open_files": Mechanism(
        "See with lsof which files or sockets it keeps open, or raise its limit.",
        None,
        Condition("has", "run out of file descriptors"),
    ),
    "evictions": Mechanism(
        "Find what fills it, or raise its memory limit.", Condition("is", "evicting keys")
    ),
    "cache_misses": Mechanism("Find out whether it was restarted or flushed."),
    "slow_queries": Mechanism(
        "Look at the queries that have run longest.", Condition("has", "slow queries")
    ),
    "replication_lag": Mechanism(
        "Check the replica's disk and network.", Condition("has", "a lagging replica")
    ),
    "fan_out": Mechanism("Find why each request makes more calls: a loop, or retries."),
    "garbage_collection": Mechanism("Compare its heap with the limit, and find what fills it."),
    "cpu": Mechanism("Find what uses the CPU.", None, Condition("is", "short of CPU")),
    "memory": Mechanism("Find what holds the memory.", None, Condition("has", "run out of memory")),
    "event_loop": Mechanism("Profile it for synchronous work, such as parsing or a regex."),
    "network": Mechanism("Look at the network between it and its callers, and at its host."),
    "surge": Mechanism("Find where the requests come from, and add capacity or shed load."),
    "backlog": Mechanism(
        "Check that its consumers run, and what they wait on.", Condition("is", "backing up")
    ),
    "exhausted": Mechanism("Find what used it up, or what stopped it."),
    "unusual_metric": Mechanism(
        "Look at that metric, and check whether the affected service uses it."
    ),
    "errors": Mechanism(
        "Read its log for the errors, and see whether they name something that it calls."
    ),
    "latency": Mechanism(
        "Find whether its slow requests work, or wait on something that it calls."
    ),
    "logged_errors": Mechanism(
        "Read that error in its log.", Condition("logs", "an unusual error")
    ),
    "missing_logs": Mechanism(
        "Find out why its code no longer gets to that line.",
        Condition("leaves", "out a routine log line"),
    ),
}
# These say only that it suffers, which it would also do if something behind it were broken.
_SYMPTOMS = (
    None,
    "unmeasured",
    "unusual_metric",
    "errors",
    "latency",
    "logged_errors",
    "missing_logs",
)
# A client that runs out of connections has other reasons than a server that does.
POOL_SIGNALS = ("pool_in_use", "pool_usage", "pool_waiting")
POOL_ADVICE = "Check whether its queries became slower, or it holds connections without using them."


def deepest(mechanisms: Iterable[str]) -> str | None:
    """One that only a preset knows is specific, so it comes before all others."""
    order = {name: place for place, name in enumerate(MECHANISMS)}
    return min(mechanisms, key=lambda name: order.get(name, -1), default=None)


class Listed(NamedTuple):
    """A suspect of the report, with its candidate and the anomaly that best shows its mechanism."""

    suspect: Suspect
    candidate: Candidate
    anomaly: Anomaly | None  # None for a quiet candidate.


def describe(
    candidate: Candidate, chance: float, findings: Sequence[Finding], context: Context
) -> Listed:
    """`findings` are the candidate's own."""
    snapshot, anomalies = context.snapshot, context.anomalies_of(candidate)
    mechanism = deepest(finding.mechanism for finding in findings if finding.mechanism)
    showing = (each for each in anomalies if mechanism and each.mechanism == mechanism)
    anomaly = next(showing, anomalies[0]) if anomalies else None
    evidence = [_evidence(each, context) for each in findings if each.sentence]
    if anomaly and anomaly.role is Role.AVAILABILITY and anomaly.signal.role is not anomaly.role:
        # That its CPU went missing shows a death, but the failed calls are what matters.
        evidence.sort(key=lambda each: not _is_of_errors(each, context))
    # A quiet candidate has no series, so its signal is the method that brought it in.
    signal = anomaly.kpi.signal if anomaly else findings[0].method
    kind = snapshot.kind(candidate.service)
    since = datetime.fromtimestamp(candidate.since, UTC)
    is_machine = kind.edge == "runs_on"
    service = _tenant(candidate, context) if is_machine and kind != "zone" else candidate.service
    slices = context.graph.affected_slices(candidate.vertices if candidate.has_anomalies else ())
    parts = {key: affected.part.value for key, affected in slices.items()}
    if candidate.has_anomalies and (call := context.graph.lone_call(candidate.origin)):
        parts["call"] = " → ".join(map(context.words.name, call))
    component = snapshot.components.get(candidate.service, Component())
    place = component.place or ({"node": candidate.service.name} if is_machine else {})
    advices = (f.advice for f in findings if f.advice and f.mechanism == mechanism)
    suspect = Suspect(
        kind="node" if is_machine else "traffic" if candidate.is_surge else "service",
        service=service.name,
        namespace=service.namespace or None,
        component=kind.value,
        mechanism=mechanism,
        extent="here_or_behind" if mechanism in _SYMPTOMS else "here",
        advice=next(advices, None) or _advice(component, mechanism, signal),
        signal=context.raw_signals[signal].signal if signal in context.raw_signals else signal,
        onset=context.words.moment(anomaly.onset) if anomaly else since,
        confidence=round(chance, 2),
        slice={**place, **parts},
        kpi_cluster=next(filter(None, (snapshot.kpi_clusters.get(a.kpi) for a in anomalies)), None),
        evidence=tuple(evidence),
        change=next((each.text for each in evidence if each.method == "changes"), None),
        reading=reading(anomaly.kpi, anomaly.onset, context) if anomaly else None,
        logs=tuple(finding.quote for finding in findings if finding.quote),
    )
    return Listed(suspect, candidate, anomaly)


def _evidence(finding: Finding, context: Context) -> Evidence:
    said = partial(Evidence, method=finding.method, text=sentence(finding.sentence))
    series, detection = finding.series, context.detection
    if isinstance(series, Metric):
        return said(metric=MetricName.of(series))
    kpi = series.kpi if isinstance(series, Slice) else series
    if not kpi or kpi not in detection.baselines:
        return said()
    sample = next((each.onset for each in detection.anomalies if each.kpi == kpi), None)
    return said(
        reading=reading(kpi, detection.window.alert if sample is None else sample, context),
        slice={series.key: series.value} if isinstance(series, Slice) else {},
        onset=None if sample is None else context.words.moment(sample),
    )


def _is_of_errors(evidence: Evidence, context: Context) -> bool:
    shown = evidence.reading
    return bool(shown and context.snapshot.signal(shown.signal).role is Role.ERRORS)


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
