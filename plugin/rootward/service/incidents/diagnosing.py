"""Diagnoses an incident when alerts join it, and again as samples arrive.

An incident has one diagnosis scheduled at a time, numbered by its `turn`, and each schedules the
next. A job of an earlier turn does nothing, so it is safe to repeat or supersede a job.
An incident that is merged is still diagnosed from its own alerts, so that a merge can be undone.

    new alerts ──→ step 0 ──→ step 1 ──→ … ──→ last step       at the times of `rediagnose_after`
                     ↺          ↺                 ↺            a step is retried while it lacks data
    nothing blamed ──→ a recheck, which is the step after the last

`_next_run` makes these moves, and `_replaces_answer` decides whether a result is shown.
"""

import logging
import math
import threading
import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple, Self

import sqlalchemy as sa

from rootward.model import Alert, Gap, GapKind, Recovery, Report, Snapshot
from rootward.model.codec import snapshot_from_bytes
from rootward.model.report import blamed, identity
from rootward.service.incidents.episodes import JOIN_WITHIN_SECONDS
from rootward.service.incidents.merging import merge_or_split, own_diagnosis, save_diagnosis
from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.publishing import Publisher
from rootward.service.store.answers import record_answer
from rootward.service.store.database import Database
from rootward.service.store.incidents import own_alerts, shown_report, update_statuses
from rootward.service.store.schema import incidents
from rootward.service.worker import Diagnoser, DiagnosisRequest, DiagnosisResult, crashed
from rootward.service.worker.recovery import last_recovery

_log = logging.getLogger(__name__)

# Samples from this long ago do not arrive any more.
_LONG_AGO_SECONDS = 86_400

_QUEUE = "diagnose"
# A diagnosis that has started this often without finishing is assumed to crash the service.
MOST_ATTEMPTS = 5
# The waits while there is no answer. Each is about a quarter of the outage so far, for a day.
_NO_DATA_WAITS: Sequence[float] = [min(5 * 1.25**retry, 600) for retry in range(160)]
# The waits after a diagnosis that lacked some data, where the incident has an answer.
_PARTIAL_WAITS = (10, 30, 90, 270, 810)
# In an alert storm, the edits that merges cause are batched at this interval.
_EDIT_SECONDS = 3

_START_TURN = (
    incidents.update()
    .where(incidents.c.id == sa.bindparam("incident"), incidents.c.waiting_since.is_(None))
    .values(turn=incidents.c.turn + 1, attempts=0)
    .returning(incidents.c.turn)
)


@dataclass(frozen=True)
class _IncidentState:
    """The alerts that fire, or else those that fired last, with the diagnosis that they have."""

    incident_id: str
    alerts: tuple[Alert, ...]
    truncated: int
    previous: Report | None
    # What was blamed for these alerts, or for their outage, and has recovered.
    earlier_cause: Recovery | None

    @classmethod
    def load(cls, connection: sa.Connection, incident_id: str) -> Self:
        alerts = own_alerts(connection, incident_id)
        alerts = [alert for alert in alerts if alert.status == "firing"] or alerts
        # The range that is examined goes by the first alert, which may have fired for months.
        since = alerts[-1].starts_at.timestamp() - JOIN_WITHIN_SECONDS
        truncated = sa.select(incidents.c.truncated).where(incidents.c.id == incident_id)
        previous = own_diagnosis(connection, incident_id)
        reports = (previous, shown_report(connection, incident_id)) if previous else ()
        over = (last_recovery(each, Snapshot()) or each.earlier_cause for each in reports if each)
        since_start = (each for each in over if each and each.at > alerts[-1].starts_at)
        return cls(
            incident_id,
            tuple(alert for alert in alerts if alert.starts_at.timestamp() >= since),
            connection.execute(truncated).scalar_one(),
            previous,
            max(since_start, key=lambda each: each.at, default=None),
        )

    @property
    def end(self) -> float:
        return max(a.ends_at.timestamp() if a.ends_at else math.inf for a in self.alerts)

    @property
    def is_firing(self) -> bool:
        return self.end == math.inf

    @property
    def is_answered(self) -> bool:
        return self.previous is not None and self.previous.verdict != "no_data"

    @property
    def gaps(self) -> tuple[Gap, ...]:
        sentence = f"The sender's max_alerts left out {self.truncated} of the alerts."
        return (Gap(GapKind.TRUNCATED, sentence),) if self.truncated else ()

    def has_better_answer_than(self, report: Report, snapshot: Snapshot) -> bool:
        if not (self.previous and self.is_answered):
            return False
        # Prometheus often fails in the very outage that it has already explained.
        if report.verdict == "no_data" or (report.partial and not self.previous.partial):
            return True
        if report.earlier_cause:
            return False
        # A cause that is over stands out less, and only what is found after it may take its place.
        is_over = self.previous.causes and last_recovery(self.previous, snapshot)
        is_same = {*map(identity, report.causes)} == {*map(identity, self.previous.causes)}
        return bool(self.earlier_cause or (is_over and not is_same))

    def no_data_report(self, report: Report, snapshot: Snapshot, now: float) -> Report | None:
        """The final report, if Prometheus answered that it has nothing and no more will come."""
        is_empty = not snapshot.series and snapshot.has_gap(GapKind.UNMEASURED)
        if report.verdict != "no_data" or report.partial or not is_empty:
            return None
        began = self.alerts[-1].starts_at
        if began > datetime.fromtimestamp(now - _LONG_AGO_SECONDS, UTC):
            return None if self.is_firing else report
        reason = (
            f"The alert began on {began.astimezone(UTC):%Y-%m-%d}, and Prometheus has no samples"
            " of its services from that time."
        )
        return report.model_copy(update={"summary": f"No diagnosis. {reason}", "gaps": (reason,)})


class _DiagnosisRun(NamedTuple):
    """A job's stored arguments. `step` indexes the schedule; `retry` counts lacks of data."""

    turn: int
    step: int = 0
    retry: int = 0

    @property
    def is_first(self) -> bool:
        return not (self.step or self.retry)

    @property
    def is_follow_up(self) -> bool:
        """Whether it only refines an answer, and so is needless once the alerts have ended."""
        return bool(self.step and not self.retry)


@dataclass(frozen=True)
class DiagnosisJob:
    database: Database
    enqueue: Enqueue
    publisher: Publisher
    metrics: ServiceMetrics
    diagnoser: Diagnoser
    rediagnose_after: Sequence[float]
    # Diagnoses that were interrupted twice run one at a time, to isolate the one that crashes.
    _isolation: threading.Lock = field(default_factory=threading.Lock)

    def handlers(self) -> dict[str, JobHandler]:
        return {_QUEUE: JobHandler(self.diagnose, threads=4)}

    def request(self, connection: sa.Connection, incident_id: str) -> None:
        """Restart the schedule of an incident with new alerts, unless a diagnosis already waits."""
        turn = connection.scalar(
            _START_TURN, {"incident": incident_id, "waiting_since": time.time()}
        )
        if turn is not None:
            self.enqueue(connection, _job(incident_id, _DiagnosisRun(turn)))

    def recheck(self, connection: sa.Connection, incident_id: str) -> None:
        """Diagnose once more, past the schedule. Only a result with a suspect is kept."""
        # Without `waiting_since`, so that new alerts supersede it.
        turn = connection.scalar(_START_TURN, {"incident": incident_id, "waiting_since": None})
        if turn is not None:
            run = _DiagnosisRun(turn, step=len(self.rediagnose_after) + 1)
            self.enqueue(connection, _job(incident_id, run))

    def diagnose(self, incident_id: str, turn: int, step: int, retry: int) -> None:
        run, current = _DiagnosisRun(turn, step, retry), _is_current_turn(incident_id, turn)
        with self.database.reading() as connection:
            attempts = connection.scalar(sa.select(incidents.c.attempts).where(current))
        if attempts is None:
            return
        self.diagnoser.wait_until_ready()
        with self._isolation if attempts >= 2 else nullcontext():
            state = self._begin(incident_id, current)
            if state is None:
                return
            if run.is_follow_up and state.is_answered and not state.is_firing:
                return
            gives_up = attempts >= MOST_ATTEMPTS
            result = (
                crashed("stopped each time that it tried")
                if gives_up
                else self._run_diagnosis(state)
            )
        snapshot = snapshot_from_bytes(result.snapshot)
        final = state.no_data_report(result.report, snapshot, time.time())
        result = result._replace(report=final or result.report)
        report = result.report
        self.metrics.diagnoses.labels(report.verdict).inc()
        self.metrics.crashes.inc(result.crashed)
        if not (retry and report.verdict == "no_data"):
            _log.info("Incident %s: %s, %r", incident_id, report.verdict, report.summary)

        replaces = self._replaces_answer(state, run, report, snapshot, is_final=bool(final))
        following = None if gives_up or final else self._next_run(state, run, result)

        def conclude(connection: sa.Connection) -> None:
            self._save(connection, incident_id, result if replaces else None, run)
            ended = incidents.update().where(current).values(turn=turn + 1, attempts=0)
            if connection.execute(ended).rowcount and following:
                self.enqueue(connection, _job(incident_id, *following))

        self.database.write_with_retry(conclude)

    def _begin(self, incident_id: str, current: sa.ColumnElement[bool]) -> _IncidentState | None:
        begun = incidents.update().values(attempts=incidents.c.attempts + 1, waiting_since=None)
        with self.database.writing() as connection:
            if not connection.execute(begun.where(current)).rowcount:
                return None
        # Read after the update: an alert that arrived before it has enqueued no job of its own.
        with self.database.reading() as connection:
            return _IncidentState.load(connection, incident_id)

    def _run_diagnosis(self, state: _IncidentState) -> DiagnosisResult:
        now = min(time.time(), state.end)
        with self.metrics.diagnosis_seconds.time():
            return self.diagnoser.diagnose(
                DiagnosisRequest(
                    state.incident_id,
                    state.alerts,
                    now,
                    state.gaps,
                    is_first=not state.is_answered,
                    earlier_cause=state.earlier_cause,
                )
            )

    def _replaces_answer(
        self,
        state: _IncidentState,
        run: _DiagnosisRun,
        report: Report,
        snapshot: Snapshot,
        *,
        is_final: bool,
    ) -> bool:
        if run.retry and report.verdict == "no_data" and not is_final:
            return False  # The first try has said so already.
        if run.step > len(self.rediagnose_after) and not blamed(report):
            return False  # A recheck is only there to find a suspect.
        return not state.has_better_answer_than(report, snapshot)

    def _next_run(
        self, state: _IncidentState, run: _DiagnosisRun, result: DiagnosisResult
    ) -> tuple[_DiagnosisRun, float] | None:
        """The run that follows, and the seconds until then. None ends the schedule."""
        turn, step, retry = run.turn + 1, run.step, run.retry
        is_empty = result.report.verdict == "no_data"
        if result.crashed or not (is_empty or result.report.partial):
            times = [0, *sorted(self.rediagnose_after)]
            if step + 1 >= len(times):
                return None
            return _DiagnosisRun(turn, step + 1), times[step + 1] - times[step]
        if is_empty and not state.is_answered:
            waits = _NO_DATA_WAITS
        else:  # A first answer that is partial starts the count again.
            waits, retry = _PARTIAL_WAITS, retry if state.is_answered else 0
        return (_DiagnosisRun(turn, step, retry + 1), waits[retry]) if retry < len(waits) else None

    def _save(
        self,
        connection: sa.Connection,
        incident_id: str,
        answer: DiagnosisResult | None,
        run: _DiagnosisRun,
    ) -> None:
        """Store the new answer, if any, review the merges, and publish what has changed."""
        if not connection.scalar(sa.select(sa.exists().where(incidents.c.id == incident_id))):
            return  # It was deleted meanwhile.
        previous, now = own_diagnosis(connection, incident_id), time.time()
        if answer:
            save_diagnosis(connection, incident_id, answer.report, answer.snapshot)
        merge = merge_or_split(connection, incident_id, previous, now)
        # The first of a schedule has new alerts to show, whatever it found.
        if answer or run.is_first:
            (merge.urgent if merge.root == incident_id else merge.changed).add(incident_id)
        if run.is_first:
            merge.changed.add(merge.root)
        update_statuses(connection, merge.urgent | merge.changed)
        for each in merge.urgent | merge.changed:
            record_answer(connection, each)
            delay = 0 if each in merge.urgent else -now % _EDIT_SECONDS
            self.publisher.request(connection, each, delay=delay)
        for each in merge.outdated:
            self.request(connection, each)


def _is_current_turn(incident_id: str, turn: int) -> sa.ColumnElement[bool]:
    return (incidents.c.id == incident_id) & (incidents.c.turn == turn)


def _job(incident_id: str, planned: _DiagnosisRun, delay: float = 0) -> Job:
    return Job(_QUEUE, incident_id, {"incident_id": incident_id, **planned._asdict()}, delay)
