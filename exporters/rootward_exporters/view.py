"""An incident and its report as template variables: short texts, lists and links."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from urllib.parse import quote

from rootward.model import Alert, ExporterContext, Incident, LogQuote, Report, Snapshot, Suspect
from rootward.model.alert import (
    alert_runbook,
    alert_summary,
    last_pause,
    latest_episodes,
    naming_labels,
)
from rootward.model.signals import spoken
from rootward.model.wording import shortened
from rootward_exporters.panels import INCIDENTS_DASHBOARD, GrafanaPanel, named_panels, panel_url

# Control characters, overrides of the reading direction, and halves of surrogate pairs.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_NAME_LIMIT = 100
_SENTENCE_LIMIT = 400
_VALUE_LIMIT = 2000
_ADDRESS_LIMIT = 1000
_MAX_SUSPECTS = 3
_MAX_ITEMS = 10
_MAX_LABELS = 100


@dataclass(frozen=True)
class LogQuoteView:
    service: str
    text: str
    has_stopped: bool
    url: str


@dataclass(frozen=True)
class SuspectView:
    kind: str
    name: str
    service: str
    namespace: str
    signal: str
    fault: str
    onset: datetime
    confidence: float
    is_cause: bool
    slice: dict[str, str]
    kpi_cluster: str
    change: str
    logs: list[LogQuoteView]
    evidence: list[str]
    component: str
    mechanism: str
    advice: str
    extent: str
    kpi_cluster_note: str
    evidence_count: int
    why_not_first: str


@dataclass(frozen=True)
class AlertView:
    """All alerts of one name, with the labels and annotations of the earliest.

    `summary`, `runbook_url` and `subject` are those of the earliest that still fires, if any does.
    """

    name: str
    count: int
    labels: dict[str, str]
    annotations: dict[str, str]
    summary: str
    runbook_url: str
    subject: dict[str, str]


@dataclass(frozen=True)
class PastIncidentView:
    url: str
    opened_at: datetime
    feedback: str


@dataclass(frozen=True)
class IncidentView:
    incident_id: str
    incident_url: str
    grafana_url: str
    merged_into: str
    merged_into_url: str
    fired_at: datetime
    reopened_at: datetime | None
    resolved: bool
    resolved_at: datetime | None
    alerts: list[AlertView]
    alert_count: int
    verdict: str
    summary: str
    suspects: list[SuspectView]
    path: list[str]
    gaps: list[str]
    gap_count: int
    scope: dict[str, str]
    recovered_at: datetime | None
    past_summary: str
    firing_count: int
    suspect_count: int
    measured_until: datetime | None
    seen_before: list[PastIncidentView]
    unheard_since: datetime | None
    earlier_cause: str
    earlier_recovered_at: datetime | None
    partial: bool
    first_step: str
    times: dict[str, datetime]
    # Set only for a message about a changed answer.
    previous_suspect: str = ""
    added_causes: list[str] = field(default_factory=list)


def build_view(
    incident: Incident, report: Report, context: ExporterContext, snapshot: Snapshot | None = None
) -> IncidentView:
    episodes = sort_alerts(incident.alerts)
    # An alert that flaps is still one alert.
    alerts = list({alert.fingerprint: alert for alert in episodes}.values())
    resolved = incident.status == "resolved"
    resolved_at = _resolved_at(incident) if resolved else None
    fired_at = (episodes[0].starts_at if episodes else incident.opened_at).astimezone(UTC)
    suspects = report.contenders[:_MAX_SUSPECTS] if report.verdict in ("cause", "unclear") else ()
    start = min([fired_at, *(suspect.onset for suspect in suspects[:1])])
    panel = next(named_panels(episodes), GrafanaPanel(INCIDENTS_DASHBOARD)).within(report.scope)
    grafana = context.grafana_url
    earlier = report.earlier_cause
    times = (snapshot or Snapshot()).times
    return IncidentView(
        incident_id=one_line(incident.id, _NAME_LIMIT),
        incident_url=page_url(incident.id, context),
        grafana_url=panel_url(panel, grafana, start, resolved_at) if grafana else "",
        merged_into=one_line(incident.merged_into or "", _NAME_LIMIT),
        merged_into_url=page_url(incident.merged_into, context) if incident.merged_into else "",
        fired_at=fired_at,
        reopened_at=pause[1] if (pause := last_pause(episodes)) else None,
        resolved=resolved,
        resolved_at=resolved_at,
        alerts=_by_name(alerts),
        alert_count=len(alerts),
        verdict=report.verdict,
        summary=one_line(report.summary, _SENTENCE_LIMIT),
        suspects=[_suspect(suspect, is_cause=suspect in report.causes) for suspect in suspects],
        path=_lines(_abridged(report.path), _NAME_LIMIT),
        gaps=_lines(report.gaps, _SENTENCE_LIMIT),
        gap_count=len(report.gaps),
        scope=_pairs(report.scope, _MAX_ITEMS, _NAME_LIMIT),
        recovered_at=report.recovered_at and report.recovered_at.astimezone(UTC),
        unheard_since=incident.unheard_since and incident.unheard_since.astimezone(UTC),
        earlier_cause=one_line(earlier.name, 2 * _NAME_LIMIT) if earlier else "",
        earlier_recovered_at=earlier.at.astimezone(UTC) if earlier else None,
        past_summary=one_line(report.past_summary or report.summary, _SENTENCE_LIMIT),
        partial=report.partial,
        first_step=one_line(report.first_step or "", _SENTENCE_LIMIT),
        times=report.times,
        firing_count=sum(alert.status == "firing" for alert in alerts),
        suspect_count=len(report.contenders) if suspects else 0,
        measured_until=datetime.fromtimestamp(times[-1], UTC) if len(times) else None,
        seen_before=[
            PastIncidentView(
                page_url(past.id, context),
                past.opened_at.astimezone(UTC),
                one_line(past.feedback, _SENTENCE_LIMIT),
            )
            for past in incident.seen_before
        ],
    )


def one_line(text: str, limit: int) -> str:
    return shortened(" ".join(_UNPRINTABLE.sub(" ", text).split()), limit)


def sort_alerts(alerts: Iterable[Alert]) -> list[Alert]:
    """Earliest first, so that the order in which they were stored never looks like a change."""
    return sorted(alerts, key=lambda alert: (alert.starts_at, alert.fingerprint))


def page_url(incident_id: str, context: ExporterContext) -> str:
    if not context.public_url:
        return ""
    return f"{context.public_url.rstrip('/')}/incidents/{quote(incident_id, safe='')}"


def _resolved_at(incident: Incident) -> datetime | None:
    ends = (alert.ends_at for alert in incident.alerts if alert.ends_at)
    end = incident.resolved_at or max(ends, default=None)
    return end.astimezone(UTC) if end else None


def _suspect(suspect: Suspect, *, is_cause: bool) -> SuspectView:
    evidence = [each.text for each in suspect.evidence if each.text != suspect.change]
    cluster_note = next((each.text for each in suspect.evidence if each.method == "rocka"), "")
    return SuspectView(
        kind=suspect.kind,
        name=one_line(_name(suspect), 2 * _NAME_LIMIT),
        service=one_line(suspect.service, _NAME_LIMIT),
        namespace=one_line(suspect.namespace or "", _NAME_LIMIT),
        signal=one_line(spoken(suspect.signal), _NAME_LIMIT),
        fault=one_line(suspect.fault, _NAME_LIMIT),
        onset=suspect.onset.astimezone(UTC),
        confidence=suspect.confidence,
        is_cause=is_cause,
        slice=_pairs(suspect.slice, _MAX_ITEMS, _NAME_LIMIT),
        kpi_cluster=one_line(suspect.kpi_cluster or "", _NAME_LIMIT),
        change=one_line(suspect.change or "", _SENTENCE_LIMIT),
        logs=[_log_quote(line) for line in suspect.logs[:_MAX_ITEMS]],
        evidence=_lines(evidence, _SENTENCE_LIMIT),
        component=one_line(suspect.component, _NAME_LIMIT),
        mechanism=one_line(suspect.mechanism or "", _NAME_LIMIT),
        advice=one_line(suspect.advice or "", _SENTENCE_LIMIT),
        extent=suspect.extent or "",
        kpi_cluster_note=one_line(cluster_note, _SENTENCE_LIMIT),
        evidence_count=len(evidence),
        why_not_first=one_line(suspect.why_not_first or "", _SENTENCE_LIMIT),
    )


def _log_quote(line: LogQuote) -> LogQuoteView:
    service, text = one_line(line.service, _NAME_LIMIT), one_line(line.text, _SENTENCE_LIMIT)
    return LogQuoteView(service, text, line.has_stopped, line.url or "")


def _name(suspect: Suspect) -> str:
    if mountpoint := suspect.node and suspect.slice.get("mountpoint"):
        return f"{mountpoint} on {suspect.node}"
    if suspect.host:
        return suspect.host
    service = f"{suspect.service} in {suspect.namespace}" if suspect.namespace else suspect.service
    return f"traffic into {service}" if suspect.kind == "traffic" else service


def _by_name(alerts: list[Alert]) -> list[AlertView]:
    earliest = {alert.name: alert for alert in reversed(alerts)}
    current = {alert.name: alert for alert in reversed(latest_episodes(alerts))}
    return [
        AlertView(
            name=one_line(name, _NAME_LIMIT),
            count=count,
            labels=_pairs(earliest[name].labels, _MAX_LABELS, _VALUE_LIMIT),
            annotations=_pairs(earliest[name].annotations, _MAX_LABELS, _VALUE_LIMIT),
            summary=one_line(alert_summary(current[name]), _SENTENCE_LIMIT),
            runbook_url=_web_address(alert_runbook(current[name])),
            subject=_pairs(naming_labels(current[name]), _MAX_ITEMS, _NAME_LIMIT),
        )
        for name, count in Counter(alert.name for alert in alerts).most_common(_MAX_ITEMS)
    ]


def _web_address(text: str) -> str:
    """Empty unless it is one, and fits: an address that is cut leads nowhere."""
    is_usable = text.lower().startswith(("http://", "https://")) and len(text) <= _ADDRESS_LIMIT
    return one_line(text, _ADDRESS_LIMIT) if is_usable else ""


def _abridged(path: tuple[str, ...]) -> tuple[str, ...]:
    """A long path keeps its ends, which are the cause and the alert."""
    return path if len(path) <= _MAX_ITEMS else (*path[:4], "…", *path[-4:])


def _lines(texts: Iterable[str], limit: int) -> list[str]:
    return [one_line(text, limit) for text in islice(texts, _MAX_ITEMS)]


def _pairs(pairs: Mapping[str, str], count: int, limit: int) -> dict[str, str]:
    # Sorted, so that the order in which they were stored never looks like a change.
    kept = sorted(pairs.items())[:count]
    return {one_line(key, _NAME_LIMIT): one_line(value, limit) for key, value in kept}
