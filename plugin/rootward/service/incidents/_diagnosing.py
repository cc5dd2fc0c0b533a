"""Diagnoses an incident when alerts join it, and again as samples arrive.

An incident has one diagnosis planned at a time, known by its `turn`, and each plans the next.
A job of an earlier turn does nothing, so a job may be repeated or overtaken.
"""

import logging
import threading
import time
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import NamedTuple

import sqlalchemy as sa

from rootward.service import store
from rootward.service.incidents._merging import merge_by_cause
from rootward.service.jobs import Enqueue, Job, Worker
from rootward.service.metrics import Metrics
from rootward.service.publishing import Publisher
from rootward.service.store import Database, incidents
from rootward.service.worker import Examining, Finding, Question, crashed

_log = logging.getLogger(__name__)

_QUEUE = "diagnose"
# A diagnosis that has begun this often and never ended is taken to be what kills the service.
MOST_ATTEMPTS = 5
_NO_DATA_RETRIES = 160  # About a day.
# The edits that a storm's merges call for are gathered, and made this far apart.
_EDIT_SECONDS = 3

_PLAN = (
    incidents.update()
    .where(incidents.c.id == sa.bindparam("incident"), incidents.c.waiting_since.is_(None))
    .values(turn=incidents.c.turn + 1, attempts=0)
    .returning(incidents.c.turn)
)


class _Round(NamedTuple):
    """`step` counts through `rediagnose_after`, and `retry` the verdicts of `no_data` so far."""

    turn: int
    step: int = 0
    retry: int = 0


@dataclass(frozen=True)
class Diagnostician:
    database: Database
    enqueue: Enqueue
    publisher: Publisher
    metrics: Metrics
    examiner: Examining
    rediagnose_after: Sequence[float]
    # Diagnoses that were cut short twice take turns, so that a deadly one is told from the rest.
    _probation: threading.Lock = field(default_factory=threading.Lock)

    def workers(self) -> dict[str, Worker]:
        return {_QUEUE: Worker(self.diagnose, threads=4)}

    def request(self, connection: sa.Connection, incident_id: str) -> None:
        """Start the schedule anew for an incident that has grown, unless that already waits."""
        turn = connection.scalar(_PLAN, {"incident": incident_id, "waiting_since": time.time()})
        if turn is not None:
            self.enqueue(connection, _job(incident_id, _Round(turn)))

    def diagnose(self, incident_id: str, turn: int, step: int, retry: int) -> None:
        this, current = _Round(turn, step, retry), _in_turn(incident_id, turn)
        with self.database.reading() as connection:
            attempts = connection.scalar(sa.select(incidents.c.attempts).where(current))
        if attempts is None:
            return
        self.examiner.wait_until_ready()
        with self._probation if attempts >= 2 else nullcontext():
            record = self._begin(incident_id, current)
            if record is None or (step and record.incident.resolved_at and _has_answer(record)):
                return
            deadly = attempts >= MOST_ATTEMPTS
            finding = crashed("stopped each time that it tried") if deadly else self._ask(record)
        report = finding.report
        self.metrics.diagnoses.labels(report.verdict).inc()
        self.metrics.crashes.inc(finding.crashed)
        if not (retry and report.verdict == "no_data"):
            _log.info("Incident %s: %s, %r", incident_id, report.verdict, report.summary)

        def conclude(connection: sa.Connection) -> None:
            self._save(connection, record, this, finding)
            ended = incidents.update().where(current).values(turn=turn + 1, attempts=0)
            if connection.execute(ended).rowcount and not deadly:
                self._plan_next(connection, record, this, finding)

        self.database.insist(conclude)

    def _begin(self, incident_id: str, current: sa.ColumnElement[bool]) -> store.Record | None:
        begun = incidents.update().values(attempts=incidents.c.attempts + 1, waiting_since=None)
        with self.database.writing() as connection:
            if not connection.execute(begun.where(current)).rowcount:
                return None
        # Read only now: an alert that came before this point has planned no job of its own.
        with self.database.reading() as connection:
            return store.find(connection, incident_id)

    def _ask(self, record: store.Record) -> Finding:
        incident, now = record.incident, time.time()
        if incident.resolved_at:
            now = min(now, incident.resolved_at.timestamp())
        left_out = f"The sender's max_alerts left out {record.truncated} of the alerts."
        gaps = (left_out,) if record.truncated else ()
        with self.metrics.diagnosis_seconds.time():
            return self.examiner.examine(Question(incident.id, incident.alerts, now, gaps))

    def _save(
        self, connection: sa.Connection, record: store.Record, this: _Round, finding: Finding
    ) -> None:
        incident_id, report, now = record.incident.id, finding.report, time.time()
        if (
            connection.scalar(sa.select(store.ROOT).where(incidents.c.id == incident_id))
            != incident_id
        ):
            return  # It was merged meanwhile.
        # Prometheus often fails in the very outage that it has already explained.
        if report.verdict == "no_data" and (this.retry or _has_answer(record)):
            if not (this.step or this.retry):
                self.publisher.request(connection, incident_id)  # It still has new alerts to show.
            return
        store.save_report(connection, incident_id, report, finding.snapshot)
        merge = merge_by_cause(connection, record, report, now)
        if merge is None:
            self.publisher.request(connection, incident_id)
            return
        for each in (merge.root, *merge.duplicates):
            self.publisher.request(connection, each, delay=-now % _EDIT_SECONDS)

    def _plan_next(
        self, connection: sa.Connection, record: store.Record, this: _Round, finding: Finding
    ) -> None:
        turn, times = this.turn + 1, [0, *sorted(self.rediagnose_after)]
        unanswered = finding.report.verdict == "no_data" and not _has_answer(record)
        if unanswered and not finding.crashed:
            if this.retry < _NO_DATA_RETRIES:
                # Each wait is about a quarter of the outage so far.
                wait, again = (
                    min(5 * 1.25**this.retry, 600),
                    _Round(turn, this.step, this.retry + 1),
                )
                self.enqueue(connection, _job(record.incident.id, again, wait))
        elif (step := this.step + 1) < len(times):
            wait = times[step] - times[this.step]
            self.enqueue(connection, _job(record.incident.id, _Round(turn, step), wait))


def _in_turn(incident_id: str, turn: int) -> sa.ColumnElement[bool]:
    return sa.and_(
        incidents.c.id == incident_id, incidents.c.turn == turn, incidents.c.merged_into.is_(None)
    )


def _job(incident_id: str, planned: _Round, delay: float = 0) -> Job:
    return Job(_QUEUE, incident_id, {"incident_id": incident_id, **planned._asdict()}, delay)


def _has_answer(record: store.Record) -> bool:
    return record.report is not None and record.report.verdict != "no_data"
