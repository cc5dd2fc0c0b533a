"""What templates see. Users' overrides rely on these names: add to them, never rename.

Every text is one line and every list is short, however large the incident.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice
from urllib.parse import quote

from rootward.model import Alert, Incident, Report, Suspect
from rootward_exporters._text import one_line

_NAME = 100
_SENTENCE = 400
_VALUE = 2000
_SUSPECTS = 3
_ITEMS = 10
_LABELS = 100


@dataclass(frozen=True)
class SuspectView:
    kind: str
    service: str
    namespace: str
    signal: str
    onset: datetime
    confidence: float
    slice: dict[str, str]
    kpi_cluster: str
    evidence: list[str]


@dataclass(frozen=True)
class AlertView:
    """All alerts of one name, with the labels and annotations of the earliest."""

    name: str
    count: int
    labels: dict[str, str]
    annotations: dict[str, str]


@dataclass(frozen=True)
class View:
    incident_id: str
    incident_url: str
    fired_at: datetime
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


def describe(incident: Incident, report: Report, public_url: str | None) -> View:
    alerts = sorted(incident.alerts, key=lambda alert: (alert.starts_at, alert.fingerprint))
    resolved = incident.status == "resolved"
    page = f"/incidents/{quote(incident.id, safe='')}"
    suspects = report.suspects if report.verdict in ("cause", "unclear") else ()
    return View(
        incident_id=one_line(incident.id, _NAME),
        incident_url=public_url.rstrip("/") + page if public_url else "",
        fired_at=(alerts[0].starts_at if alerts else incident.opened_at).astimezone(UTC),
        resolved=resolved,
        resolved_at=_end(incident) if resolved else None,
        alerts=_by_name(alerts),
        alert_count=len(alerts),
        verdict=report.verdict,
        summary=one_line(report.summary, _SENTENCE),
        suspects=[_suspect(suspect) for suspect in suspects[:_SUSPECTS]],
        path=_lines(_abridged(report.path), _NAME),
        gaps=_lines(report.gaps, _SENTENCE),
        gap_count=len(report.gaps),
    )


def _end(incident: Incident) -> datetime | None:
    ends = (alert.ends_at for alert in incident.alerts if alert.ends_at)
    end = incident.resolved_at or max(ends, default=None)
    return end.astimezone(UTC) if end else None


def _suspect(suspect: Suspect) -> SuspectView:
    return SuspectView(
        kind=suspect.kind,
        service=one_line(suspect.service, _NAME),
        namespace=one_line(suspect.namespace or "", _NAME),
        signal=one_line(suspect.signal, _NAME),
        onset=suspect.onset.astimezone(UTC),
        confidence=suspect.confidence,
        slice=_pairs(suspect.slice, _ITEMS, _NAME),
        kpi_cluster=one_line(suspect.kpi_cluster or "", _NAME),
        evidence=_lines((evidence.text for evidence in suspect.evidence), _SENTENCE),
    )


def _by_name(alerts: list[Alert]) -> list[AlertView]:
    earliest = {alert.name: alert for alert in reversed(alerts)}
    return [
        AlertView(
            name=one_line(name, _NAME),
            count=count,
            labels=_pairs(earliest[name].labels, _LABELS, _VALUE),
            annotations=_pairs(earliest[name].annotations, _LABELS, _VALUE),
        )
        for name, count in Counter(alert.name for alert in alerts).most_common(_ITEMS)
    ]


def _abridged(path: tuple[str, ...]) -> tuple[str, ...]:
    """A long path keeps its ends, which are the cause and the alert."""
    return path if len(path) <= _ITEMS else (*path[:4], "…", *path[-4:])


def _lines(texts: Iterable[str], limit: int) -> list[str]:
    return [one_line(text, limit) for text in islice(texts, _ITEMS)]


def _pairs(pairs: Mapping[str, str], count: int, limit: int) -> dict[str, str]:
    # Sorted, so that the order in which they were stored never looks like a change.
    kept = sorted(pairs.items())[:count]
    return {one_line(key, _NAME): one_line(value, limit) for key, value in kept}
