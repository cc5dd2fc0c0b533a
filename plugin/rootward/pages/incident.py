"""The template values that an incident's page shares with the page of a saved case."""

from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import sha256
from importlib.resources import files

from markupsafe import Markup

from rootward.model import Alert, Evidence, Incident, Moved, Report, Snapshot, Suspect
from rootward.model.alert import (
    RelatedIncident,
    alert_runbook,
    alert_summary,
    latest_episodes,
    naming_labels,
)
from rootward.model.feedback import ShownAnswer
from rootward.model.report import culprit_name, suspect_title
from rootward.model.wording import left_to_right, shortened
from rootward.pages.evidence import QueryLinks, Trace, Tracer
from rootward.pages.graph import GraphDrawing, draw_graph, lay_out
from rootward.pages.timeline import overturned, timeline

_MAX_ROWS = 20
_MAX_NAMES = 3
_MAX_LABELS = 3
_NAME_LIMIT = 60

_SCRIPTS = (files("rootward.pages") / name for name in ("times.js", "live.js"))
SCRIPT = Markup("".join(each.read_text("utf-8") for each in _SCRIPTS))
_DIGEST = b64encode(sha256(SCRIPT.encode()).digest()).decode()
SCRIPT_POLICY = f"script-src 'sha256-{_DIGEST}'; connect-src 'self'"


@dataclass(frozen=True)
class SuspectCard:
    """A suspect on the page. `name` is displayed, and the feedback form submits `culprit`."""

    suspect: Suspect
    name: str
    culprit: str
    evidence: list[tuple[Evidence, Trace | None]]
    # Its own series, if no evidence shows that.
    trace: Trace | None

    @property
    def reason(self) -> str | None:
        """The best reason. Evidence comes best first, and a change has a line of its own."""
        texts = (each.text for each in self.suspect.evidence)
        return next((text for text in texts if text != self.suspect.change), None)


@dataclass(frozen=True)
class ReportView:
    cards: list[SuspectCard]
    # The alerted series that the first card does not show.
    alerted: list[Trace]
    moved: list[tuple[Moved, Trace | None]]
    drawing: GraphDrawing | None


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


def incident_values(
    alerts: Sequence[Alert],
    snapshot: Snapshot,
    report: Report | None,
    incident: Incident | None = None,
    next_diagnosis: datetime | None = None,
    answers: Sequence[ShownAnswer] = (),
    related: Sequence[RelatedIncident] = (),
    links: QueryLinks | None = None,
) -> dict[str, object]:
    """Without an `incident`, they are those of a saved case, which never changes."""
    is_resolved = bool(incident and incident.status == "resolved")
    is_merged = bool(incident and incident.merged_into)
    is_past = is_resolved or bool(report and report.recovered_at)
    times = snapshot.times
    if report:
        headline = (is_past and report.past_summary) or report.summary
    else:
        headline = "It has no diagnosis of its own." if is_merged else "The diagnosis is under way."
    return {
        "incident": incident,
        "alerts": alerts,
        "report": report,
        "headline": headline,
        "view": report
        and _report_view(report, Tracer(report, snapshot, alerts, links or QueryLinks())),
        "queries": snapshot.queries,
        "timeline": timeline(alerts, snapshot, report, incident, answers, related),
        "overturned": overturned(answers),
        "alerts_view": _alerts_view(alerts),
        "is_resolved": is_resolved,
        "is_past": is_past,
        "now": datetime.now(UTC),
        "fired_at": min((a.starts_at for a in alerts), default=incident and incident.opened_at),
        "measured_until": datetime.fromtimestamp(times[-1], UTC) if len(times) else None,
        "next_diagnosis": next_diagnosis,
    }


def _report_view(report: Report, tracer: Tracer) -> ReportView:
    name = report.name_of

    def card(suspect: Suspect) -> SuspectCard:
        title, culprit = suspect_title(report, suspect), culprit_name(report, suspect)
        evidence = [(each, tracer.of_evidence(each)) for each in suspect.evidence]
        return SuspectCard(suspect, title, culprit, evidence, tracer.of_suspect(suspect))

    cards = [*map(card, report.suspects[:1])]
    alerted_series = list(tracer.of_alerts())
    moved = [(each, tracer.of_metric(each)) for each in report.also_moved]
    cards += map(card, report.suspects[1:])

    symptom = report.symptom
    roles = {name(suspect): "suspect" for suspect in report.contenders}
    roles |= {name(cause): "on the node" if cause.node else "cause" for cause in report.causes}
    roles |= {name(c): "cleared" for c in report.cleared if name(c) not in roles}
    alerted = report.path[-1] if report.path else name(symptom) if symptom else None
    layout = lay_out(report.graph.calls, report.path, alerted, list(roles))

    return ReportView(
        cards=cards,
        alerted=alerted_series,
        moved=moved,
        drawing=draw_graph(layout, report, roles, alerted) if len(layout) > 1 else None,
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
