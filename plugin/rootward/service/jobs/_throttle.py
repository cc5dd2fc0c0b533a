"""How fast jobs follow each other: at once as a rule, and sparingly in a flood of webhooks."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

FLOOD_PER_SECOND = 25
# In a flood, jobs start this far apart, and rest this many times the CPU time that they took.
GAP_SECONDS = 0.15
_REST = 4
_RECHECK_SECONDS = 0.05
# A webhook gives up the interpreter's lock at each statement, and a busy thread returns it only
# after this long. Frequent switches slow all threads down, so they are kept for floods.
_SWITCH_SECONDS, _SWITCH_SECONDS_IN_FLOOD = 0.001, 0.0001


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
                time.sleep(_RECHECK_SECONDS)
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
