"""Runs the steps from alerts to their report, for live and past alerts alike."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from rootward.config.settings import Settings
from rootward.credentials import all_without_credentials
from rootward.diagnosis.analysis import analyse, conclude
from rootward.diagnosis.context import Context
from rootward.diagnosis.report.summary import abnormal
from rootward.model import Alert, Gap, GapKind, Report, Service, Snapshot
from rootward.model.signals import HARM
from rootward.sources import BUILT_IN, Sources
from rootward.sources.prometheus.alerts.grafana import GrafanaRules
from rootward.sources.prometheus.collect.drill_down import FirstPass
from rootward.sources.prometheus.collect.other_metrics import OtherMetrics
from rootward.sources.prometheus.collector import Collector

# A step that adds a learned model's output to a snapshot, before the diagnosis.
FitStep = Callable[[Snapshot], Snapshot]

_DRILLED_SUSPECTS = 3
_MOST_EXTENSIONS = 12
_TRAIL_TOO_LONG = Gap(GapKind.PARTIAL, "What the first suspect calls was not read in full.")
_LARGE_SAMPLES = 250_000
# The lock's holder may be waiting for a Prometheus that is in trouble.
_LOCK_TIMEOUT_SECONDS = 10
_large_diagnosis_lock = threading.Lock()


class PipelineResult(NamedTuple):
    """`report` is what `diagnose` gives for `snapshot`."""

    snapshot: Snapshot
    report: Report


class DiagnosisError(Exception):
    """Wraps an exception raised by the diagnosis, with the snapshot that reproduces it."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__("The diagnosis crashed.")
        self.snapshot = snapshot


def open_sources(settings: Settings) -> tuple[Collector, Sources]:
    """Prometheus and the other sources, as the service, `replay` and `backtest` all read them."""
    url, token = settings.grafana.url, settings.grafana.token
    rules = GrafanaRules(url, token) if url and token else None
    return Collector(settings.prometheus, grafana_rules=rules), Sources(settings.sections(BUILT_IN))


def investigate(
    collector: Collector,
    alerts: Sequence[Alert],
    now: float,
    fits: Sequence[FitStep] = (),
    sources: Sources | None = None,
    ongoing_since: float | None = None,
) -> PipelineResult:
    """Collect a snapshot, apply `fits`, diagnose, and drill down into the first suspects.

    `sources` add their evidence to Prometheus's. With `ongoing_since`, explain what kept the alerts
    firing from then to `now`.
    """
    first_pass = collector.first_pass(alerts, now, ongoing=ongoing_since is not None)
    if ongoing_since and first_pass.snapshot.series:
        asked = replace(first_pass.snapshot, ongoing_since=ongoing_since)
        first_pass = replace(first_pass, snapshot=asked)
    other_metrics = OtherMetrics(first_pass)
    additions = sources.start(first_pass.snapshot, alerts, now) if sources else []
    fits = [*fits, *(each.early for each in additions if each.early)]
    snapshot = _fitted(first_pass.snapshot, fits)
    with _one_at_a_time_if_large(snapshot):
        try:
            context = analyse(snapshot)
            report = conclude(context)
            for _ in range(_MOST_EXTENSIONS):
                if not (further := _further(first_pass, context, report)):
                    break
                first_pass = further
                snapshot = _fitted(first_pass.snapshot, fits)
                context = analyse(snapshot, context.detection)
                report = conclude(context)
            suspects = _first_suspects(report)
            if _unread_callees(suspects[:1], first_pass, context):
                snapshot = replace(snapshot, gaps=(*snapshot.gaps, _TRAIL_TOO_LONG))
            other_metrics.request(suspects)
            snapshot = first_pass.drill_down(snapshot, suspects)
            snapshot = _fitted(snapshot, (each.late for each in additions if each.late))
            snapshot = other_metrics.add_to(snapshot)
            report = conclude(analyse(snapshot, context.detection))
            if first_pass.origin:
                snapshot = first_pass.origin.queries.add_to(snapshot, report)
            return PipelineResult(snapshot, all_without_credentials(report))
        except Exception as error:
            raise DiagnosisError(snapshot) from error


def _fitted(snapshot: Snapshot, fits: Iterable[FitStep]) -> Snapshot:
    for fit in fits:
        snapshot = fit(snapshot)
    return snapshot


def _further(first_pass: FirstPass, context: Context, report: Report) -> FirstPass | None:
    """Follows the trouble along the calls, and screens the rest only if that finds nothing."""
    if report.partial:
        return None
    reaching = (each.service for each in context.candidates if each.route.symptom)
    suspects, graph = _first_suspects(report), context.graph
    callees = (each for first in suspects[:1] for each in graph.topology.calls.succ.get(first, ()))
    unmeasured = (each for each in callees if not any(graph.sizes.clears(each, r) for r in HARM))
    if unread := _unread_callees([*suspects, *reaching, *unmeasured], first_pass, context):
        return first_pass.extended(unread)
    is_calm = not abnormal(context) and all(each.query for each in context.snapshot.symptoms)
    is_found = report.causes and (
        report.suspects[0].extent == "here" or suspects[0] not in graph.alerted
    )
    return first_pass.with_the_rest() if first_pass.deferred and not (is_calm or is_found) else None


def _unread_callees(
    callers: Sequence[Service], first_pass: FirstPass, context: Context
) -> list[Service]:
    """The screen misses what shows only in one call or a percentile, so even those must be read."""
    calls = context.graph.topology.calls
    learned = (callee for each in callers for callee in calls.succ.get(each, ()))
    return first_pass.unread_among([*learned, *first_pass.callees(callers)])


@contextmanager
def _one_at_a_time_if_large(snapshot: Snapshot) -> Iterator[None]:
    """Run large diagnoses one at a time: under the GIL, concurrency only costs memory."""
    is_large = len(snapshot.series) * len(snapshot.times) > _LARGE_SAMPLES
    has_lock = is_large and _large_diagnosis_lock.acquire(timeout=_LOCK_TIMEOUT_SECONDS)
    try:
        yield
    finally:
        if has_lock:
            _large_diagnosis_lock.release()


def _first_suspects(report: Report) -> list[Service]:
    services = (Service(suspect.service, suspect.namespace or "") for suspect in report.suspects)
    return list(dict.fromkeys(services))[:_DRILLED_SUSPECTS]
