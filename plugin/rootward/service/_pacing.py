"""How fast jobs follow each other: at once as a rule, and sparingly in a flood of webhooks."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

_BRISK_POLL_SECONDS = 0.05
_BRISK_FOR_SECONDS = 0.5
FLOOD_PER_SECOND = 25
# In a flood, jobs start this far apart, and rest this many times the CPU time that they took.
GAP_SECONDS = 0.15
_REST = 4
# A webhook gives up the interpreter's lock at each statement, and a busy thread returns it only
# after this long. Frequent switches slow all threads down, so they are kept for floods.
_SWITCH_SECONDS, _SWITCH_SECONDS_IN_FLOOD = 0.001, 0.0001


class Pacer:
    """Has a queue polled briskly after a job was added to it, or left it."""

    def __init__(self, is_flood: Callable[[], bool]) -> None:
        self._is_flood = is_flood
        self._brisk_until: dict[str, float] = {}
        self._busy = threading.Event()

    def hurry(self, queue: str, longer: float = 0) -> None:
        until = time.monotonic() + _BRISK_FOR_SECONDS + longer
        self._brisk_until[queue] = max(until, self._brisk_until.get(queue, 0))
        self._busy.set()

    @contextmanager
    def pacing(self, queues: Collection[str], poll: Callable[[str], None]) -> Iterator[None]:
        stopped = threading.Event()
        thread = threading.Thread(target=self._pace, args=[queues, poll, stopped], daemon=True)
        thread.start()
        try:
            yield
        finally:
            stopped.set()
            self._busy.set()
            thread.join()

    def _pace(
        self, queues: Collection[str], poll: Callable[[str], None], stopped: threading.Event
    ) -> None:
        while self._busy.wait() and not stopped.wait(self._pause()):
            self._busy.clear()
            for queue in queues:
                if time.monotonic() < self._brisk_until.get(queue, 0):
                    self._busy.set()
                    poll(queue)
            if stopped.is_set():
                return

    def _pause(self) -> float:
        return 0.9 * _BRISK_FOR_SECONDS if self._is_flood() else _BRISK_POLL_SECONDS


class Courtesy:
    """Leaves most of the interpreter to webhooks while they pour in. No job waits for another."""

    def __init__(self, waiting_requests: Callable[[], int]) -> None:
        self._waiting_requests = waiting_requests
        self._arrivals = deque([-math.inf], maxlen=FLOOD_PER_SECOND)
        self._line = threading.Lock()
        self._next_start = 0.0

    def note_webhook(self) -> None:
        self._arrivals.append(time.monotonic())
        self._set_switching()

    @contextmanager
    def job(self) -> Iterator[None]:
        with self._line:
            while self.is_flood() and time.monotonic() < self._next_start:
                time.sleep(_BRISK_POLL_SECONDS)
            self._next_start = time.monotonic() + GAP_SECONDS
        self._set_switching()
        cpu = time.thread_time()
        yield
        rest = _REST * (time.thread_time() - cpu)
        self._next_start = max(self._next_start, time.monotonic() + rest)

    def _set_switching(self) -> None:
        sys.setswitchinterval(_SWITCH_SECONDS_IN_FLOOD if self.is_flood() else _SWITCH_SECONDS)

    def is_flood(self) -> bool:
        # On a machine that falls behind, few webhooks get through, and the rest wait in line.
        return self._waiting_requests() > 0 or self._arrivals[0] > time.monotonic() - 1
