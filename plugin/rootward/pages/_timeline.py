"""An incident's timeline: changes, onsets and alerts in time order."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from rootward.model import (
    Alert,
    Change,
    Incident,
    Report,
    Role,
    Service,
    Snapshot,
    service_of,
    shortened,
    suspect_title,
)

_MAX_PER_KIND = 8
_NAME_LIMIT = 60
# Kubernetes waits up to five minutes between the restarts of a crash loop.
_LONGEST_PAUSE = 600.0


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
    involved = {*map(service_of, report.suspects), *map(service_of, report.cleared)}
    involved |= {symptom.service for symptom in snapshot.symptoms if symptom.service}
    yield from _change_entries([each for each in snapshot.changes if each.service in involved])
    for rank, suspect in enumerate(report.suspects):
        name = suspect_title(report, suspect)
        if suspect.reading and not suspect.node and suspect.reading.service != suspect.service:
            name = suspect.reading.service  # A lead has only the anomaly of what depends on it.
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
