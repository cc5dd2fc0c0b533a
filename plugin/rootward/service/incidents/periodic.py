"""The periodic jobs: one checks that answers still hold, and one expires and deletes incidents."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import sqlalchemy as sa

from rootward.model import Report, Snapshot
from rootward.model.codec import snapshot_from_bytes
from rootward.model.report import blamed
from rootward.service.incidents.diagnosing import DiagnosisJob
from rootward.service.jobs import JobHandler
from rootward.service.publishing import Publisher
from rootward.service.store.answers import record_answer
from rootward.service.store.database import Database
from rootward.service.store.incidents import (
    find_incident,
    revise,
    shown_report,
    still_firing_in,
    update_statuses,
)
from rootward.service.store.listings import list_answer
from rootward.service.store.schema import LAST_HEARD, ROOT, episodes, incidents
from rootward.service.worker import Diagnoser, DiagnosisRequest
from rootward.service.worker.recovery import last_recovery, with_recovery

_EVERY_SECONDS = 60
# In a storm the outages take turns, so that the load on Prometheus does not grow with it.
_MOST_CHECKS = 10
_MOST_ALERTS = 20
# After a check that read an hour, wait a minute. After one that read a day, wait 24.
_WAIT_FOR_EACH_SECOND_READ = 1 / 60
# While nothing explains the alerts, each wait for a diagnosis is half as long as that has lasted.
_SHORTEST_WAIT, _LONGEST_WAIT = 600, 3600

_FIRING_ROOTS = sa.select(incidents.c.id).where(
    incidents.c.resolved_at.is_(None), incidents.c.merged_into.is_(None)
)

# Incidents in one transaction. Few, so that webhooks can write in between.
_BATCH = 10


@dataclass
class _NextDue:
    """Kept only in memory. A restart, or another replica, merely shifts the times."""

    check: float = 0
    diagnosis: float = 0

    def postpone_diagnosis(self, now: float, unexplained_since: float) -> None:
        wait = (now - unexplained_since) / 2
        self.diagnosis = now + min(max(wait, _SHORTEST_WAIT), _LONGEST_WAIT)


@dataclass
class RecoveryJob:
    database: Database
    publisher: Publisher
    diagnoser: Diagnoser
    diagnosis_job: DiagnosisJob
    _due: dict[str, _NextDue] = field(default_factory=dict)

    def handlers(self) -> dict[str, JobHandler]:
        return {"recovery": JobHandler(self.check_some, threads=1, every=_EVERY_SECONDS)}

    def check_some(self) -> None:
        now, left = time.time(), _MOST_CHECKS
        with self.database.reading() as connection:
            roots = connection.scalars(_FIRING_ROOTS).all()
        self._due = {root: self._due.get(root) or _NextDue() for root in roots}
        for root, due in sorted(self._due.items(), key=lambda each: each[1].check):
            if not left or due.check > now:
                break
            due.check = now
            left -= self._check(root, due, now)

    def _check(self, root: str, due: _NextDue, now: float) -> bool:
        """Return whether there was anything to ask Prometheus."""
        with self.database.reading() as connection:
            report = shown_report(connection, root)
        if not report or report.partial or report.verdict == "no_data":
            return False  # The diagnosis has retries of its own.
        if not blamed(report):
            return now >= due.diagnosis and self._recheck(root, due, now)
        if not any(each.reading for each in blamed(report)):
            return False
        with self.database.reading() as connection:
            record = find_incident(connection, root)
        alerts = record.incident.alerts[:_MOST_ALERTS] if record else ()
        result = self.diagnoser.diagnose(DiagnosisRequest(root, alerts, now, only_check=report))
        snapshot = snapshot_from_bytes(result.snapshot)
        due.check += len(snapshot.times) * snapshot.step * _WAIT_FOR_EACH_SECOND_READ
        recovery = last_recovery(report, snapshot)
        is_due = recovery is not None and now >= due.diagnosis
        self.database.write_with_retry(lambda to: self._note(to, root, report, snapshot, is_due))
        if recovery and is_due:
            due.postpone_diagnosis(now, recovery.at.timestamp())
        elif not recovery:
            due.diagnosis = 0
        return True

    def _recheck(self, root: str, due: _NextDue, now: float) -> bool:
        """Without a suspect there is no series to watch, yet a fault may grow until it shows."""
        if not due.diagnosis:
            due.diagnosis = now + _SHORTEST_WAIT  # The first diagnoses have their own schedule.
            return False
        with self.database.writing() as connection:
            opened_at = connection.scalar(
                sa.select(incidents.c.opened_at).where(incidents.c.id == root)
            )
            for incident_id in still_firing_in(connection, [root]):
                self.diagnosis_job.recheck(connection, incident_id)
        due.postpone_diagnosis(now, opened_at or now)
        return True

    def _note(
        self, connection: sa.Connection, root: str, report: Report, seen: Snapshot, is_due: bool
    ) -> None:
        if shown_report(connection, root) != report:
            return  # A diagnosis came in between.
        if (checked := with_recovery(report, seen)) != report:
            revise(connection, root, report=checked.model_dump_json())
            record_answer(connection, root)
            list_answer(connection, root)
            self.publisher.request(connection, root)
        for incident_id in still_firing_in(connection, [root] if is_due else []):
            self.diagnosis_job.request(connection, incident_id)


@dataclass(frozen=True)
class HousekeepingJob:
    database: Database
    publisher: Publisher
    prune_jobs: Callable[[], None]
    expire_after: float
    retention: float

    def handlers(self) -> dict[str, JobHandler]:
        every = max(1, min(60, self.expire_after / 2, self.retention / 2))
        return {"housekeeping": JobHandler(self.clean_up, threads=1, every=every)}

    def clean_up(self) -> None:
        now = time.time()
        for task in (self._expire, self._prune):
            while True:
                with self.database.writing() as connection:
                    if task(connection, now) < _BATCH:
                        break
                time.sleep(0.01)
        self.prune_jobs()

    def _expire(self, connection: sa.Connection, now: float) -> int:
        """Stop following alerts that no webhook mentions: a silenced alert gets no `resolved`."""
        stale = episodes.c.ends_at.is_(None) & (episodes.c.heard_at < now - self.expire_after)
        query = sa.select(incidents.c.id, ROOT).select_from(episodes.join(incidents))
        rows = connection.execute(query.where(stale).distinct().limit(_BATCH)).all()
        expire = episodes.update().where(stale, episodes.c.incident_id.in_([r.id for r in rows]))
        connection.execute(expire.values(ends_at=LAST_HEARD, expired=True))
        changed = {incident_id for row in rows for incident_id in row}
        update_statuses(connection, changed)
        for incident_id in changed:
            self.publisher.request(connection, incident_id)
        return len(rows)

    def _prune(self, connection: sa.Connection, now: float) -> int:
        """Delete old incidents without feedback. Their rows and merged incidents cascade."""
        with_feedback = sa.select(ROOT).where(incidents.c.truth.is_not(None)).correlate(None)
        undiagnosed = sa.select(ROOT).where(incidents.c.report.is_(None)).correlate(None)
        old = connection.scalars(
            sa.select(incidents.c.id)
            .where(incidents.c.changed_at < now - self.retention)
            .where(incidents.c.resolved_at.is_not(None), incidents.c.id.not_in(undiagnosed))
            .where(incidents.c.merged_into.is_(None), incidents.c.id.not_in(with_feedback))
            .limit(_BATCH)
        ).all()
        connection.execute(incidents.delete().where(incidents.c.id.in_(old)))
        return len(old)
