"""Durable jobs. This is the only module that knows DBOS.

A job runs at least once, also across `kill -9`, so each handler starts from what the store says.
Jobs wait in the database across upgrades: keep the names and the arguments that handlers take.
"""

import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, DBOSPortableJSONSerializer, EnqueueOptions

from rootward.service._database import UNAVAILABLE, Database

_APPLICATION = "rootward"
# DBOS runs only jobs of its own version, and would derive a new one from each change of the code.
_JOB_FORMAT = "1"
_POLL_SECONDS = 0.1
_DRAIN_SECONDS = 10


@dataclass(frozen=True)
class Job:
    """A call of the handler of `queue`. Jobs of one queue and `subject` run one at a time."""

    queue: str
    subject: str
    arguments: Mapping[str, Any]
    delay: float = 0
    # A job with the same id as an earlier one is dropped.
    id: str | None = None


@dataclass(frozen=True)
class Worker:
    handle: Callable[..., None]
    threads: int


class Enqueue(Protocol):
    def __call__(self, connection: sa.Connection, job: Job, /) -> None:
        """Add a job, if and when the transaction commits."""


class Jobs:
    def __init__(self, database: Database) -> None:
        self._url = database.engine.url.render_as_string(hide_password=False)
        self._client = DBOSClient(
            system_database_engine=database.engine,
            application_name=_APPLICATION,
            serializer=DBOSPortableJSONSerializer(),
            retry_connection_errors=False,
            lazy=True,
        )

    def enqueue(self, connection: sa.Connection, job: Job) -> None:
        options = EnqueueOptions(
            workflow_name="job",
            workflow_id=job.id or str(uuid.uuid4()),
            queue_name=job.queue,
            queue_partition_key=job.subject,
            app_version=_JOB_FORMAT,
        )
        if job.delay:
            options["delay_seconds"] = job.delay
        self._client.enqueue_in_transaction(connection, options, job.queue, dict(job.arguments))

    @contextmanager
    def running(self, workers: Mapping[str, Worker]) -> Iterator[None]:
        """Work on these queues, first on what the last run left unfinished."""

        @DBOS.step(
            name="handle",
            retries_allowed=True,
            should_retry=lambda error: isinstance(error, UNAVAILABLE),
            max_attempts=1000,
            max_interval_seconds=10,
        )
        def handle(queue: str, arguments: dict[str, Any]) -> None:
            workers[queue].handle(**arguments)

        @DBOS.workflow(name="job")
        def job(queue: str, arguments: dict[str, Any]) -> None:
            handle(queue, arguments)

        DBOS(
            config={
                "name": _APPLICATION,
                "application_version": _JOB_FORMAT,
                "system_database_url": self._url,
                "serializer": DBOSPortableJSONSerializer(),
                "log_level": "WARNING",
            }
        )
        try:
            # The jobs of an exporter that is no longer configured wait for its return.
            DBOS.listen_queues(list(workers))
            DBOS.launch()
            for queue, worker in workers.items():
                DBOS.register_queue(
                    queue,
                    worker_concurrency=worker.threads,
                    partition_concurrency=1,
                    polling_interval_sec=_POLL_SECONDS,
                    on_conflict="always_update",
                )
            yield
        finally:
            DBOS.destroy(destroy_registry=True, workflow_completion_timeout_sec=_DRAIN_SECONDS)
            self._client.destroy()
