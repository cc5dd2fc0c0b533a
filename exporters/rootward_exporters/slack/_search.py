"""Searches a channel for Rootward's messages about an incident, and for the alert to reply to.

An app that may not read, or is throttled in reading, finds nothing and still posts.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from rootward.model import DeliveryError, Incident
from rootward_exporters.delivery import SlackError, is_throttled
from rootward_exporters.slack._alert_messages import AlertMessageFinder, is_alert
from rootward_exporters.slack._api import MessageRef, SlackApi
from rootward_exporters.slack._message import Message
from rootward_exporters.slack._post import NOTE_EVENT, REPORT_EVENT, SlackPost, post_from_metadata

_log = logging.getLogger(__name__)

_LOOK_BACK_SECONDS = 900
# Alertmanager notifies its receivers in parallel, so its message can arrive after the webhook.
_PARENT_WAIT_SECONDS = 3.0
_POLL_SECONDS = 1.0
_MAX_THREADS = 20


class ChannelMatch(NamedTuple):
    own: SlackPost | None = None
    parent: str | None = None


class ChannelSearch:
    def __init__(self, api: SlackApi) -> None:
        self._api = api
        self._unreadable: set[str] = set()
        self._perhaps_posted: set[str] = set()

    def note_lost_answer(self, incident_id: str) -> None:
        """A post may have been made, so the next search waits once if reading is throttled."""
        self._perhaps_posted.add(incident_id)

    def find(self, channel: str, incident: Incident) -> ChannelMatch:
        """A message that was posted but never recorded, or else the `ts` to reply to."""
        is_needed = incident.id in self._perhaps_posted
        self._perhaps_posted.discard(incident.id)
        history = self._history(channel, incident, is_needed)
        parents = AlertMessageFinder(incident).find(history)
        # Replies are not in the history. A merged incident may have handed over its alerts.
        heads = filter(is_alert, history) if incident.merged_into else parents[1:]
        threads = [*parents[:1], *(head for head in heads if head.get("reply_count"))]
        for message in self._with_replies(channel, history, threads[:_MAX_THREADS], is_needed):
            if own := post_from_metadata(message, channel, REPORT_EVENT, incident.id):
                return ChannelMatch(own)
        if parents:
            return ChannelMatch(parent=parents[0]["ts"])
        return ChannelMatch(
            parent=None if incident.merged_into else self._wait_for_parent(channel, incident)
        )

    def last_noted(self, post: SlackPost, incident_id: str) -> str | None:
        """The suspect that the thread's latest note names."""
        thread = self._read(post.channel, self._api.thread(MessageRef(post.channel, post.thread)))
        notes = (
            post_from_metadata(message, post.channel, NOTE_EVENT, incident_id)
            for message in thread[::-1]
        )
        return next((note.suspect for note in notes if note), None)

    def _wait_for_parent(self, channel: str, incident: Incident) -> str | None:
        """Poll for Alertmanager's message, until a few seconds after the incident opened."""
        age = max(0.0, time.time() - incident.opened_at.timestamp())
        deadline = time.monotonic() + _PARENT_WAIT_SECONDS - age
        with suppress(DeliveryError):  # Better to post outside the thread than late.
            while channel not in self._unreadable and (left := deadline - time.monotonic()) > 0:
                time.sleep(min(left, _POLL_SECONDS))
                history = self._history(channel, incident, is_needed=True)
                if parents := AlertMessageFinder(incident).find(history):
                    return str(parents[0]["ts"])
        return None

    def _with_replies(
        self, channel: str, history: list[Message], threads: list[Message], is_needed: bool
    ) -> Iterator[Message]:
        yield from history
        for head in threads:
            thread = self._api.thread(MessageRef(channel, head["ts"]))
            yield from self._read(channel, thread, is_needed)

    def _history(self, channel: str, incident: Incident, is_needed: bool) -> list[Message]:
        since = incident.opened_at.timestamp() - _LOOK_BACK_SECONDS
        return self._read(channel, self._api.history(channel, since), is_needed)

    def _read(
        self, channel: str, messages: Iterator[Message], is_needed: bool = False
    ) -> list[Message]:
        """If Slack throttles, give what was read until then, or raise if it `is_needed`."""
        read: list[Message] = []
        try:
            read.extend(messages)
        except DeliveryError as error:
            if is_throttled(error) and not is_needed:
                return read
            if error.retryable or not isinstance(error, SlackError):
                raise
            if error.code != "thread_not_found":
                self._mark_unreadable(channel, error.code)
            return []
        self._unreadable.discard(channel)
        return read

    def _mark_unreadable(self, channel: str, code: str) -> None:
        if channel not in self._unreadable:
            self._unreadable.add(channel)
            _log.warning(
                "Slack's channel %s cannot be read (%s), so messages do not join the alert's"
                " thread, and a crash could double one. Give the app the channels:history scope"
                " (groups:history for a private channel), invite it, and give the channel's ID.",
                channel,
                code,
            )
