"""Expires alerts that were never resolved, and deletes old incidents and finished jobs."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import sqlalchemy as sa

from rootward.service import store
from rootward.service.jobs import JobHandler
from rootward.service.publishing import Publisher
from rootward.service.store import Database, episodes, incidents

# Incidents in one transaction. Few, so that webhooks can write in between.
_BATCH = 10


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
        query = sa.select(incidents.c.id, store.ROOT).select_from(episodes.join(incidents))
        rows = connection.execute(query.where(stale).distinct().limit(_BATCH)).all()
        expire = episodes.update().where(stale, episodes.c.incident_id.in_([r.id for r in rows]))
        connection.execute(expire.values(ends_at=store.LAST_HEARD, expired=True))
        changed = {incident_id for row in rows for incident_id in row}
        store.update_statuses(connection, changed)
        for incident_id in changed:
            self.publisher.request(connection, incident_id)
        return len(rows)

    def _prune(self, connection: sa.Connection, now: float) -> int:
        """Delete old incidents without feedback. Their rows and merged incidents cascade."""
        with_feedback = sa.select(store.ROOT).where(incidents.c.truth.is_not(None)).correlate(None)
        undiagnosed = sa.select(store.ROOT).where(incidents.c.report.is_(None)).correlate(None)
        old = connection.scalars(
            sa.select(incidents.c.id)
            .where(incidents.c.changed_at < now - self.retention)
            .where(incidents.c.resolved_at.is_not(None), incidents.c.id.not_in(undiagnosed))
            .where(incidents.c.merged_into.is_(None), incidents.c.id.not_in(with_feedback))
            .limit(_BATCH)
        ).all()
        connection.execute(incidents.delete().where(incidents.c.id.in_(old)))
        return len(old)
