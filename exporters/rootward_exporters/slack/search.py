"""Searches a channel for Rootward's messages about an incident, and for the alert to reply to.

An app that may not read, or is throttled in reading, finds nothing and still posts.
"""

import html
import logging
import re
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from pydantic import ValidationError

from rootward.model import DeliveryError, Incident
from rootward_exporters.delivery import Announcement, ChannelReceipt, is_throttled
from rootward_exporters.slack.api import MessageRef, SlackApi, SlackError
from rootward_exporters.slack.message import Message

_log = logging.getLogger(__name__)

REPORT_EVENT = "rootward_incident"
NOTE_EVENT = "rootward_suspect"


# What deploy/slack/rootward.tmpl writes, and what Alertmanager and Grafana write by default.
_MARKER = re.compile(r"rootward((?: [0-9a-f]+@[0-9]+)*)( more)?")
_TITLE = re.compile(r"\[FIRING:[0-9]+(?:, RESOLVED:[0-9]+)?\](.*?)(?: \| .*)?", re.DOTALL)
_CLOCK_SKEW_SECONDS = 5
_LOOK_BACK_SECONDS = 900
# Alertmanager notifies its receivers in parallel, so its message can arrive after the webhook.
_PARENT_WAIT_SECONDS = 3.0
_POLL_SECONDS = 1.0
_MAX_THREADS = 20


class SlackPost(ChannelReceipt, frozen=True):
    """A posted message, with the answer last announced. One to a webhook has only that."""

    channel: str = ""
    ts: str = ""
    # The `ts` of the thread's parent: Alertmanager's, or this one.
    thread: str = ""
    digest: str = ""
    # The uploaded chart, the series that it shows, and the digest of its last drawing.
    chart_file: str = ""
    chart_subject: str = ""
    chart_digest: str = ""

    @property
    def address(self) -> MessageRef:
        return MessageRef(self.channel, self.ts)

    def with_changes(self, **changes: object) -> "SlackPost":
        return self.model_copy(update=changes)

    def with_metadata(self, message: Message, kind: str, incident_id: str) -> Message:
        """The message, with metadata from which `post_from_metadata` can restore this."""
        state = self.model_dump(
            mode="json", exclude={"channel", "ts", "thread"}, exclude_defaults=True
        )
        metadata = {"event_type": kind, "event_payload": {"incident": incident_id, **state}}
        return message | {"metadata": metadata}


def post_from_metadata(
    message: Message, channel: str, kind: str, incident_id: str
) -> SlackPost | None:
    match message:
        case {"ts": ts, "metadata": {"event_type": found, "event_payload": dict(state)}}:
            if (found, state.get("incident")) == (kind, incident_id):
                place = {"channel": channel, "ts": ts, "thread": message.get("thread_ts", ts)}
                return parse_post(state | place)
    return None


def parse_post(stored: object) -> SlackPost | None:
    try:
        return SlackPost.model_validate(stored)
    except ValidationError:
        return None


class AlertMessageFinder:
    def __init__(self, incident: Incident) -> None:
        self._incident = incident

    def find(self, messages: Iterable[Message]) -> list[Message]:
        """The messages about this incident: marked ones first, then the nearest in time."""
        opened = self._incident.opened_at.timestamp()
        return sorted(
            filter(self._is_about_incident, messages),
            key=lambda message: (not is_marked(message), abs(float(message["ts"]) - opened)),
        )

    def _is_about_incident(self, message: Message) -> bool:
        if marker := _marker(message):
            if not self._episodes.isdisjoint(marker[1].split()):
                return True
            if not marker[2]:  # It lists all of its alerts.
                return False
        # The title has the values of the labels that its alerts share. An earlier episode had the
        # same title, so the message must not be older than the alert.
        words, latest = _title_words(message), float(message["ts"]) + _CLOCK_SKEW_SECONDS
        return bool(words) and any(
            start <= latest and words <= values for start, values in self._label_words
        )

    @cached_property
    def _episodes(self) -> set[str]:
        return {f"{a.fingerprint}@{int(a.starts_at.timestamp())}" for a in self._incident.alerts}

    @cached_property
    def _label_words(self) -> list[tuple[float, set[str]]]:
        return [
            (alert.starts_at.timestamp(), _words(" ".join(alert.labels.values())))
            for alert in self._incident.alerts
        ]


def is_marked(message: Message) -> bool:
    return _marker(message) is not None


def is_alert(message: Message) -> bool:
    return is_marked(message) or bool(_title_words(message))


def _marker(message: Message) -> re.Match[str] | None:
    return _MARKER.fullmatch(_attachment_field(message, "callback_id"))


def _title_words(message: Message) -> set[str]:
    # People who word their own title mostly leave the fallback as it was.
    for field in ("fallback", "title"):
        # Slack makes a link of what looks like an address.
        text = re.sub(r"<(?:[^<>|]*\|)?([^<>]*)>", r"\1", _attachment_field(message, field))
        if title := _TITLE.fullmatch(html.unescape(text)):
            return _words(title[1])
    return set()


def _attachment_field(message: Message, field: str) -> str:
    match message:
        case {"attachments": [dict(first), *_]}:
            return str(first.get(field, ""))
    return ""


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\s()]+", text))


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

    def last_noted(self, post: SlackPost, incident_id: str) -> Announcement | None:
        """The answer that the thread's latest note gives."""
        thread = self._read(post.channel, self._api.thread(MessageRef(post.channel, post.thread)))
        notes = (
            post_from_metadata(message, post.channel, NOTE_EVENT, incident_id)
            for message in thread[::-1]
        )
        return next((Announcement(suspect=n.suspect, causes=n.causes) for n in notes if n), None)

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
