"""Stores and runs the jobs. This is the only module that knows DBOS."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSConfig, DBOSPortableJSONSerializer, EnqueueOptions

from rootward.service.jobs._job import Job, Worker
from rootward.service.jobs._polling import Pacer
from rootward.service.jobs._throttle import Courtesy
from rootward.service.store import POSTGRES_OPTIONS, Database, despite_outages

_log = logging.getLogger(__name__)

_APPLICATION = "rootward"
# DBOS runs only jobs of its own version, and would derive a new one from each change of the code.
_JOB_FORMAT = "1"
_DRAIN_SECONDS = 10
_STUCK_SECONDS = 8
# Polling is most of what an idle service costs, so a queue is polled briskly only while it is busy.
_POLL_SECONDS = 3
_PERIODIC_POLL_SECONDS = 15
_FINISHED = ["SUCCESS", "ERROR", "CANCELLED", "MAX_RECOVERY_ATTEMPTS_EXCEEDED"]


class Queues:
    def __init__(self, database: Database, courtesy: Courtesy) -> None:
        # Names this process in the database, for as long as it lives.
        self.replica = secrets.token_hex(8)
        self._database = database
        self._client = DBOSClient(
            system_database_engine=database.engine,
            application_name=_APPLICATION,
            serializer=DBOSPortableJSONSerializer(),
            retry_connection_errors=False,
            lazy=True,
        )
        self._courtesy, self._pacer = courtesy, Pacer(courtesy.is_flood)
        self._in_hand: set[str | None] = set()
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
            self._pacer.hurry(job.queue, job.delay and job.delay + 1)
        self._client.enqueue_in_transaction(connection, options, job.queue, dict(job.arguments))

    @contextmanager
    def running(self, workers: Mapping[str, Worker]) -> Iterator[None]:
        """Work on these queues. On leaving, the jobs in hand get a few seconds to finish."""

        @DBOS.step(name="handle")
        def handle(queue: str, arguments: dict[str, Any]) -> None:
            job_id = DBOS.workflow_id
            self._in_hand.add(job_id)
            try:
                with self._courtesy.job():
                    despite_outages(partial(workers[queue].handle, **arguments))
            except Exception:
                _log.exception("A job of the queue %s crashed", queue)
            finally:
                self._in_hand.discard(job_id)
                self._pacer.hurry(queue)

        @DBOS.workflow(name="job")
        def job(queue: str, arguments: dict[str, Any]) -> None:
            handle(queue, arguments)

        DBOS(config=self._config())
        # The jobs of an exporter that is no longer configured wait for its return.
        DBOS.listen_queues(list(workers))
        DBOS.launch()
        try:
            for queue, worker in workers.items():
                DBOS.register_queue(
                    queue,
                    worker_concurrency=worker.threads,
                    partition_concurrency=1,
                    polling_interval_sec=_PERIODIC_POLL_SECONDS if worker.every else _POLL_SECONDS,
                    on_conflict="always_update",
                )
                self._pacer.hurry(queue, 2)  # It may take DBOS a second to find a new queue.
            with self._pacer.pacing(workers, DBOS.wake_queue):
                yield
        finally:
            # A database that hangs would hold this up for ever.
            drain = partial(DBOS.destroy, workflow_completion_timeout_sec=_DRAIN_SECONDS)
            draining = threading.Thread(target=drain, daemon=True)
            draining.start()
            draining.join(_DRAIN_SECONDS + 1)

    def reclaim(self, living: Callable[[], Collection[str]]) -> None:
        """Put the jobs that were begun, and that nobody is working on, back in their queues."""
        claimed = DBOS.list_workflows(status="PENDING", load_input=False, load_output=False)
        # Asked only now, or a replica that had just started would be taken for dead.
        if dead := {job.executor_id or "" for job in claimed} - {self.replica, *living()}:
            DBOS.recover_workflows(sorted(dead))
        # A job whose end could not be recorded, as on a full disk, would block its subject.
        own = {job.workflow_id for job in claimed if job.executor_id == self.replica}
        now = time.monotonic()
        self._idle_since = {job: self._idle_since.get(job, now) for job in own - self._in_hand}
        if stuck := [
            job for job, since in self._idle_since.items() if now - since > _STUCK_SECONDS
        ]:
            DBOS.resume_workflows(stuck)
            self._idle_since.clear()
        for job in claimed if dead or stuck else ():
            self._pacer.hurry(job.queue_name or "")

    def prune(self) -> None:
        """Forget the jobs that are over, a few at a time so that webhooks get their turn."""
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
