"""Each replica's timers: the heartbeat, reclaiming abandoned jobs, and enqueueing periodic ones."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from functools import partial

import sqlalchemy as sa
from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler

from rootward.service import store
from rootward.service.jobs._heartbeat import BEAT_SECONDS, ReplicaHeartbeat
from rootward.service.jobs._job import Enqueue, Job, JobHandler
from rootward.service.jobs._queues import Queues
from rootward.service.metrics import ServiceMetrics
from rootward.service.store import UNAVAILABLE, Database, periods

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
            store.upsert(connection, periods, queue=queue, began_at=began_at)
            enqueue(connection, Job(queue, queue, {}))
