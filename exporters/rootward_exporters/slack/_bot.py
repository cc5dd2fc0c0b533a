"""Posts an incident's message to a channel once, edits it in place, and replies in its thread."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rootward.model import DeliveryError, Incident
from rootward_exporters.delivery import Pacer, SlackError, Urgency, digest, is_throttled
from rootward_exporters.slack._api import MessageRef, SlackApi
from rootward_exporters.slack._message import Message, compose_note, with_image
from rootward_exporters.slack._post import NOTE_EVENT, REPORT_EVENT, SlackPost
from rootward_exporters.slack._search import ChannelSearch
from rootward_exporters.templates import TemplateRenderer
from rootward_exporters.view import IncidentView


@dataclass(frozen=True)
class MessageDraft:
    """A rendered message and its incident. `chart_subject` is the chart's alt text, or empty."""

    incident: Incident
    view: IncidentView
    message: Message
    chart_subject: str
    urgency: Urgency

    @property
    def suspect(self) -> str:
        return self.view.suspects[0].name if self.view.suspects else ""


class SlackBot:
    def __init__(
        self,
        api: SlackApi,
        templates: TemplateRenderer,
        pacers: Mapping[str, Pacer],
        *,
        reply_broadcast: bool,
    ) -> None:
        self.api = api
        self._pacers = pacers
        self._templates = templates
        self._reply_broadcast = reply_broadcast
        self._search = ChannelSearch(api)
        # A post may name its channel, but reading takes the ID.
        self._channel_ids: dict[str, str] = {}

    def write(self, channel: str, draft: MessageDraft, known: SlackPost | None) -> SlackPost | None:
        """Edit the incident's message, or post one. A merged incident gets no new message."""
        if known and (post := self._update(known, draft)):
            return post
        channel_id = known.channel if known else self._channel_ids.get(channel, channel)
        if not draft.incident.merged_into:
            self._pacers[channel_id].check(draft.urgency)  # Reading has a rate limit too.
        own, parent = self._search.find(channel_id, draft.incident)
        if own and (post := self._update(own, draft)):
            return post
        if draft.incident.merged_into:
            return None
        post = self._post(channel_id, draft, parent)
        self._channel_ids[channel] = post.channel
        return post

    def announce(self, post: SlackPost, draft: MessageDraft) -> SlackPost:
        """Reply in the thread when the first suspect changes, since an edit notifies nobody."""
        if draft.incident.merged_into or draft.suspect in ("", post.suspect):
            return post
        is_news = bool(post.suspect) or draft.view.verdict == "cause"
        if is_news and self._search.last_noted(post, draft.incident.id) != draft.suspect:
            note = compose_note(self._templates, replace(draft.view, previous_suspect=post.suspect))
            message = SlackPost(suspect=draft.suspect).with_metadata(
                note, NOTE_EVENT, draft.incident.id
            )
            self.say(post.channel, message, draft.urgency, thread_ts=post.thread)
        return post.with_changes(suspect=draft.suspect)

    def say(
        self, channel: str, message: Message, urgency: Urgency, **placement: object
    ) -> MessageRef:
        """Post in the channel's next turn. Every post to a channel goes through here."""
        channel = self._channel_ids.get(channel, channel)
        with self._pacers[channel].turn(urgency):
            return self.api.post(channel, message, **placement)

    def edit(self, post: SlackPost, draft: MessageDraft) -> None:
        message = draft.message
        if post.chart_file:
            message = with_image(message, post.chart_file, post.chart_subject)
        self.api.edit(post.address, post.with_metadata(message, REPORT_EVENT, draft.incident.id))

    def _post(self, channel: str, draft: MessageDraft, parent: str | None) -> SlackPost:
        post = SlackPost(digest=digest(draft.message), suspect=draft.suspect)
        reply = {"thread_ts": parent, "reply_broadcast": self._reply_broadcast} if parent else {}
        message = post.with_metadata(draft.message, REPORT_EVENT, draft.incident.id)
        try:
            address = self.say(channel, message, draft.urgency, **reply)
        except DeliveryError as error:
            if error.retryable and not is_throttled(error):
                self._search.note_lost_answer(draft.incident.id)
            raise
        return post.with_changes(
            channel=address.channel, ts=address.ts, thread=parent or address.ts
        )

    def _update(self, post: SlackPost, draft: MessageDraft) -> SlackPost | None:
        """None when the message is gone."""
        wanted = post.with_changes(digest=digest(draft.message))
        if post.chart_subject != draft.chart_subject:
            wanted = _without_chart(wanted)
        if wanted == post:
            return post
        try:
            self.edit(wanted, draft)
        except SlackError as error:
            if error.code == "message_not_found":
                return None
            if error.code == "invalid_blocks" and wanted.chart_file:  # The file was deleted.
                return self._update(_without_chart(post).with_changes(digest=""), draft)
            raise
        return wanted


def _without_chart(post: SlackPost) -> SlackPost:
    return post.with_changes(chart_file="", chart_subject="", chart_digest="")
