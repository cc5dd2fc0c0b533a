"""The template values that an incident's page shares with the page of a saved case."""

import re
from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from markupsafe import Markup

from rootward.model import Alert, Change, Incident, Report, Role, Service, Snapshot, Suspect
from rootward.model.alert import alert_runbook, alert_summary, latest_episodes, naming_labels
from rootward.model.report import culprit_name, service_of, suspect_title
from rootward.model.wording import left_to_right, shortened
from rootward.pages.chart import SvgChart, SvgChartBuilder
from rootward.pages.graph import GraphDrawing, draw_graph, lay_out

_MAX_ROWS = 20
_MAX_NAMES = 3
_MAX_LABELS = 3
_NAME_LIMIT = 60

_MAX_PER_KIND = 8
# Kubernetes waits up to five minutes between the restarts of a crash loop.
_LONGEST_PAUSE = 600.0

SCRIPT = Markup((files("rootward.pages") / "live.js").read_text("utf-8"))
_DIGEST = b64encode(sha256(SCRIPT.encode()).digest()).decode()
SCRIPT_POLICY = f"script-src 'sha256-{_DIGEST}'; connect-src 'self'"


@dataclass(frozen=True)
class SuspectCard:
    """A suspect on the page. `name` is displayed, and the feedback form submits `culprit`."""

    suspect: Suspect
    name: str
    culprit: str
    chart: SvgChart | None

    @property
    def reason(self) -> str | None:
        """The best reason. Evidence comes best first, and a change has a line of its own."""
        texts = (each.text for each in self.suspect.evidence)
        return next((text for text in texts if text != self.suspect.change), None)


@dataclass(frozen=True)
class ReportView:
    cards: list[SuspectCard]
    # None also when the first card shows the same series.
    symptom: SvgChart | None
    drawing: GraphDrawing | None
    cleared: list[tuple[str, str]]
    queries: tuple[str, ...]


@dataclass(frozen=True)
class AlertRow:
    """`key` is the row's id in the page, and `labels` are those that set it apart."""

    alert: Alert
    key: str
    labels: dict[str, str]
    summary: str
    runbook: str


@dataclass(frozen=True)
class AlertsView:
    rows: list[AlertRow]
    # The first alert of each of the first few names, with the labels that name its subject.
    firsts: list[AlertRow]
    name_count: int


class TimelineEntry(NamedTuple):
    at: datetime
    kind: str
    text: str


def incident_values(
    alerts: Sequence[Alert],
    snapshot: Snapshot,
    report: Report | None,
    incident: Incident | None = None,
    next_diagnosis: datetime | None = None,
) -> dict[str, object]:
    """Without an `incident`, they are those of a saved case, which never changes."""
    is_resolved = bool(incident and incident.status == "resolved")
    is_merged = bool(incident and incident.merged_into)
    may_change = bool(not is_resolved or report is None or next_diagnosis)
    is_past = is_resolved or bool(report and report.recovered_at)
    times = snapshot.times
    if report:
        report = report.model_copy(update={"suspects": report.contenders})
        headline = (is_past and report.past_summary) or report.summary
    else:
        headline = "It has no diagnosis of its own." if is_merged else "The diagnosis is under way."
    return {
        "incident": incident,
        "alerts": alerts,
        "report": report,
        "headline": headline,
        "view": report and _report_view(report, snapshot),
        "timeline": timeline(alerts, snapshot, report, incident),
        "alerts_view": _alerts_view(alerts),
        "is_resolved": is_resolved,
        "is_past": is_past,
        "is_live": incident is not None and may_change and not is_merged,
        "script": SCRIPT,
        "now": datetime.now(UTC),
        "fired_at": min((a.starts_at for a in alerts), default=incident and incident.opened_at),
        "measured_until": datetime.fromtimestamp(times[-1], UTC) if len(times) else None,
        "next_diagnosis": next_diagnosis,
    }


def _report_view(report: Report, snapshot: Snapshot) -> ReportView:
    name = report.name_of
    charts = SvgChartBuilder(snapshot, [suspect.onset.timestamp() for suspect in report.suspects])
    cards = []
    for suspect in report.suspects:
        reading = suspect.reading
        chart = charts.build(reading, name(reading), suspect.onset.timestamp()) if reading else None
        title, culprit = suspect_title(report, suspect), culprit_name(report, suspect)
        cards.append(SuspectCard(suspect, title, culprit, chart))

    symptom = report.symptom
    first = report.suspects[0].reading if report.suspects else None
    onset = report.suspects[0].onset.timestamp() if report.suspects else None
    is_shown = symptom and first and symptom.kpi == first.kpi

    roles = {name(suspect): "suspect" for suspect in report.suspects}
    roles |= {name(cause): "on the node" if cause.node else "cause" for cause in report.causes}
    roles |= {name(c): "cleared" for c in report.cleared if name(c) not in roles}
    alerted = report.path[-1] if report.path else name(symptom) if symptom else None
    layout = lay_out(report.graph.calls, report.path, alerted, list(roles))

    return ReportView(
        cards=cards,
        symptom=charts.build(symptom, name(symptom), onset) if symptom and not is_shown else None,
        drawing=draw_graph(layout, report, roles, alerted) if len(layout) > 1 else None,
        cleared=[(name(cleared), cleared.reason) for cleared in report.cleared],
        queries=snapshot.queries,
    )


def alert_names(alerts: Sequence[Alert]) -> str:
    """Such as "HighLatency ×12 and 3 more", or "HighLatency, 10 of 2,000 firing"."""
    if not alerts:
        return "No alert"
    latest = latest_episodes(alerts)
    name, count = Counter(alert.name for alert in latest).most_common(1)[0]
    text = left_to_right(shortened(name, _NAME_LIMIT))
    firing = sum(alert.status == "firing" for alert in latest)
    if 0 < firing < len(latest):
        others = " and others" if count < len(latest) else ""
        return f"{text}{others}, {firing:,} of {len(latest):,} firing"
    text += f" ×{count:,}" if count > 1 else ""
    return f"{text} and {len(latest) - count:,} more" if len(latest) > count else text


def _alerts_view(alerts: Sequence[Alert]) -> AlertsView:
    ordered = sorted(alerts, key=lambda alert: (alert.status != "firing", alert.starts_at))
    by_name = defaultdict(list)
    for alert in ordered:
        by_name[alert.name].append(alert)
    shown = ordered[:_MAX_ROWS]
    varying = {name: _varying_labels(by_name[name]) for name in {alert.name for alert in shown}}
    firsts = [group[0] for group in by_name.values()][:_MAX_NAMES]
    return AlertsView(
        rows=[_row(alert, _telling_labels(alert, varying[alert.name])) for alert in shown],
        firsts=[_row(alert, naming_labels(alert)) for alert in firsts],
        name_count=len(by_name),
    )


def _row(alert: Alert, labels: dict[str, str]) -> AlertRow:
    key = sha256(ascii((alert.fingerprint, alert.starts_at.timestamp())).encode()).hexdigest()
    return AlertRow(alert, f"alert-{key[:12]}", labels, alert_summary(alert), alert_runbook(alert))


def _varying_labels(alerts: Sequence[Alert]) -> list[str]:
    """The labels in which the alerts differ, those with the most values first."""
    pairs = Counter(pair for alert in alerts for pair in alert.labels.items())
    values = Counter(key for (key, _), count in pairs.items() if count < len(alerts))
    return [key for key, _ in values.most_common()]


def _telling_labels(alert: Alert, varying: Sequence[str]) -> dict[str, str]:
    keys = [key for key in varying if key in alert.labels][:_MAX_LABELS]
    return {key: alert.labels[key] for key in keys} or naming_labels(alert)


def timeline(
    alerts: Sequence[Alert], snapshot: Snapshot, report: Report | None, incident: Incident | None
) -> list[TimelineEntry]:
    entries = [*(_report_entries(snapshot, report) if report else ()), *_alert_entries(alerts)]
    if incident:
        entries.append(TimelineEntry(incident.opened_at, "note", "Rootward opened the incident."))
    if incident and incident.resolved_at:
        entries.append(TimelineEntry(incident.resolved_at, "end", "The incident was resolved."))
    return sorted((e._replace(at=e.at.astimezone(UTC)) for e in entries), key=lambda e: e.at)


def _report_entries(snapshot: Snapshot, report: Report) -> Iterator[TimelineEntry]:
    involved = {*map(service_of, report.suspects), *map(service_of, report.cleared)}
    involved |= {symptom.service for symptom in snapshot.symptoms if symptom.service}
    yield from _change_entries([each for each in snapshot.changes if each.service in involved])
    for rank, suspect in enumerate(report.suspects):
        name = suspect_title(report, suspect)
        if suspect.reading and not suspect.node and suspect.reading.service != suspect.service:
            name = suspect.reading.service  # It has only the anomaly of what depends on it.
        signal = snapshot.signal(suspect.signal)
        text = f"The {signal.label} of {name} left its normal range."
        if signal.role is Role.AVAILABILITY:
            text = f"The availability of {name} dropped."
        elif suspect.signal == "logs" and not suspect.reading:
            text = f"The log of {name} changed."
        yield TimelineEntry(suspect.onset, "note" if rank else "onset", text)


def _change_entries(changes: Sequence[Change]) -> Iterator[TimelineEntry]:
    """One entry for each change, or for each run of a service's restarts."""
    runs: list[list[Change]] = []
    latest: dict[tuple[Service, str], list[Change]] = {}
    for change in sorted(changes, key=lambda each: each.at):
        run = latest.get((change.service, change.kind))
        if not run or not change.is_restart or change.at - run[-1].at > _LONGEST_PAUSE:
            runs.append(run := [])
            latest[change.service, change.kind] = run
        run.append(change)
    if left_out := runs[:-_MAX_PER_KIND]:
        text = f"Changes not listed, from here on: {len(left_out):,}."
        yield TimelineEntry(datetime.fromtimestamp(left_out[0][0].at, UTC), "note", text)
    for first, *later in runs[-_MAX_PER_KIND:]:
        more = f", the first of {len(later) + 1:,} times" if later else ""
        text = re.sub("^the ", "The ", f"{first.clause(first.service.name)}{more}.")
        yield TimelineEntry(datetime.fromtimestamp(first.at, UTC), "change", text)


def _alert_entries(alerts: Sequence[Alert]) -> Iterator[TimelineEntry]:
    """One entry for each rule, when its first alert fired."""
    starts = defaultdict(list)
    for alert in sorted(alerts, key=lambda alert: alert.starts_at):
        starts[alert.name].append(alert.starts_at)
    for name, (first, *later) in list(starts.items())[:_MAX_PER_KIND]:
        more = f", the first of {len(later) + 1:,}" if later else ""
        subject = "An alert" if name == "alert" else shortened(name, _NAME_LIMIT)
        yield TimelineEntry(first, "alert", f"{subject} fired{more}.")
    if left_out := list(starts.values())[_MAX_PER_KIND:]:
        text = f"Alert names not listed, from here on: {len(left_out):,}."
        yield TimelineEntry(left_out[0][0], "note", text)
