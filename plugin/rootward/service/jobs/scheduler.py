"""Each replica's timers: the heartbeat, reclaiming abandoned jobs, and enqueueing periodic ones."""

import logging
import socket
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial

import sqlalchemy as sa
from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler

from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.jobs.queues import Queues
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import UNAVAILABLE, Database
from rootward.service.store.schema import periods, replicas, upsert

_log = logging.getLogger(__name__)

BEAT_SECONDS = 1
DEAD_AFTER_BEATS = 30
# A replica on this host that has not beaten since this one started is its predecessor.
PREDECESSOR_DEAD_AFTER_BEATS = 5

_RECLAIM_SECONDS = 5
_CHECK_PERIODS_SECONDS = 20


@contextmanager
def running_jobs(
    database: Database, queues: Queues, handlers: Mapping[str, JobHandler], metrics: ServiceMetrics
) -> Iterator[None]:
    """Run jobs as one of any number of replicas, including those that dead replicas left."""
    heartbeat = ReplicaHeartbeat(database, queues.replica)
    scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})

    def repeat(name: str, task: Callable[[], None], seconds: float) -> None:
        timing = {"seconds": seconds, "next_run_time": datetime.now(UTC)}
        scheduler.add_job(_attempt, "interval", [task], id=name, **timing)
        stack.callback(scheduler.remove_job, name)

    def beat() -> None:
        if dead := heartbeat.beat():
            metrics.takeovers.inc(len(dead))
            with suppress(JobLookupError):  # The queues have yet to start, or have stopped.
                scheduler.modify_job("reclaim", next_run_time=datetime.now(UTC))

    def leave() -> None:
        if not database.is_failing:
            _attempt(heartbeat.leave)

    with ExitStack() as stack:
        scheduler.start()
        stack.callback(scheduler.shutdown, wait=False)
        # A SQLite file has one replica, which its lock ensures, so all others are dead.
        if not database.is_sqlite:
            heartbeat.beat()
            stack.callback(leave)
            repeat("beat", beat, BEAT_SECONDS)
        failures = {queue: metrics.job_failures.labels(queue) for queue in handlers}
        stack.enter_context(queues.running(handlers, lambda queue: failures[queue].inc()))
        repeat("reclaim", partial(queues.reclaim, heartbeat.living), _RECLAIM_SECONDS)
        for queue, handler in handlers.items():
            if every := handler.every:
                check = partial(enqueue_once_a_period, database, queues.enqueue, queue, every)
                repeat(queue, check, min(every / 2, _CHECK_PERIODS_SECONDS))
        yield


def _attempt(task: Callable[[], None]) -> None:
    with suppress(*UNAVAILABLE):  # The timer runs it again soon.
        task()


def enqueue_once_a_period(database: Database, enqueue: Enqueue, queue: str, every: float) -> None:
    """Periods count from 1970, so a day begins at midnight UTC."""
    began_at = time.time() // every * every
    done = sa.select(periods.c.queue).where(
        periods.c.queue == queue, periods.c.began_at >= began_at
    )
    with database.writing() as connection:
        if not connection.scalar(done):
            upsert(connection, periods, queue=queue, began_at=began_at)
            enqueue(connection, Job(queue, queue, {}))


@dataclass
class _PeerState:
    beats: int
    dead_after: int
    missed: int = 0


class ReplicaHeartbeat:
    def __init__(self, database: Database, name: str) -> None:
        self._database, self._name, self._host = database, name, socket.gethostname()
        self._beats = 0
        self._peers: dict[str, _PeerState] = {}

    def living(self) -> set[str]:
        with self._database.reading() as connection:
            return set(connection.scalars(sa.select(replicas.c.id)))

    def beat(self) -> list[str]:
        """Write this replica's heartbeat. Delete the dead replicas, and return their ids."""
        try:
            with self._database.writing() as connection:
                row = {"id": self._name, "host": self._host, "beats": self._beats}
                upsert(connection, replicas, **row)
                dead = self._find_dead(connection)
                if dead:
                    connection.execute(replicas.delete().where(replicas.c.id.in_(dead)))
        except UNAVAILABLE:
            self._peers.clear()
            raise
        finally:
            self._beats += 1
        for name in dead:
            _log.warning("Replica %s is silent. Its work is taken over.", name)
        return dead

    def leave(self) -> None:
        with self._database.writing() as connection:
            connection.execute(replicas.delete().where(replicas.c.id == self._name))

    def _find_dead(self, connection: sa.Connection) -> list[str]:
        before, self._peers = self._peers, {}
        for name, host, beats in connection.execute(replicas.select()):
            peer = before.get(name)
            if peer and peer.beats == beats:
                peer.missed += 1
            elif self._beats == 0 and host == self._host:
                peer = _PeerState(beats, PREDECESSOR_DEAD_AFTER_BEATS)
            else:
                peer = _PeerState(beats, DEAD_AFTER_BEATS)
            self._peers[name] = peer
        return [name for name, peer in self._peers.items() if peer.missed >= peer.dead_after]
