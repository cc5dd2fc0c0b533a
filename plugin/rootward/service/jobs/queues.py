"""Stores and runs the jobs. This is the only module that knows DBOS."""

import logging
import math
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSConfig, DBOSPortableJSONSerializer, EnqueueOptions
from dbos import error as dbos_error

from rootward.service.jobs import Job, JobHandler
from rootward.service.store.database import POSTGRES_OPTIONS, Database, retry_while_unavailable

_log = logging.getLogger(__name__)

_FAST_POLL_SECONDS = 0.05
_FAST_FOR_SECONDS = 0.5

# This name, and those of the workflow and its step below, are stored with each queued job.
_APPLICATION = "rootward"
# DBOS runs only jobs of its own version, and would derive a new one from each change of the code.
_JOB_FORMAT = "1"
# A job that raises is tried this often, over half a minute. A diagnosis gives up earlier, and
# needs one more try to say so in its report.
_TRIES, _FIRST_RETRY_SECONDS = 7, 0.5
_DRAIN_SECONDS = 10
_STUCK_SECONDS = 8
# Polling is most of an idle service's cost, so it is slow unless `_QueuePoller` speeds it up.
_POLL_SECONDS = 3
_PERIODIC_POLL_SECONDS = 15
_FINISHED = ["SUCCESS", "ERROR", "CANCELLED", "MAX_RECOVERY_ATTEMPTS_EXCEEDED"]
_UNFINISHED = ["DELAYED", "ENQUEUED", "PENDING"]

FLOOD_PER_SECOND = 25
# In a flood, jobs start this far apart, and pause for this multiple of the CPU time they used.
GAP_SECONDS = 0.15
_PAUSE_FACTOR = 4
_RECHECK_SECONDS = 0.05


class Queues:
    def __init__(self, database: Database, throttle: "JobThrottle") -> None:
        # This process's id in the database. Each start gets a new one.
        self.replica = secrets.token_hex(8)
        self._database = database
        self._client = DBOSClient(
            system_database_engine=database.engine,
            application_name=_APPLICATION,
            serializer=DBOSPortableJSONSerializer(),
            retry_connection_errors=False,
            lazy=True,
        )
        self._throttle, self._poller = throttle, _QueuePoller(throttle.is_flood)
        self._running: set[str | None] = set()
        self._idle_since: dict[str, float] = {}

    def enqueue(self, connection: sa.Connection, job: Job) -> None:
        options = EnqueueOptions(
            workflow_name="job",
            workflow_id=f"{time.time_ns():x}-{secrets.token_hex(6)}",
            queue_name=job.queue,
            queue_partition_key=job.subject,
            app_version=_JOB_FORMAT,
        )
        if job.delay:
            options["delay_seconds"] = job.delay
        if job.delay <= _POLL_SECONDS:
            # DBOS notices once a second that a delay is over.
            self._poller.speed_up(job.queue, job.delay and job.delay + 1)
        self._client.enqueue_in_transaction(connection, options, job.queue, dict(job.arguments))

    def next_due(self, queues: Collection[str], subjects: Collection[str]) -> float | None:
        """When the first of these subjects' jobs is due. Of each subject, the newest job counts."""
        jobs = self._client.list_workflows(
            queue_name=list(queues), status=_UNFINISHED, load_input=False, load_output=False
        )
        newest = {
            job.queue_partition_key: (job.delay_until_epoch_ms or job.created_at or 0) / 1000
            for job in sorted(jobs, key=lambda job: job.workflow_id)
            if job.queue_partition_key in subjects
        }
        return min(newest.values(), default=None)

    @contextmanager
    def running(
        self, handlers: Mapping[str, JobHandler], on_failure: Callable[[str], None]
    ) -> Iterator[None]:
        """Run the jobs of these queues. On exit, running jobs get a few seconds to finish.

        `on_failure` is called with the queue of each job that raised at every try.
        """

        @DBOS.step(
            name="handle",
            retries_allowed=True,
            max_attempts=_TRIES,
            interval_seconds=_FIRST_RETRY_SECONDS,
        )
        def handle(queue: str, arguments: dict[str, Any]) -> None:
            try:
                with self._throttle.job():
                    retry_while_unavailable(partial(handlers[queue].handle, **arguments))
            except Exception:
                _log.exception("A job of the queue %s crashed", queue)
                raise

        @DBOS.workflow(name="job")
        def job(queue: str, arguments: dict[str, Any]) -> None:
            job_id = DBOS.workflow_id
            self._running.add(job_id)
            try:
                handle(queue, arguments)
            except dbos_error.DBOSMaxStepRetriesExceeded:
                _log.error("The job %s %s is dropped after %d tries.", queue, arguments, _TRIES)
                on_failure(queue)
            finally:
                self._running.discard(job_id)
                self._poller.speed_up(queue)

        DBOS(config=self._config())
        # The jobs of an exporter that is no longer configured wait for its return.
        DBOS.listen_queues(list(handlers))
        DBOS.launch()
        try:
            for queue, handler in handlers.items():
                DBOS.register_queue(
                    queue,
                    worker_concurrency=handler.threads,
                    partition_concurrency=1,
                    polling_interval_sec=_PERIODIC_POLL_SECONDS if handler.every else _POLL_SECONDS,
                    on_conflict="always_update",
                )
                self._poller.speed_up(queue, 2)  # It may take DBOS a second to find a new queue.
            with self._poller.polling(handlers, DBOS.wake_queue):
                yield
        finally:
            # A database that hangs would hold this up for ever.
            drain = partial(DBOS.destroy, workflow_completion_timeout_sec=_DRAIN_SECONDS)
            draining = threading.Thread(target=drain, daemon=True)
            draining.start()
            draining.join(_DRAIN_SECONDS + 1)

    def reclaim(self, living: Callable[[], Collection[str]]) -> None:
        """Requeue the started jobs that no live replica is running."""
        claimed = DBOS.list_workflows(status="PENDING", load_input=False, load_output=False)
        # Asked only now, or a replica that had just started would be taken for dead.
        if dead := {job.executor_id or "" for job in claimed} - {self.replica, *living()}:
            DBOS.recover_workflows(sorted(dead))
        # A job whose end could not be recorded, as on a full disk, would block its subject.
        own = {job.workflow_id for job in claimed if job.executor_id == self.replica}
        now = time.monotonic()
        self._idle_since = {job: self._idle_since.get(job, now) for job in own - self._running}
        if stuck := [
            job for job, since in self._idle_since.items() if now - since > _STUCK_SECONDS
        ]:
            DBOS.resume_workflows(stuck)
            self._idle_since.clear()
        for job in claimed if dead or stuck else ():
            self._poller.speed_up(job.queue_name or "")

    def prune(self) -> None:
        """Delete finished jobs, in batches so that webhooks can write in between."""
        finished = partial(DBOS.list_workflows, load_input=False, load_output=False)
        while jobs := finished(status=_FINISHED, limit=100):
            DBOS.delete_workflows([job.workflow_id for job in jobs])
            if len(jobs) < 100:
                return
            time.sleep(0.05)

    def _config(self) -> DBOSConfig:
        options = {} if self._database.is_sqlite else dict(POSTGRES_OPTIONS)
        return {
            "name": _APPLICATION,
            "application_version": _JOB_FORMAT,
            "executor_id": self.replica,
            "system_database_url": self._database.engine.url.render_as_string(hide_password=False),
            "db_engine_kwargs": {"connect_args": options, "pool_size": 10},
            "serializer": DBOSPortableJSONSerializer(),
            "use_listen_notify": False,
            "log_level": "ERROR",
        }


class JobThrottle:
    """Spaces out the starts of jobs in a flood of webhooks, which compete with them for the GIL."""

    def __init__(self, waiting_requests: Callable[[], int]) -> None:
        self._waiting_requests = waiting_requests
        self._arrivals = deque([-math.inf], maxlen=FLOOD_PER_SECOND)
        self._start_lock = threading.Lock()
        self._next_start = 0.0

    def note_webhook(self) -> None:
        self._arrivals.append(time.monotonic())

    @contextmanager
    def job(self) -> Iterator[None]:
        with self._start_lock:
            while self.is_flood() and time.monotonic() < self._next_start:
                time.sleep(_RECHECK_SECONDS)
            self._next_start = time.monotonic() + GAP_SECONDS
        cpu = time.thread_time()
        yield
        pause = _PAUSE_FACTOR * (time.thread_time() - cpu)
        self._next_start = max(self._next_start, time.monotonic() + pause)

    def is_flood(self) -> bool:
        # On an overloaded machine few webhooks get through, so a request backlog counts too.
        return self._waiting_requests() > 0 or self._arrivals[0] > time.monotonic() - 1


class _QueuePoller:
    """Polls a queue at a short interval for a while after a job is added to it or finishes."""

    def __init__(self, is_flood: Callable[[], bool]) -> None:
        self._is_flood = is_flood
        self._fast_until: dict[str, float] = {}
        self._busy = threading.Event()

    def speed_up(self, queue: str, longer: float = 0) -> None:
        until = time.monotonic() + _FAST_FOR_SECONDS + longer
        self._fast_until[queue] = max(until, self._fast_until.get(queue, 0))
        self._busy.set()

    @contextmanager
    def polling(self, queues: Collection[str], poll: Callable[[str], None]) -> Iterator[None]:
        stopped = threading.Event()
        thread = threading.Thread(
            target=self._poll_until_stopped, args=[queues, poll, stopped], daemon=True
        )
        thread.start()
        try:
            yield
        finally:
            stopped.set()
            self._busy.set()
            thread.join()

    def _poll_until_stopped(
        self, queues: Collection[str], poll: Callable[[str], None], stopped: threading.Event
    ) -> None:
        while self._busy.wait() and not stopped.wait(self._pause()):
            self._busy.clear()
            for queue in queues:
                if time.monotonic() < self._fast_until.get(queue, 0):
                    self._busy.set()
                    poll(queue)
            if stopped.is_set():
                return

    def _pause(self) -> float:
        return 0.9 * _FAST_FOR_SECONDS if self._is_flood() else _FAST_POLL_SECONDS
