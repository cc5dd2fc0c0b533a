"""Lets the diagnoses of a storm share their queries, whether answered or still in flight."""

import threading
import time
from collections.abc import Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, NamedTuple

_KEPT_SECONDS = 60.0
# When more than this many ask for different parts of one whole, the whole is cheaper.
_MOST_PARTS = 3


class Answer(NamedTuple):
    value: Any
    warnings: tuple[str, ...] = ()
    size: int = 0  # Roughly, in bytes.


@dataclass
class _Entry:
    answer: Future[Answer] | None = None
    parts: set[Hashable] = field(default_factory=set)
    made: float = field(default_factory=time.monotonic)
    size: int = 0

    @property
    def has_failed(self) -> bool:
        return self.answer is not None and self.answer.done() and bool(self.answer.exception())


class Cache:
    """Beyond `most_bytes` the oldest answers go. The newest stays, however large."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: dict[Hashable, _Entry] = {}
        self._lock = threading.Lock()
        self._is_swept = False

    def claim(self, key: Hashable) -> tuple[Future[Answer], bool]:
        """The answer for `key`, and whether it falls to the caller to find it."""
        with self._lock:
            entry = self._entry(key)
            if entry.answer and not entry.has_failed:
                return entry.answer, False
            answer = entry.answer = Future()
        answer.add_done_callback(lambda _: self._weigh(entry, answer))
        return answer, True

    def prefers_whole(self, whole: Hashable, part: Hashable) -> bool:
        """Whether to ask for all of `whole`, given that `part` of it is wanted."""
        with self._lock:
            entry = self._entry(whole)
            if part in entry.parts or entry.has_failed:
                return False
            if entry.answer or len(entry.parts) >= _MOST_PARTS:
                return True
            entry.parts.add(part)
            return False

    def _entry(self, key: Hashable) -> _Entry:
        entry = self._entries.get(key)
        if entry is None or entry.made < time.monotonic() - _KEPT_SECONDS:
            self._entries.pop(key, None)
            entry = self._entries[key] = _Entry()
        if not self._is_swept:
            self._sweep_later()
        return entry

    def _weigh(self, entry: _Entry, answer: Future[Answer]) -> None:
        with self._lock:
            entry.size = 0 if answer.exception() else answer.result().size
            excess = sum(each.size for each in self._entries.values()) - self._most_bytes
            for key, oldest in list(self._entries.items()) if excess > 0 else ():
                if excess > 0 and oldest.size and oldest is not entry:
                    excess -= oldest.size
                    del self._entries[key]

    def _sweep_later(self) -> None:
        # An idle service gives the memory back.
        self._is_swept = True
        timer = threading.Timer(_KEPT_SECONDS, self._sweep)
        timer.daemon = True
        timer.start()

    def _sweep(self) -> None:
        with self._lock:
            oldest = time.monotonic() - _KEPT_SECONDS
            self._entries = {key: each for key, each in self._entries.items() if each.made > oldest}
            self._is_swept = False
            if self._entries:
                self._sweep_later()
