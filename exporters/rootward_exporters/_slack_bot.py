"""An incident's message in one channel: posted once, edited in place, and followed up."""

from dataclasses import dataclass, replace

from rootward.model import Incident
from rootward_exporters._failures import SlackError
from rootward_exporters._receipts import digest
from rootward_exporters._slack_api import SlackApi
from rootward_exporters._slack_message import Message, compose_note, with_image
from rootward_exporters._slack_post import NOTE, REPORT, Post
from rootward_exporters._slack_search import Search
from rootward_exporters._templates import Templates
from rootward_exporters._view import View


@dataclass(frozen=True)
class Draft:
    """What there is to say. `chart_subject` describes the chart, and is empty without one."""

    incident: Incident
    view: View
    message: Message
    chart_subject: str

    @property
    def suspect(self) -> str:
        return self.view.suspects[0].name if self.view.suspects else ""


class Bot:
    def __init__(self, api: SlackApi, templates: Templates, *, reply_broadcast: bool) -> None:
        self.api = api
        self._templates = templates
        self._reply_broadcast = reply_broadcast
        self._search = Search(api)
        # A post may name its channel, but reading takes the ID.
        self._channel_ids: dict[str, str] = {}

    def write(self, channel: str, draft: Draft, known: Post | None) -> Post | None:
        """Make the channel show the draft. A merged incident gets no message that it lacks."""
        if known and (post := self._update(known, draft)):
            return post
        channel_id = known.channel if known else self._channel_ids.get(channel, channel)
        own, parent = self._search.find(channel_id, draft.incident)
        if own and (post := self._update(own, draft)):
            return post
        if draft.incident.merged_into:
            return None
        post = self._post(channel_id, draft, parent)
        self._channel_ids[channel] = post.channel
        return post

    def announce(self, post: Post, draft: Draft) -> Post:
        """An edit notifies nobody, so the thread is told of a new first suspect."""
        if draft.incident.merged_into or draft.suspect in ("", post.suspect):
            return post
        is_news = bool(post.suspect) or draft.view.verdict == "cause"
        if is_news and self._search.last_noted(post, draft.incident.id) != draft.suspect:
            note = compose_note(self._templates, replace(draft.view, previous_suspect=post.suspect))
            stamped = Post(suspect=draft.suspect).stamped(note, NOTE, draft.incident.id)
            self.api.post(post.channel, stamped, thread_ts=post.thread)
        return post.but(suspect=draft.suspect)

    def edit(self, post: Post, draft: Draft) -> None:
        message = draft.message
        if post.chart_file:
            message = with_image(message, post.chart_file, post.chart_subject)
        self.api.edit(post.address, post.stamped(message, REPORT, draft.incident.id))

    def _post(self, channel: str, draft: Draft, parent: str | None) -> Post:
        post = Post(digest=digest(draft.message), suspect=draft.suspect)
        reply = {"thread_ts": parent, "reply_broadcast": self._reply_broadcast} if parent else {}
        message = post.stamped(draft.message, REPORT, draft.incident.id)
        address = self.api.post(channel, message, **reply)
        return post.but(channel=address.channel, ts=address.ts, thread=parent or address.ts)

    def _update(self, post: Post, draft: Draft) -> Post | None:
        """None when the message is gone."""
        wanted = post.but(digest=digest(draft.message))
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
                return self._update(_without_chart(post).but(digest=""), draft)
            raise
        return wanted


def _without_chart(post: Post) -> Post:
    return post.but(chart_file="", chart_subject="", chart_digest="")
