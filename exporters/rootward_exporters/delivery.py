"""What destinations share in sending: what was last said, digests, and pacing under a limit."""

import hashlib
import json
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import IntEnum
from typing import Self

from pydantic import BaseModel

from rootward.http import HttpError
from rootward.model import DeliveryError, Receipt
from rootward_exporters.view import IncidentView

# Only a cause waits here for its turn. The rest come back later, which keeps the threads free.
_CAUSE_WAITS_SECONDS = 2.5
# The less urgent leave a turn free for this long, for one that was sent away.
_RESERVED_SECONDS = 3.0
# Calls stay spaced out for this long after one was throttled.
_SPACED_SECONDS = 300
_LONGEST_PAUSE_SECONDS = 86_400


class Announcement(BaseModel, frozen=True):
    """Whom a message names: its first suspect, and the causes if it is sure of them."""

    suspect: str = ""
    causes: tuple[str, ...] = ()

    @classmethod
    def of(cls, view: IncidentView) -> Self:
        causes = tuple(each.name for each in view.suspects if each.is_cause)
        return cls(suspect=view.suspects[0].name if view.suspects else "", causes=causes)

    def added_to(self, earlier: "Announcement") -> list[str]:
        """The causes beside the first suspect that `earlier` did not name."""
        named = {self.suspect, earlier.suspect, *earlier.causes}
        return [cause for cause in self.causes if cause not in named]

    def revises(self, earlier: "Announcement") -> bool:
        """Whether this is worth another message where `earlier` cannot be edited."""
        if self.causes:
            return set(self.causes) != set(earlier.causes)
        return bool(earlier.causes) and self.suspect not in ("", *earlier.causes)

    def followed_by(self, view: IncidentView) -> IncidentView:
        """The view, with what it changes of this answer."""
        answer = Announcement.of(view)
        previous = "" if self.suspect == answer.suspect else self.suspect
        added = answer.added_to(self) if self.suspect else []
        return replace(view, previous_suspect=previous, added_causes=added)


class ChannelReceipt(Announcement, frozen=True):
    """What one channel has been told of an incident."""

    # If a storm's digest lists the incident in place of a message: its `Urgency` at that time.
    folded: int | None = None


class PostponedError(HttpError):
    """Nothing was sent, because it is not this delivery's turn yet."""

    def __init__(self, cause: str, seconds: float) -> None:
        super().__init__(cause, status=429, retry_after=seconds)


class NotDueError(PostponedError):
    """Nothing is held up, so an earlier failure is over. But there may be more to send later."""


def is_throttled(error: DeliveryError) -> bool:
    """Whether the error says only that a rate limit is reached."""
    return isinstance(error, HttpError) and error.status == 429


def combine_failures(failures: list[DeliveryError], receipt: Receipt) -> DeliveryError:
    """One error for several failed writes, which is retryable if any of them is."""
    first = max(failures, key=lambda failure: (failure.retryable, failure.retry_after or 0))
    first.receipt = receipt
    return first


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


class Urgency(IntEnum):
    OTHER = 0
    PAGE = 1
    CAUSE = 2


class Pacer:
    """Lets calls through until one is throttled, since rate limits allow for bursts.

    Then all wait for its `Retry-After`, and go on `interval` seconds apart, the most urgent first.
    """

    def __init__(self, service: str, interval: float = 0) -> None:
        self._service, self._interval = service, interval
        self._lock = threading.Lock()
        self._next_turn = self._spaced_until = -math.inf
        self._reserved_until = dict.fromkeys(Urgency, -math.inf)

    def check(self, urgency: Urgency) -> None:
        """Raise `PostponedError` if `turn` would, to save the work that comes before a call."""
        with self._lock:
            self._time_to_turn(urgency, time.monotonic() + _patience(urgency))

    @contextmanager
    def turn(self, urgency: Urgency = Urgency.OTHER) -> Iterator[None]:
        """Surround one call. Raise `PostponedError` if it may not be made now."""
        deadline = time.monotonic() + _patience(urgency)
        while wait := self._take_turn(urgency, deadline):
            time.sleep(wait)
        try:
            yield
        except DeliveryError as error:
            if error.retryable and (error.retry_after or is_throttled(error)):
                self._pause(error.retry_after or self._interval, urgency)
            raise
        with self._lock:
            self._space_out()  # The other side counts from when the call reached it.

    def _take_turn(self, urgency: Urgency, deadline: float) -> float:
        with self._lock:
            if not (wait := self._time_to_turn(urgency, deadline)):
                self._space_out()
            return wait

    def _time_to_turn(self, urgency: Urgency, deadline: float) -> float:
        """The seconds until the next turn that nothing more urgent has reserved."""
        reserved = (until for other, until in self._reserved_until.items() if other > urgency)
        turn = max([self._next_turn, *reserved])
        if (wait := turn - time.monotonic()) <= 0:
            return 0
        self._reserved_until[urgency] = turn + _RESERVED_SECONDS
        if turn > deadline:
            raise PostponedError(f"{self._service} has asked for a pause.", wait)
        return wait

    def _space_out(self) -> None:
        if (now := time.monotonic()) < self._spaced_until:
            self._next_turn = max(self._next_turn, now + self._interval)

    def _pause(self, seconds: float, urgency: Urgency) -> None:
        with self._lock:
            until = time.monotonic() + min(seconds, _LONGEST_PAUSE_SECONDS)
            self._next_turn = max(self._next_turn, until)
            self._spaced_until = self._next_turn + _SPACED_SECONDS
            self._reserved_until[urgency] = self._next_turn + _RESERVED_SECONDS


def _patience(urgency: Urgency) -> float:
    return _CAUSE_WAITS_SECONDS if urgency is Urgency.CAUSE else 0
