"""Answers a question without an alert, for the command, the form and the MCP tool alike."""

import time
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial

import numpy as np

from rootward.credentials import all_without_credentials
from rootward.diagnosis import thresholds as th
from rootward.diagnosis.analysis import analyse
from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.detect import detect
from rootward.diagnosis.report.summary import abnormal
from rootward.diagnosis.report.suspects import reading
from rootward.diagnosis.wording import sentence
from rootward.model import Alert, GapKind, InputError, Report, Role, Service, Snapshot, Symptom
from rootward.model.report import qualified_name, service_of
from rootward.model.wording import listing
from rootward.pipeline import FitStep, PipelineResult, investigate
from rootward.question import Question
from rootward.sources import Sources
from rootward.sources.prometheus.collector import Collector

# Whoever says 14:05 means all of that minute.
_MINUTE = 60
_MOST_SUGGESTED = 10
# What those who use a component notice. Normal CPU and memory clear nothing.
_NOTICED = (Role.LATENCY, Role.ERRORS, Role.BACKLOG)


def answer(
    question: Question, collector: Collector, sources: Sources, fits: Sequence[FitStep]
) -> PipelineResult:
    """Posts and stores nothing. Raises `InputError` if Prometheus knows no such service."""
    labels = question.labels | {"alertname": "Question", "service": question.service}
    alert = Alert(fingerprint="", status="firing", labels=labels, starts_at=question.at)
    until = min(question.at.timestamp() + _MINUTE, time.time())
    steps: list[FitStep] = [partial(_if_known, question), *fits]
    snapshot, report = investigate(collector, [alert], until, steps, sources)
    if report.verdict != "no_data" and (service := snapshot.symptoms[0].service):
        report = _if_troubled(question, service, report, analyse(snapshot))
    return PipelineResult(snapshot, all_without_credentials(report))


def _if_known(question: Question, snapshot: Snapshot) -> Snapshot:
    """Stops before the diagnosis, which would look for a cause among all services."""
    known = {kpi.service for kpi in snapshot.series} | snapshot.screened.keys()
    if not known and all(gap.kind is GapKind.UNMEASURED for gap in snapshot.gaps):
        raise InputError(
            f"Prometheus has no metrics of {question}. Check the time against its retention."
            " `rootward doctor` shows which services it has now."
        )
    if not known or snapshot.symptoms[0].service:
        return snapshot
    typed = question.service.casefold().rpartition("/")[2]
    alike = get_close_matches(typed, {each.name for each in known})
    near = [each for each in known if each.name in alike or typed in each.name.casefold()]
    names = listing(sorted(map(qualified_name, near or known)), _MOST_SUGGESTED)
    raise InputError(
        f"{question.service} does not name one service that had metrics at {question.when}."
        f" {'Similar names' if near else 'Known names'}: {names}."
    )


def _if_troubled(question: Question, service: Service, report: Report, context: Context) -> Report:
    """The report, or one that blames nobody if the service shows no clear trouble.

    An alert vouches that its series moved, and so lowers the bar. A question vouches for nothing.
    """
    snapshot, at = context.snapshot, question.at.timestamp()
    # In the same window, or a long fault would be its own baseline.
    lookback = at - snapshot.times[context.detection.window.start]
    unvouched = detect(replace(snapshot, symptoms=(Symptom(at, lookback=lookback),)))
    clear = [
        each
        for each in unvouched.anomalies
        if each.kpi.service == service and each.strength >= th.CONVINCING
    ]
    trouble, worst = abnormal(context), max(clear, key=lambda each: each.size, default=None)
    if (shown := worst or trouble) and shown.kpi in context.detection.baselines:
        report = report.model_copy(update={"symptom": reading(shown.kpi, shown.onset, context)})
    if worst and (trouble or service in map(service_of, report.suspects[:1])):
        return report
    verdict, words, levels = "unclear", context.words, _levels(service, context)
    subject = f"{words.name(service)} at {words.time(at)}"
    if trouble:
        summary = f"No clear cause. {sentence(words.change(trouble))}"
    elif report.partial or snapshot.has_gap(GapKind.MIXED_SCOPES):
        summary = f"No clear cause. The metrics of {subject} could not be read as they should."
    elif not levels:
        summary = f"No clear cause. There is no latency or error rate by which to judge {subject}."
    else:
        verdict = "normal"
        summary = (
            f"Nothing stands out in {subject}, compared with the"
            f" {words.seconds(at - snapshot.times[0])} before: {', '.join(levels)}."
        )
    if worst and not trouble:
        summary += f" But {words.change(worst)}."
    blameless = {"suspects": (), "path": (), "cleared": (), "past_summary": None}
    return words.annotated(
        report.model_copy(update={"verdict": verdict, "summary": summary, **blameless})
    )


def _levels(service: Service, context: Context) -> list[str]:
    """Such as "error rate 40%", which gives away a fault that is older than the history."""
    snapshot, recent = context.snapshot, context.detection.window.recent
    found = []
    for kpi in context.detection.baselines:
        if kpi.service == service and snapshot.signal(kpi.signal).role in _NOTICED:
            values = snapshot.series[kpi][recent:]
            if np.isfinite(values).any():
                found.append((kpi.signal, not kpi.caller, float(np.nanmedian(values))))
    # The service's own series, or else the worst that a caller sees.
    worst = {signal: level for signal, _, level in sorted(found)}
    amount = context.words.amount
    return [f"{snapshot.signal(name).label} {amount(level, name)}" for name, level in worst.items()]
