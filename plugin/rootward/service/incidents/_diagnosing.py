"""Diagnoses an incident when alerts join it, and again as samples arrive.

An incident has one diagnosis scheduled at a time, numbered by its `turn`, and each schedules the
next. A job of an earlier turn does nothing, so it is safe to repeat or supersede a job.
"""

import logging
import threading
import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import NamedTuple

import sqlalchemy as sa

from rootward.model import Gap, GapKind
from rootward.service import store
from rootward.service.incidents._merging import merge_by_cause
from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.publishing import Publisher
from rootward.service.store import Database, incidents
from rootward.service.worker import Diagnoser, DiagnosisRequest, DiagnosisResult, crashed

_log = logging.getLogger(__name__)

_QUEUE = "diagnose"
# A diagnosis that has started this often without finishing is assumed to crash the service.
MOST_ATTEMPTS = 5
_NO_DATA_RETRIES = 160  # About a day.
# In an alert storm, the edits that merges cause are batched at this interval.
_EDIT_SECONDS = 3

_START_TURN = (
    incidents.update()
    .where(incidents.c.id == sa.bindparam("incident"), incidents.c.waiting_since.is_(None))
    .values(turn=incidents.c.turn + 1, attempts=0)
    .returning(incidents.c.turn)
)


class _DiagnosisRun(NamedTuple):
    """A job's stored arguments. `step` indexes the schedule; `retry` counts `no_data` verdicts."""

    turn: int
    step: int = 0
    retry: int = 0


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

    def diagnose(self, incident_id: str, turn: int, step: int, retry: int) -> None:
        run, current = _DiagnosisRun(turn, step, retry), _is_current_turn(incident_id, turn)
        with self.database.reading() as connection:
            attempts = connection.scalar(sa.select(incidents.c.attempts).where(current))
        if attempts is None:
            return
        self.diagnoser.wait_until_ready()
        with self._isolation if attempts >= 2 else nullcontext():
            record = self._begin(incident_id, current)
            if record is None or (step and record.incident.resolved_at and _has_answer(record)):
                return
            gives_up = attempts >= MOST_ATTEMPTS
            result = (
                crashed("stopped each time that it tried")
                if gives_up
                else self._run_diagnosis(record)
            )
        report = result.report
        self.metrics.diagnoses.labels(report.verdict).inc()
        self.metrics.crashes.inc(result.crashed)
        if not (retry and report.verdict == "no_data"):
            _log.info("Incident %s: %s, %r", incident_id, report.verdict, report.summary)

        def conclude(connection: sa.Connection) -> None:
            self._save(connection, record, run, result)
            ended = incidents.update().where(current).values(turn=turn + 1, attempts=0)
            if connection.execute(ended).rowcount and not gives_up:
                self._schedule_next(connection, record, run, result)

        self.database.write_with_retry(conclude)

    def _begin(
        self, incident_id: str, current: sa.ColumnElement[bool]
    ) -> store.IncidentRecord | None:
        begun = incidents.update().values(attempts=incidents.c.attempts + 1, waiting_since=None)
        with self.database.writing() as connection:
            if not connection.execute(begun.where(current)).rowcount:
                return None
        # Read after the update: an alert that arrived before it has enqueued no job of its own.
        with self.database.reading() as connection:
            return store.find(connection, incident_id)

    def _run_diagnosis(self, record: store.IncidentRecord) -> DiagnosisResult:
        incident, now = record.incident, time.time()
        if incident.resolved_at:
            now = min(now, incident.resolved_at.timestamp())
        left_out = Gap(
            GapKind.TRUNCATED, f"The sender's max_alerts left out {record.truncated} of the alerts."
        )
        gaps = (left_out,) if record.truncated else ()
        with self.metrics.diagnosis_seconds.time():
            return self.diagnoser.diagnose(
                DiagnosisRequest(incident.id, incident.alerts, now, gaps, not _has_answer(record))
            )

    def _save(
        self,
        connection: sa.Connection,
        record: store.IncidentRecord,
        run: _DiagnosisRun,
        result: DiagnosisResult,
    ) -> None:
        incident_id, report, now = record.incident.id, result.report, time.time()
        if (
            connection.scalar(sa.select(store.ROOT).where(incidents.c.id == incident_id))
            != incident_id
        ):
            return  # It was merged meanwhile.
        # Prometheus often fails in the very outage that it has already explained.
        if report.verdict == "no_data" and (run.retry or _has_answer(record)):
            if not (run.step or run.retry):
                self.publisher.request(connection, incident_id)  # It still has new alerts to show.
            return
        store.save_report(connection, incident_id, report, result.snapshot)
        merge = merge_by_cause(connection, record, report, now)
        if merge is None:
            self.publisher.request(connection, incident_id)
            return
        for each in (merge.root, *merge.duplicates):
            self.publisher.request(connection, each, delay=-now % _EDIT_SECONDS)

    def _schedule_next(
        self,
        connection: sa.Connection,
        record: store.IncidentRecord,
        run: _DiagnosisRun,
        result: DiagnosisResult,
    ) -> None:
        turn, times = run.turn + 1, [0, *sorted(self.rediagnose_after)]
        unanswered = result.report.verdict == "no_data" and not _has_answer(record)
        if unanswered and not result.crashed:
            if run.retry < _NO_DATA_RETRIES:
                # Each wait is about a quarter of the outage so far.
                wait, again = (
                    min(5 * 1.25**run.retry, 600),
                    _DiagnosisRun(turn, run.step, run.retry + 1),
                )
                self.enqueue(connection, _job(record.incident.id, again, wait))
        elif (step := run.step + 1) < len(times):
            wait = times[step] - times[run.step]
            self.enqueue(connection, _job(record.incident.id, _DiagnosisRun(turn, step), wait))


def _is_current_turn(incident_id: str, turn: int) -> sa.ColumnElement[bool]:
    return sa.and_(
        incidents.c.id == incident_id, incidents.c.turn == turn, incidents.c.merged_into.is_(None)
    )


def _job(incident_id: str, planned: _DiagnosisRun, delay: float = 0) -> Job:
    return Job(_QUEUE, incident_id, {"incident_id": incident_id, **planned._asdict()}, delay)


def _has_answer(record: store.IncidentRecord) -> bool:
    return record.report is not None and record.report.verdict != "no_data"
