"""Polls a queue often while it is busy, so that jobs start at once and idling stays cheap."""

import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

_FAST_POLL_SECONDS = 0.05
_FAST_FOR_SECONDS = 0.5


class QueuePoller:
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
