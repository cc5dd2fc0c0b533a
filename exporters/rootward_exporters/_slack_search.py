"""Reads a channel for what Rootward has said of an incident, and for the alert to reply to.

An app that may not read finds nothing, and posts all the same.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from rootward.model import DeliveryError, Incident
from rootward_exporters._failures import SlackError
from rootward_exporters._slack_api import Address, SlackApi
from rootward_exporters._slack_message import Message
from rootward_exporters._slack_parent import Parents, is_alert
from rootward_exporters._slack_post import NOTE, REPORT, Post, recognize

_log = logging.getLogger(__name__)

_LOOK_BACK_SECONDS = 900
# Alertmanager tells its receivers at once, so its message can land just after the webhook.
_PATIENCE_SECONDS = 3.0
_POLL_SECONDS = 1.0
_MOST_THREADS = 20


class Found(NamedTuple):
    own: Post | None = None
    parent: str | None = None


class Search:
    def __init__(self, api: SlackApi) -> None:
        self._api = api
        self._unreadable: set[str] = set()

    def find(self, channel: str, incident: Incident) -> Found:
        """A message that was posted but never recorded, or else the `ts` to reply to."""
        history = self._history(channel, incident)
        parents = Parents(incident).among(history)
        # Replies are not in the history. A merged incident may have handed over its alerts.
        heads = filter(is_alert, history) if incident.merged_into else parents[1:]
        threads = [*parents[:1], *(head for head in heads if head.get("reply_count"))]
        for message in self._with_replies(channel, history, threads[:_MOST_THREADS]):
            if own := recognize(message, channel, REPORT, incident.id):
                return Found(own)
        if parents:
            return Found(parent=parents[0]["ts"])
        return Found(parent=None if incident.merged_into else self._await(channel, incident))

    def last_noted(self, post: Post, incident_id: str) -> str | None:
        """The suspect that the thread's latest note names."""
        thread = self._read(post.channel, self._api.thread(Address(post.channel, post.thread)))
        notes = (recognize(message, post.channel, NOTE, incident_id) for message in thread[::-1])
        return next((note.suspect for note in notes if note), None)

    def _await(self, channel: str, incident: Incident) -> str | None:
        """The time that the diagnosis took counts as waiting."""
        age = max(0.0, time.time() - incident.opened_at.timestamp())
        deadline = time.monotonic() + _PATIENCE_SECONDS - age
        with suppress(DeliveryError):  # To post alone is better than to post late.
            while channel not in self._unreadable and (left := deadline - time.monotonic()) > 0:
                time.sleep(min(left, _POLL_SECONDS))
                if parents := Parents(incident).among(self._history(channel, incident)):
                    return str(parents[0]["ts"])
        return None

    def _with_replies(
        self, channel: str, history: list[Message], threads: list[Message]
    ) -> Iterator[Message]:
        yield from history
        for head in threads:
            yield from self._read(channel, self._api.thread(Address(channel, head["ts"])))

    def _history(self, channel: str, incident: Incident) -> list[Message]:
        since = incident.opened_at.timestamp() - _LOOK_BACK_SECONDS
        return self._read(channel, self._api.history(channel, since))

    def _read(self, channel: str, messages: Iterator[Message]) -> list[Message]:
        try:
            read = list(messages)
        except SlackError as error:
            if error.retryable:
                raise
            if error.code != "thread_not_found":
                self._give_up(channel, error.code)
            return []
        self._unreadable.discard(channel)
        return read

    def _give_up(self, channel: str, code: str) -> None:
        if channel not in self._unreadable:
            self._unreadable.add(channel)
            _log.warning(
                "Slack's channel %s cannot be read (%s), so messages do not join the alert's"
                " thread, and a crash could double one. Give the app the channels:history scope"
                " (groups:history for a private channel), invite it, and give the channel's ID.",
                channel,
                code,
            )
