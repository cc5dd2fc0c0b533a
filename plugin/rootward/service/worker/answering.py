"""Answers a question without an alert, for the command, the form and the MCP tool alike."""

import time
from collections.abc import Mapping, Sequence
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
from rootward.model import Alert, GapKind, InputError, Kpi, Report, Role, Service, Snapshot, Symptom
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
    levels, words = _levels(service, context), context.words
    failing = _failing(levels, snapshot)
    shown, onset = (moved.kpi, moved.onset) if (moved := worst or trouble) else (failing, -1)
    if shown and shown in context.detection.baselines:
        report = report.model_copy(update={"symptom": reading(shown, onset, context)})
    if worst and (trouble or service in map(service_of, report.suspects[:1])):
        return report
    verdict, subject = "unclear", f"{words.name(service)} at {words.time(at)}"
    history = f"the {words.seconds(at - snapshot.times[0])} before"
    if trouble:
        summary = f"No clear cause. {sentence(words.change(trouble))}"
    elif failing:
        level = words.amount(levels[failing], failing.signal)
        state = sentence(f"{words.subject(failing)} is {level} at {words.time(at)}")
        summary = (
            f"No clear cause. {state} That is high, but does not stand out from {history}."
            " Ask about the time when it began."
        )
    elif report.partial or snapshot.has_gap(GapKind.MIXED_SCOPES):
        summary = f"No clear cause. The metrics of {subject} could not be read as they should."
    elif told := _in_words(levels, context):
        verdict = "normal"
        summary = f"Nothing stands out in {subject}, compared with {history}: {told}."
    else:
        summary = f"No clear cause. There is no latency or error rate by which to judge {subject}."
    if worst and not trouble:
        summary += f" But {words.change(worst)}."
    blameless = dict.fromkeys(("suspects", "path", "cleared", "outranked", "also_moved"), ())
    update = {"verdict": verdict, "summary": summary, "past_summary": None, **blameless}
    return words.annotated(report.model_copy(update=update))


def _levels(service: Service, context: Context) -> dict[Kpi, float]:
    """Where the series that its users notice stand now."""
    snapshot, recent = context.snapshot, context.detection.window.recent
    return {
        kpi: float(np.nanmedian(values[recent:]))
        for kpi, values in snapshot.series.items()
        if kpi.service == service
        and snapshot.signal(kpi.signal).role in _NOTICED
        and np.isfinite(values[recent:]).any()
    }


def _failing(levels: Mapping[Kpi, float], snapshot: Snapshot) -> Kpi | None:
    """A high error ratio needs no comparison, so it gives away a fault older than the history."""
    high = [
        kpi
        for kpi, level in levels.items()
        if (signal := snapshot.signal(kpi.signal)).role is Role.ERRORS
        and signal.unit == "ratio"
        and level >= th.RARE_FAILURES
    ]
    return max(high, key=levels.__getitem__, default=None)


def _in_words(levels: Mapping[Kpi, float], context: Context) -> str:
    """Such as "error rate 0%, latency 70 ms", of those that have a history to be judged by."""
    judged = levels.keys() & context.detection.baselines.keys()
    # The service's own series, or else the worst that a caller sees.
    found = sorted((kpi.signal, not kpi.caller, levels[kpi]) for kpi in judged)
    signal, amount = context.snapshot.signal, context.words.amount
    told = {name: f"{signal(name).label} {amount(level, name)}" for name, _, level in found}
    return ", ".join(told.values())
