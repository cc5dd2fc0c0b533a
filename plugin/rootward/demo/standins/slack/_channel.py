"""One Slack channel: its messages and their threads."""

import copy
import math
import time
from dataclasses import dataclass, field

from rootward.demo.standins._server import Json


@dataclass
class StandInChannel:
    id: str
    name: str
    messages: dict[str, Json] = field(default_factory=dict)
    last_post: float = -math.inf

    def thread_of(self, ts: str | None) -> str | None:
        """A reply to a reply joins its thread; one to a message that is gone stands alone."""
        parent = self.messages.get(ts or "")
        return parent.get("thread_ts", parent["ts"]) if parent else None

    def history(self, oldest: float, latest: float) -> list[Json]:
        """Newest first, and without the replies that stay in their thread."""
        return [
            self._listed(message)
            for message in reversed(self.messages.values())
            if oldest < float(message["ts"]) < latest
            and ("thread_ts" not in message or message.get("subtype") == "thread_broadcast")
        ]

    def thread(self, ts: str) -> list[Json]:
        """The parent, and then its replies."""
        return [self._listed(message) for message in [self.messages[ts], *self._replies(ts)]]

    def _replies(self, ts: str) -> list[Json]:
        return [message for message in self.messages.values() if message.get("thread_ts") == ts]

    def _listed(self, message: Json) -> Json:
        count = len(self._replies(message["ts"]))
        thread = {"thread_ts": message["ts"], "reply_count": count} if count else {}
        return copy.deepcopy(message) | thread


class Timestamps:
    """Slack's `ts`, which is both a message's time and its ID."""

    def __init__(self) -> None:
        self._microsecond = 0

    def __next__(self) -> str:
        self._microsecond = max(self._microsecond + 1, time.time_ns() // 1000)
        return "{}.{:06}".format(*divmod(self._microsecond, 1_000_000))
