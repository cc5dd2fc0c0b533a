"""Diagnoses past alerts as the service would have, and posts nothing."""

import json
import math
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from rootward.cases import write_case
from rootward.cases.read import read_truth
from rootward.config.settings import Settings
from rootward.model import Alert, InputError, Report, Suspect, Truth
from rootward.model.alert import Notification
from rootward.model.report import VERDICTS, qualified_name, service_of
from rootward.pipeline import FitStep, investigate
from rootward.service.incidents.ingest import assign_to_incidents
from rootward.service.incidents.outages import OutagePart, find_outages
from rootward.service.store.database import open_read_only, scratch_database
from rootward.service.store.incidents import own_alerts
from rootward.sources import Sources
from rootward.sources.prometheus.collector import Collector

# Alertmanager's default `group_wait`. What happens to a group within it is one webhook.
GROUP_WAIT = 30

# A webhook's `startsAt` and the first sample of `ALERTS` can be an evaluation or two apart.
_TOLERANCE = 150.0


@dataclass(frozen=True)
class AlertGroup:
    """Episodes that share a diagnosis, the oldest first. `end` is infinite while one fires.

    Groups with one `root` are of one rule, and follow each other.
    """

    alerts: list[Alert]
    root: str = ""

    @classmethod
    def of(cls, alerts: Iterable[Alert], root: str = "") -> "AlertGroup":
        return cls(sorted(alerts, key=lambda alert: alert.starts_at), root)

    @property
    def start(self) -> float:
        return self.alerts[0].starts_at.timestamp()

    @cached_property
    def end(self) -> float:
        return max(a.ends_at.timestamp() if a.ends_at else math.inf for a in self.alerts)

    @property
    def folder_name(self) -> str:
        """The same in every run, so that a truth.json put there is found again."""
        first = self.alerts[0]
        name = re.sub(r"[^\w-]", "_", f"{first.name[:60]}-{first.fingerprint[:6]}", flags=re.ASCII)
        return f"{first.starts_at:%Y%m%dT%H%M%SZ}-{name}"


def group_alerts(alerts: Iterable[Alert], by: Sequence[str]) -> list[AlertGroup]:
    """The groups, oldest first. `by` is Alertmanager's `group_by`."""
    roots: dict[str, str] = {}
    with scratch_database() as connection:
        for now, notification in _webhooks(alerts, by):
            roots |= assign_to_incidents(connection, notification, now).grown
        groups = [AlertGroup.of(own_alerts(connection, k), root) for k, root in roots.items()]
    return sorted(groups, key=lambda group: group.start)


def _webhooks(alerts: Iterable[Alert], by: Sequence[str]) -> Iterator[tuple[float, Notification]]:
    """The start and the end of each alert, with the time at which each was sent."""
    batches = defaultdict(list)
    for alert in alerts:
        key = json.dumps([alert.labels.get(name, "") for name in ("alertname", *by)])
        firing = alert.model_copy(update={"status": "firing", "ends_at": None})
        batches[alert.starts_at.timestamp() // GROUP_WAIT, key].append(firing)
        if alert.ends_at:
            batches[alert.ends_at.timestamp() // GROUP_WAIT, key].append(alert)
    for (period, key), batch in sorted(batches.items()):
        yield (period + 1) * GROUP_WAIT, Notification(group_key=key, alerts=tuple(batch))


def nearest(groups: Sequence[AlertGroup], moment: float) -> AlertGroup:
    """The latest group that was firing at `moment`, or else the one least far from it."""
    return min(
        groups, key=lambda group: (max(group.start - moment, moment - group.end, 0), -group.start)
    )


class StoredFeedback:
    """The true causes that the service has stored, each with an alert of its incident."""

    def __init__(self, labelled: Iterable[tuple[Alert, Truth]] = ()) -> None:
        self._by_name: dict[str, list[tuple[Alert, Truth]]] = defaultdict(list)
        for alert, truth in labelled:
            self._by_name[alert.name].append((alert, truth))

    @classmethod
    def load(cls, settings: Settings) -> "StoredFeedback":
        """Raises `InputError` if there is a database that cannot be read."""
        with open_read_only(settings) as reader:
            records = reader.with_feedback() if reader else []
        return cls((alert, r.truth) for r in records if r.truth for alert in r.incident.alerts)

    def of(self, group: AlertGroup) -> Truth | None:
        for past in group.alerts:
            near = [
                (distance, index, truth)
                for index, (alert, truth) in enumerate(self._by_name.get(past.name, ()))
                if (distance := abs((alert.starts_at - past.starts_at).total_seconds()))
                <= _TOLERANCE
                # A webhook's alert has the external labels too.
                if past.labels.items() <= alert.labels.items()
            ]
            if near:
                return min(near)[2]
        return None


@dataclass(frozen=True)
class ReplayResult:
    """One replayed incident. `case` is its saved folder, and `errors` any failure to use that."""

    group: AlertGroup
    report: Report
    truth: Truth | None = None
    case: Path | None = None
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Replayer:
    """Diagnoses each incident as of `after` seconds from its start, or of its end if sooner."""

    collector: Collector
    after: float
    fits: Sequence[FitStep] = ()
    feedback: StoredFeedback = field(default_factory=StoredFeedback)
    save_in: Path | None = None
    sources: Sources | None = None

    def replay(self, group: AlertGroup) -> ReplayResult:
        now = min(group.start + self.after, max(group.end, group.start), time.time())
        known = [alert for alert in group.alerts if alert.starts_at.timestamp() <= now]
        known = known or group.alerts[:1]
        snapshot, report = investigate(self.collector, known, now, self.fits, self.sources)
        truth = self.feedback.of(group)
        if self.save_in is None:
            return ReplayResult(group, report, truth)
        folder = self.save_in / group.folder_name
        try:
            marked, warnings = read_truth(folder)
            truth = marked or truth
            # An earlier run's case is kept, so one that Prometheus failed to fill is not written.
            if not folder.is_dir() and snapshot.series:
                write_case(folder, snapshot, known, truth)
            case = folder if folder.is_dir() else None
            return ReplayResult(group, report, truth, case, warnings=warnings)
        except InputError as error:
            return ReplayResult(group, report, truth, errors=(str(error),))


def merge_results(results: Sequence[ReplayResult]) -> list[ReplayResult]:
    """One result for each outage, oldest first."""
    parts = (
        OutagePart(str(n), n, r.group.root, r.report, r.group.start, r.group.end, is_new=True)
        for n, r in enumerate(results)
    )
    merged = []
    for outage in find_outages(parts):
        best, members = results[outage.best.number], [results[p.number] for p in outage.parts]
        group = AlertGroup.of(alert for each in members for alert in each.group.alerts)
        truth = next((each.truth for each in (best, *members) if each.truth), None)
        merged.append(replace(best, group=group, truth=truth))
    return sorted(merged, key=lambda result: result.group.start)


@dataclass(frozen=True)
class BacktestAccuracy:
    """Counts over the incidents that have feedback."""

    # Those with a known cause, and in how many it was the first suspect, or among the first three.
    faults: int
    first: int
    top_three: int
    # Those in which nothing was wrong, and in how many no cause was claimed.
    quiet: int
    stayed_quiet: int
    # Of both kinds, those with the verdict `cause`, and in how many it named the true one.
    claims: int
    right_claims: int


@dataclass(frozen=True)
class BacktestSummary:
    episodes: int
    incidents: int
    verdicts: dict[str, int]
    # How often each service or node was named as the cause, the most often first.
    causes: dict[str, int]
    accuracy: BacktestAccuracy | None


def summarise(results: Sequence[ReplayResult]) -> BacktestSummary:
    verdicts = Counter(result.report.verdict for result in results)
    causes = Counter(_name(cause) for result in results for cause in result.report.causes)
    labelled = [(result.truth, result.report) for result in results if result.truth]
    return BacktestSummary(
        episodes=sum(len(result.group.alerts) for result in results),
        incidents=len(results),
        verdicts={name: verdicts[name] for name in VERDICTS},
        causes=dict(causes.most_common()),
        accuracy=_accuracy(labelled),
    )


def _name(cause: Suspect) -> str:
    return cause.node or qualified_name(service_of(cause))


def _accuracy(labelled: Sequence[tuple[Truth, Report]]) -> BacktestAccuracy | None:
    # Feedback that names no service only rejects the original answer, so it cannot score this one.
    faults = [
        (truth, report) for truth, report in labelled if truth.kind != "quiet" and truth.service
    ]
    quiet = [report for truth, report in labelled if truth.kind == "quiet"]
    if not (faults or quiet):
        return None
    claims = [
        truth.is_among_first(len(report.causes), report)
        for truth, report in faults
        if report.causes
    ]
    false_alarms = sum(report.verdict == "cause" for report in quiet)
    return BacktestAccuracy(
        faults=len(faults),
        first=sum(truth.is_among_first(1, report) for truth, report in faults),
        top_three=sum(truth.is_among_first(3, report) for truth, report in faults),
        quiet=len(quiet),
        stayed_quiet=len(quiet) - false_alarms,
        claims=len(claims) + false_alarms,
        right_claims=sum(claims),
    )
