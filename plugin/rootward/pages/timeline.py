"""An incident's events in order: what broke, what fired, and what Rootward made of it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from typing import NamedTuple

from rootward.model import Alert, Change, Incident, Report, Role, Service, Snapshot
from rootward.model.alert import RelatedIncident, last_pause
from rootward.model.feedback import ShownAnswer
from rootward.model.report import blamed, identity, service_of, suspect_title
from rootward.model.wording import listing, shortened

_NAME_LIMIT = 60
_MAX_PER_KIND = 8
# Kubernetes waits up to five minutes between the restarts of a crash loop.
_LONGEST_PAUSE = 600.0

_RELATIONS = {
    "merged": "An incident with the same cause opened, and later joined this one.",
    "earlier": "The same alert was last part of another incident.",
    "later": "The same alert fired again, in a new incident.",
}


class TimelineEntry(NamedTuple):
    at: datetime
    kind: str
    text: str
    incident_id: str | None = None  # Of another incident, to link to.


def timeline(
    alerts: Sequence[Alert],
    snapshot: Snapshot,
    report: Report | None,
    incident: Incident | None,
    answers: Sequence[ShownAnswer] = (),
    related: Sequence[RelatedIncident] = (),
) -> list[TimelineEntry]:
    entries = [*(_report_entries(snapshot, report) if report else ()), *_alert_entries(alerts)]
    entries += _answer_entries(answers)
    entries += _recovery_entries([*(each.report for each in answers), *filter(None, [report])])
    entries += [TimelineEntry(e.opened_at, "note", _RELATIONS[e.relation], e.id) for e in related]
    if incident:
        entries.append(TimelineEntry(incident.opened_at, "note", "Rootward opened the incident."))
    if incident and incident.resolved_at:
        entries.append(TimelineEntry(incident.resolved_at, "end", "The incident was resolved."))
    distinct = dict.fromkeys(each._replace(at=each.at.astimezone(UTC)) for each in entries)
    return sorted(distinct, key=lambda e: e.at)


def overturned(answers: Sequence[ShownAnswer]) -> tuple[datetime, str] | None:
    """When Rootward last took back a cause that it had been sure of, and that cause's name."""
    for before, now in reversed(list(pairwise(answers))):
        standing = {*map(identity, (*now.report.causes, *answers[-1].report.causes))}
        gone = [each for each in before.report.causes if identity(each) not in standing]
        # A cause that recovered was not wrong.
        if gone and now.at and not (before.report.recovered_at or now.report.earlier_cause):
            return now.at, listing([suspect_title(before.report, each) for each in gone])
    return None


def _claim(report: Report) -> str:
    if report.verdict == "cause":
        return f"blamed {_names(report)}"
    if report.verdict == "unclear":
        return "found no clear cause" + (
            f", but suspected {_names(report)}" * bool(report.suspects)
        )
    return (
        "found nothing that stands out" if report.verdict == "normal" else "had no metrics to go by"
    )


def _report_entries(snapshot: Snapshot, report: Report) -> Iterator[TimelineEntry]:
    involved = {*map(service_of, report.contenders), *map(service_of, report.cleared)}
    involved |= {symptom.service for symptom in snapshot.symptoms if symptom.service}
    yield from _change_entries([each for each in snapshot.changes if each.service in involved])
    for rank, suspect in enumerate(report.contenders):
        name = suspect_title(report, suspect)
        if suspect.reading and not suspect.node and suspect.reading.service != suspect.service:
            name = suspect.reading.service  # It has only the anomaly of what depends on it.
        signal = snapshot.signal(suspect.signal)
        text = f"The {signal.label} of {name} left its normal range."
        if signal.role is Role.AVAILABILITY or suspect.mechanism == "down":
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
    if pause := last_pause(alerts):
        yield TimelineEntry(pause[0], "end", "No alert was firing any more.")
        yield TimelineEntry(pause[1], "alert", "An alert fired again.")


def _answer_entries(answers: Sequence[ShownAnswer]) -> Iterator[TimelineEntry]:
    """The first answer, and the latest revisions, recoveries and relapses."""
    if answers and answers[0].at:
        yield TimelineEntry(answers[0].at, "revision", f"Rootward {_claim(answers[0].report)}.")
    steps = list(pairwise(answers))
    if (left_out := steps[:-_MAX_PER_KIND]) and (at := left_out[0][1].at):
        yield TimelineEntry(at, "note", f"Answers not listed, from here on: {len(left_out):,}.")
    for before, now in steps[-_MAX_PER_KIND:]:
        if now.at and _blame(before.report) != _blame(now.report):
            text = f"Rootward revised its answer, and {_claim(now.report)}."
            yield TimelineEntry(now.at, "revision", text)
        elif now.at and before.report.recovered_at and not now.report.recovered_at:
            text = f"Rootward saw the trouble in {_names(now.report)} return."
            yield TimelineEntry(now.at, "onset", text)


def _recovery_entries(reports: Sequence[Report]) -> Iterator[TimelineEntry]:
    """A recovery that several answers speak of is one event."""
    ends = {
        each.earlier_cause.at: each.earlier_cause.name for each in reports if each.earlier_cause
    }
    ends |= {each.recovered_at: _names(each) for each in reports if each.recovered_at}
    for at in sorted(ends)[-_MAX_PER_KIND:]:
        yield TimelineEntry(at, "end", f"{ends[at]} recovered.")


def _blame(report: Report) -> tuple[str, set[object]]:
    return report.verdict, {*map(identity, blamed(report))}


def _names(report: Report) -> str:
    return listing([shortened(suspect_title(report, each), _NAME_LIMIT) for each in blamed(report)])
