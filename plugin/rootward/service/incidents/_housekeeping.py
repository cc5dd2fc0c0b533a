"""Ends the alerts whose end never came, and deletes what is old."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import sqlalchemy as sa

from rootward.service import store
from rootward.service.jobs import Worker
from rootward.service.publishing import Publisher
from rootward.service.store import Database, episodes, incidents

# Incidents a transaction, so that webhooks get their turn in between.
_BATCH = 10


@dataclass(frozen=True)
class Housekeeper:
    database: Database
    publisher: Publisher
    prune_jobs: Callable[[], None]
    expire_after: float
    retention: float

    def workers(self) -> dict[str, Worker]:
        every = max(1, min(60, self.expire_after / 2, self.retention / 2))
        return {"housekeeping": Worker(self.tidy, threads=1, every=every)}

    def tidy(self) -> None:
        now = time.time()
        for chore in (self._expire, self._prune):
            while True:
                with self.database.writing() as connection:
                    if chore(connection, now) < _BATCH:
                        break
                time.sleep(0.01)
        self.prune_jobs()

    def _expire(self, connection: sa.Connection, now: float) -> int:
        """An alert that was silenced gets no `resolved`. It ends when it was last heard of."""
        silent = episodes.c.ends_at.is_(None) & (episodes.c.heard_at < now - self.expire_after)
        query = sa.select(incidents.c.id, store.ROOT).select_from(episodes.join(incidents))
        rows = connection.execute(query.where(silent).distinct().limit(_BATCH)).all()
        start = episodes.c.starts_at_ms / 1000.0
        end = sa.case((start > episodes.c.heard_at, start), else_=episodes.c.heard_at)
        expire = episodes.update().where(silent, episodes.c.incident_id.in_([r.id for r in rows]))
        connection.execute(expire.values(ends_at=end, expired=True))
        changed = {incident_id for row in rows for incident_id in row}
        store.update_statuses(connection, changed)
        for incident_id in changed:
            self.publisher.request(connection, incident_id)
        return len(rows)

    def _prune(self, connection: sa.Connection, now: float) -> int:
        """All that belongs to an incident goes with it, those merged into it too."""
        judged = sa.select(store.ROOT).where(incidents.c.truth.is_not(None)).correlate(None)
        old = connection.scalars(
            sa.select(incidents.c.id)
            .where(incidents.c.changed_at < now - self.retention)
            .where(incidents.c.resolved_at.is_not(None), incidents.c.report.is_not(None))
            .where(incidents.c.merged_into.is_(None), incidents.c.id.not_in(judged))
            .limit(_BATCH)
        ).all()
        connection.execute(incidents.delete().where(incidents.c.id.in_(old)))
        return len(old)
