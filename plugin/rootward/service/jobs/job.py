"""Slows jobs down during a flood of webhooks, which compete with them for the GIL."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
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


FLOOD_PER_SECOND = 25
# In a flood, jobs start this far apart, and pause for this multiple of the CPU time they used.
GAP_SECONDS = 0.15
_PAUSE_FACTOR = 4
_RECHECK_SECONDS = 0.05


class JobThrottle:
    """Spaces out the starts of jobs during a flood. No job waits for another to finish."""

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
