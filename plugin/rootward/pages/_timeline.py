"""An incident's timeline: changes, onsets and alerts in time order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from rootward.model import Alert, Incident, Report, Role, Service, Snapshot

_MAX_PER_KIND = 8
_CHANGES = {"rollout": "was rolled out", "restart": "restarted", "oom_kill": "ran out of memory"}


class TimelineEntry(NamedTuple):
    at: datetime
    kind: str
    text: str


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
    involved = {Service(s.service, s.namespace or "") for s in report.suspects}
    involved |= {Service(c.service, c.namespace or "") for c in report.cleared}
    involved |= {symptom.service for symptom in snapshot.symptoms if symptom.service}
    changes = sorted((c for c in snapshot.changes if c.service in involved), key=lambda c: c.at)
    for change in changes[-_MAX_PER_KIND:]:
        detail = f" ({change.detail})" if change.detail else ""
        text = f"{change.service.name} {_CHANGES[change.kind]}{detail}."
        yield TimelineEntry(datetime.fromtimestamp(change.at, UTC), "change", text)
    for rank, suspect in enumerate(report.suspects):
        name = f"node {suspect.node}" if suspect.node else report.name_of(suspect)
        signal = snapshot.signal(suspect.signal)
        text = f"The {signal.label} of {name} left its normal range."
        if signal.role is Role.AVAILABILITY:
            text = f"The availability of {name} dropped."
        yield TimelineEntry(suspect.onset, "note" if rank else "onset", text)


def _alert_entries(alerts: Sequence[Alert]) -> Iterator[TimelineEntry]:
    """One entry for each rule, when its first alert fired."""
    starts = defaultdict(list)
    for alert in sorted(alerts, key=lambda alert: alert.starts_at):
        starts[alert.name].append(alert.starts_at)
    for name, (first, *later) in list(starts.items())[:_MAX_PER_KIND]:
        more = f", the first of {len(later) + 1:,}" if later else ""
        yield TimelineEntry(
            first, "alert", f"{'An alert' if name == 'alert' else name} fired{more}."
        )
