"""Posts and edits as Slack's bot: an incident's message, the replies to it, and its chart."""

import gc
import logging
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from rootward.model import DeliveryError, Incident
from rootward.subprocesses import OnDemand
from rootward_exporters.chart import MessageChart
from rootward_exporters.delivery import Announcement, Pacer, Urgency, digest, is_throttled
from rootward_exporters.slack.api import MessageRef, SlackApi, SlackError
from rootward_exporters.slack.message import Message, compose_note, with_image
from rootward_exporters.slack.search import NOTE_EVENT, REPORT_EVENT, ChannelSearch, SlackPost
from rootward_exporters.templates import TemplateRenderer
from rootward_exporters.view import IncidentView

_log = logging.getLogger(__name__)

# Fewer than the service has threads for Slack, so that one is always free for a new message.
_MAX_CONCURRENT_UPLOADS = 3
# Slack refuses to show a file until it has processed it. Polling it would need another scope.
_RETRY_DELAYS = (0.5, 1.0, 2.0, 4.0)
# matplotlib takes 40 MB, and would hold the GIL against webhooks. The message does not wait for it.
_DRAWING = OnDemand(linger=5)
# The first time, matplotlib looks through all of the machine's fonts.
_DRAWING_SECONDS = 120


@dataclass(frozen=True)
class MessageDraft:
    """A rendered message and its incident. `chart_subject` is the chart's alt text, or empty."""

    incident: Incident
    view: IncidentView
    message: Message
    chart_subject: str
    urgency: Urgency

    @property
    def answer(self) -> Announcement:
        return Announcement.of(self.view)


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
        """Reply to say that there is a new first suspect or cause: an edit notifies nobody."""
        answer, incident = draft.answer, draft.incident
        is_same = answer.suspect in ("", post.suspect) and not answer.added_to(post)
        if incident.merged_into or is_same:
            return post
        is_news = bool(post.suspect or answer.causes)
        if is_news and self._search.last_noted(post, incident.id) != answer:
            note = compose_note(self._templates, draft.view, post)
            message = SlackPost(**dict(answer)).with_metadata(note, NOTE_EVENT, incident.id)
            self.say(post.channel, message, draft.urgency, thread_ts=post.thread)
        return post.with_changes(**dict(answer))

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
        post = SlackPost(digest=digest(draft.message), **dict(draft.answer))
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


class ChartUploader:
    """Adds the chart to messages that are posted. A failure here never fails the delivery."""

    def __init__(self, bot: SlackBot) -> None:
        self._bot = bot
        self._slots = threading.Semaphore(_MAX_CONCURRENT_UPLOADS)

    def add(
        self, chart: MessageChart, draft: MessageDraft, posts: Mapping[str, SlackPost]
    ) -> dict[str, SlackPost]:
        """Return the posts that changed. A skipped chart is tried again at the next change."""
        due = {key: post for key, post in posts.items() if post.chart_digest != chart.digest}
        if not (due and self._slots.acquire(blocking=False)):
            return {}
        try:
            upload = cache(lambda: self._bot.api.upload("chart.png", _render(chart)))
            return {key: self._try_attach(post, chart, draft, upload) for key, post in due.items()}
        finally:
            self._slots.release()

    def _try_attach(
        self, post: SlackPost, chart: MessageChart, draft: MessageDraft, upload: Callable[[], str]
    ) -> SlackPost:
        tried = post.with_changes(chart_subject=chart.alt_text, chart_digest=chart.digest)
        try:
            return self._attach(tried.with_changes(chart_file=upload()), draft)
        except DeliveryError as error:
            lacks_scope = isinstance(error, SlackError) and error.code == "missing_scope"
            reason = "Give the app the files:write scope." if lacks_scope else error
            _log.warning("Incident %s has no new chart. %s", draft.incident.id, reason)
            return post if error.retryable else tried
        except Exception:
            _log.exception("The chart of incident %s could not be drawn", draft.incident.id)
            return tried

    def _attach(self, post: SlackPost, draft: MessageDraft) -> SlackPost:
        for delay in (0, *_RETRY_DELAYS):
            time.sleep(delay)
            try:
                self._bot.edit(post, draft)
            except SlackError as error:
                if error.code != "invalid_blocks":
                    raise
            else:
                return post
        raise DeliveryError("Slack took too long to process it.", retryable=True)


def _render(chart: MessageChart) -> bytes:
    return _DRAWING.call(_draw, chart, seconds=_DRAWING_SECONDS)


def _draw(chart: MessageChart) -> bytes:
    from rootward_exporters.chart_png import draw_png

    gc.collect()  # Earlier figures are cycles, with megabytes of pixels each.
    return draw_png(chart)
