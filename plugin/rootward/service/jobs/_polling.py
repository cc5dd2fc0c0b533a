"""Polls a queue often while it is busy, so that jobs start at once and idling stays cheap."""

import threading
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

_BRISK_POLL_SECONDS = 0.05
_BRISK_FOR_SECONDS = 0.5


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
