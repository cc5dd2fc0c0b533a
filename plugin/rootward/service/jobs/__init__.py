"""Durable jobs. `queues` stores and runs them, and `scheduler` has the timers of each replica."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

import sqlalchemy as sa


@dataclass(frozen=True)
class Job:
    """A call of the handler of `queue`. Jobs of one queue and `subject` run one at a time."""

    queue: str
    subject: str
    arguments: Mapping[str, Any]
    delay: float = 0


@dataclass(frozen=True)
class JobHandler:
    handle: Callable[..., None]
    threads: int
    # If set, `handle()` is called once in each period of this many seconds, among all replicas.
    every: float | None = None


class Enqueue(Protocol):
    def __call__(self, connection: sa.Connection, job: Job, /) -> None:
        """Add a job, if and when the transaction commits."""
