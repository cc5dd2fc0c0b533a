"""Trials: recordings of stacks that are not the lab's own, and the grades of their answers."""

import json
import lzma
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel, FiniteFloat, TypeAdapter
from rich.box import SIMPLE
from rich.table import Table

from lab.errors import LabError
from lab.scoring.replay import Page, investigate_page, served
from rootward.intake import read_webhook
from rootward.model import Alert, InputError, Report, Suspect
from rootward.pipeline import PipelineResult

TRIALS = Path(__file__).parents[1] / "trials"
INCIDENTS = "incidents.json"
PAGE, AT_ONCE = "page", "at once"
_AT_ONCE_SECONDS = 10
_SURGE = "traffic"
# These slices do not name the component.
_PARTS = ("database", "route")


class TrialIncident(BaseModel, frozen=True):
    """A fault or, without a `cause`, a false alarm. docs/lab.md describes the fields."""

    name: str
    began: FiniteFloat
    ended: FiniteFloat
    cause: tuple[str, ...]
    nearest: str | None = None
    webhooks: tuple[dict[str, Any], ...]

    @property
    def is_surge(self) -> bool:
        return self.cause == (_SURGE,)

    @property
    def groups(self) -> list[tuple[Alert, ...]]:
        """The firing alerts of each webhook, the page's first."""
        sent = (read_webhook(json.dumps(body).encode()).alerts for body in self.webhooks)
        firing = (tuple(each for each in alerts if each.status == "firing") for alerts in sent)
        return list(filter(None, firing))

    def is_named_by(self, suspect: Suspect) -> bool:
        if suspect.kind == _SURGE:
            return _SURGE in self.cause
        names = [value for key, value in suspect.slice.items() if key not in _PARTS]
        if suspect.kind != "node":  # A machine's `service` is the one that it harms.
            names.append(suspect.service)
        is_nearest = suspect.extent == "here_or_behind" and self.nearest in names
        return is_nearest or any(cause in name for cause in self.cause for name in names)

    def has_first(self, report: Report) -> bool:
        return any(map(self.is_named_by, report.suspects[:1]))

    def is_misled_by(self, report: Report) -> bool:
        return report.verdict == "cause" and not self.has_first(report)


class Trial(NamedTuple):
    folder: Path
    incidents: Sequence[TrialIncident]


class TrialResult(NamedTuple):
    """`page` is the answer to the page at the fault's end. `answers` are all, to any alert."""

    incident: TrialIncident
    page: Report | None
    answers: Sequence[Report]

    @property
    def is_first(self) -> bool:
        return bool(self.page and self.incident.has_first(self.page))

    @property
    def is_sure_and_right(self) -> bool:
        return bool(self.page and self.page.verdict == "cause" and self.is_first)

    @property
    def is_ever_wrong(self) -> bool:
        return any(map(self.incident.is_misled_by, self.answers))

    @property
    def is_ever_normal(self) -> bool:
        return bool(self.incident.cause) and any(r.verdict == "normal" for r in self.answers)

    @property
    def is_miss(self) -> bool:
        is_unanswered = self.incident.cause and not self.is_sure_and_right
        return bool(is_unanswered or self.is_ever_wrong or self.is_ever_normal)


def read_trial(folder: Path) -> Trial:
    try:
        text = (folder / INCIDENTS).read_text(encoding="utf-8-sig")
        incidents = TypeAdapter(list[TrialIncident]).validate_json(text)
        # What paged nobody cannot be answered.
        return Trial(folder, [each for each in incidents if each.groups])
    except (OSError, ValueError, InputError) as error:
        raise LabError(f"Cannot read {folder / INCIDENTS}: {error}") from error


def replay_trial(trial: Trial) -> Iterator[tuple[TrialIncident, dict[str, PipelineResult]]]:
    """Each webhook as of its fault's end, and each page also just after it fired."""
    with served(trial.folder / "tsdb.tar.xz", trial.folder / "rules.yml") as url:
        for each in trial.incidents:
            yield each, {title: investigate_page(url, page) for title, page in _pages(each)}


def _pages(incident: TrialIncident) -> Iterator[tuple[str, Page]]:
    for number, alerts in enumerate(incident.groups):
        fired = min(alert.starts_at.timestamp() for alert in alerts)
        end = fired + max(int(incident.ended - fired), _AT_ONCE_SECONDS)
        if not number and end > fired + _AT_ONCE_SECONDS:
            yield AT_ONCE, Page(fired + _AT_ONCE_SECONDS, fired, alerts)
        yield f"{alerts[0].name} {number}" if number else PAGE, Page(end, fired, alerts)


def score_replayed(trial: Trial) -> list[TrialResult]:
    return [
        TrialResult(incident, found[PAGE].report, [each.report for each in found.values()])
        for incident, found in replay_trial(trial)
    ]


class _Shown(BaseModel, frozen=True):
    """An incident as the HTTP API gives it."""

    alerts: tuple[Alert, ...]
    report: Report | None
    merged_into: str | None

    def has_any(self, alerts: Iterable[Alert]) -> bool:
        own = {(each.fingerprint, each.starts_at) for each in self.alerts}
        return any((each.fingerprint, each.starts_at) in own for each in alerts)


class _Revision(BaseModel, frozen=True):
    at: float
    incident: _Shown


def score_live(trial: Trial) -> list[TrialResult]:
    """What a service said while the trial ran, from each fault's start to that of the next."""
    file = trial.folder / "reports.jsonl.xz"
    try:
        lines = lzma.decompress(file.read_bytes()).splitlines()
        revisions = list(map(_Revision.model_validate_json, lines))
    except (OSError, ValueError, lzma.LZMAError) as error:
        raise LabError(f"Cannot read {file}: {error}") from error
    results = []
    for incident in trial.incidents:
        until = min((e.began for e in trial.incidents if e.began > incident.began), default=inf)
        groups = incident.groups
        own = [
            (each.at, each.incident.has_any(groups[0]), each.incident.report)
            for each in revisions
            if each.at < until and each.incident.report and not each.incident.merged_into
            if any(map(each.incident.has_any, groups))
        ]
        paged = [(at, report) for at, is_page, report in own if is_page]
        in_time = [each for each in paged if each[0] <= incident.ended] or paged[:1]
        page = in_time[-1][1] if in_time else None
        results.append(TrialResult(incident, page, [report for *_, report in own]))
    return results


def trial_table(results: dict[str, list[TrialResult]]) -> Table:
    """A row for each trial, and the total."""
    shown = Table("Trial", box=SIMPLE)
    for header in ("Cause first", "Sure and right", "Ever sure and wrong", "Ever normal"):
        shown.add_column(header, justify="right")
    total = [each for own in results.values() for each in own]
    for name, own in (*results.items(), ("Total", total)):
        shown.add_row(name, *(f"{count}/{of}" for count, of in trial_tally(own)))
    return shown


def trial_tally(results: Sequence[TrialResult]) -> list[tuple[int, int]]:
    """For each measure, how many pages it holds for, and out of how many."""
    faults = [each for each in results if each.incident.cause]
    return [
        (sum(each.is_first for each in faults), len(faults)),
        (sum(each.is_sure_and_right for each in faults), len(faults)),
        (sum(each.is_ever_wrong for each in results), len(results)),
        (sum(each.is_ever_normal for each in faults), len(faults)),
    ]


def describe_trial_miss(name: str, result: TrialResult) -> str:
    incident = result.incident
    lines = [f"{name}, {incident.name}, {' or '.join(incident.cause) or 'no fault'}"]
    for report in result.answers:
        mark = "wrong" if incident.is_misled_by(report) else report.verdict
        lines.append(f"    {mark}: {report.summary}")
    return "\n".join(dict.fromkeys(lines))
