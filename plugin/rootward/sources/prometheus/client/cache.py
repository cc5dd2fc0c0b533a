"""Lets concurrent diagnoses share query results, whether complete or still in flight."""

import threading
import time
from collections.abc import Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from rootward.model import Gap

_KEPT_SECONDS = 60.0
# A wider query runs once its narrow variants number this many, and have read as much as it would.
_FEWEST_NARROW_QUERIES = 3


class CachedResult(NamedTuple):
    """A query's result or a computed value, with the server's warnings."""

    value: Any
    warnings: tuple[Gap, ...] = ()
    size: int = 0  # Roughly, in bytes.


@dataclass
class _Entry:
    future: Future[CachedResult] | None = None
    narrow_shares: dict[Hashable, float] = field(default_factory=dict)
    created: float = field(default_factory=time.monotonic)
    size: int = 0

    @property
    def has_failed(self) -> bool:
        return self.future is not None and self.future.done() and bool(self.future.exception())


class Cache:
    """Evicts the oldest results beyond `most_bytes`.

    It keeps the newest, and never gives up a result for one of less than half its size.
    """

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._entries: dict[Hashable, _Entry] = {}
        self._lock = threading.Lock()
        self._is_sweep_scheduled = False

    def claim(self, key: Hashable) -> tuple[Future[CachedResult], bool]:
        """The future for `key`, and whether the caller owns it and must fulfil it."""
        with self._lock:
            entry = self._entry(key)
            if entry.future and not entry.has_failed:
                return entry.future, False
            future = entry.future = Future()
        # By its key: a future that led back to its entry would outlive its eviction, in a cycle.
        future.add_done_callback(partial(self._make_room, key))
        return future, True

    def prefers_wider(self, wider: Hashable, narrow: Hashable, share: float) -> bool:
        """Whether to run the query `wider` in place of `narrow`, which costs `share` of it."""
        with self._lock:
            entry = self._entry(wider)
            shares = entry.narrow_shares
            if narrow in shares or entry.has_failed:
                return False
            if entry.future or (
                len(shares) >= _FEWEST_NARROW_QUERIES and sum(shares.values()) >= 1
            ):
                return True
            shares[narrow] = share
            return False

    def _entry(self, key: Hashable) -> _Entry:
        entry = self._entries.get(key)
        if entry is None or entry.created < time.monotonic() - _KEPT_SECONDS:
            self._entries.pop(key, None)
            entry = self._entries[key] = _Entry()
        if not self._is_sweep_scheduled:
            self._sweep_later()
        return entry

    def _make_room(self, key: Hashable, future: Future[CachedResult]) -> None:
        with self._lock:
            entry = self._entries.get(key)
            if entry is None or entry.future is not future or future.exception():
                return
            entry.size = future.result().size
            excess = sum(each.size for each in self._entries.values()) - self._most_bytes
            for other, oldest in list(self._entries.items()) if excess > 0 else ():
                if excess > 0 and 0 < oldest.size <= 2 * entry.size and oldest is not entry:
                    excess -= oldest.size
                    del self._entries[other]

    def _sweep_later(self) -> None:
        # On a timer, so that an idle service frees the memory too.
        self._is_sweep_scheduled = True
        timer = threading.Timer(_KEPT_SECONDS, self._sweep)
        timer.daemon = True
        timer.start()

    def _sweep(self) -> None:
        with self._lock:
            oldest = time.monotonic() - _KEPT_SECONDS
            self._entries = {
                key: each for key, each in self._entries.items() if each.created > oldest
            }
            self._is_sweep_scheduled = False
            if self._entries:
                self._sweep_later()
