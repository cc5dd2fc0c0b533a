"""Lays out the rendered templates as Block Kit, within Slack's limits whatever they hold."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from markupsafe import Markup

from rootward_exporters.delivery import Announcement
from rootward_exporters.storm import digest_lines
from rootward_exporters.templates import (
    Html,
    TemplateRenderer,
    TemplateSet,
    as_changed,
    as_merged,
    without_emphasis,
)
from rootward_exporters.view import IncidentView

Message = dict[str, Any]

# With these, a message has at most 43 blocks of 50, and 12,000 characters of about 13,000.
_HEADLINE_LIMIT = 1000
_BODY_LIMIT = 9000
_FOOTER_LIMIT = 2000
_SECTION_LIMIT = 3000
_SECTIONS = 40
_DIGEST_LINE_LIMIT = 800


class Mrkdwn(Html):
    """Slack's markup, which shares HTML's three special characters."""

    _LINK = Markup("<{url}|{label}>")

    def time(self, moment: datetime, text: str, *, in_full: bool) -> Markup:
        # The time comes first, since Slack capitalises a leading "Today".
        has_day = in_full or not text.endswith("UTC")
        form = "{time}" + ", {date_short_pretty}" * has_day + " ({ago})" * in_full
        return Markup("<!date^{}^{}|{}>").format(int(moment.timestamp()), form, text)

    def finish(self, rendered: str) -> str:
        # Slack decodes no entities beyond those three.
        return rendered.strip().replace("&#39;", "'").replace("&#34;", '"')

    def _neutralize(self, text: str) -> str:
        text = without_emphasis(text)
        # Otherwise a template's own `<{{ url }}|label>` could become a mention.
        return f"\u2060{text}" if text.startswith(("!", "@", "#")) else text


_MRKDWN = Mrkdwn()
_HEADLINE, _BODY, _FOOTER = "slack_headline.j2", "slack_body.j2", "slack_footer.j2"
_THREAD, _MERGED = "slack_thread.j2", "slack_merged.j2"
TEMPLATES = TemplateSet(
    _MRKDWN,
    (_HEADLINE, _BODY, _FOOTER, _THREAD, _MERGED),
    one_line=(_HEADLINE, _THREAD, _MERGED),
    may_be_empty=(_BODY, _FOOTER),
    previews={_THREAD: as_changed, _MERGED: as_merged},
)


def compose(templates: TemplateRenderer, view: IncidentView) -> Message:
    """The message's `text`, which is its push notification, and its `blocks`."""
    if view.merged_into:
        line = _line(templates.render(_MERGED, view))
        return {"text": line, "blocks": [_context_block(line)]}
    headline, body, footer = (templates.render(name, view) for name in (_HEADLINE, _BODY, _FOOTER))
    headline = _line(headline)
    paragraphs = _MRKDWN.clip(body, _BODY_LIMIT).split("\n\n")
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(text, _SECTION_LIMIT)}
        for text in [f"*{headline}*", *paragraphs[:_SECTIONS]]
        if text
    ]
    if footer:
        blocks.append(_context_block(footer))
    return {"text": _in_utc(headline), "blocks": blocks}


def compose_note(templates: TemplateRenderer, view: IncidentView, earlier: Announcement) -> Message:
    """The thread reply that says how the answer has changed."""
    return {"text": _line(templates.render(_THREAD, earlier.followed_by(view)))}


def with_headline(message: Message, note: Message) -> Message:
    """The message with the note as its first line."""
    headline = {"type": "section", "text": _mrkdwn(f"*{note['text']}*", _SECTION_LIMIT)}
    return {"text": _in_utc(note["text"]), "blocks": [headline, *message["blocks"][1:]]}


def compose_digest(views: Sequence[IncidentView], public_url: str | None) -> Message:
    """One message for the incidents of a storm, with a line for each of the first alert names."""
    headline, *lines, footer = digest_lines(views, public_url, _MRKDWN)
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(text, _DIGEST_LINE_LIMIT)}
        for text in [f"*{headline}*", *lines]
    ]
    last = _context_block(footer) | {"block_id": "rootward_digest"}
    return {"text": headline, "blocks": [*blocks, last]}


def with_image(message: Message, file_id: str, description: str) -> Message:
    """The message with an image between its text and its footer."""
    image = {"type": "image", "slack_file": {"id": file_id}, "alt_text": description}
    blocks = [*message["blocks"], image]
    return message | {"blocks": sorted(blocks, key=lambda block: block["type"] == "context")}


def _in_utc(text: str) -> str:
    """Bots, and other chats that take Slack's webhooks, read `text` and know no date tokens."""
    return re.sub(r"<!date\^[^|]*\|([^>]*)>", r"\1", text)


def _line(text: str) -> str:
    return _MRKDWN.clip(text, _HEADLINE_LIMIT)


def _context_block(text: str) -> dict[str, Any]:
    return {"type": "context", "elements": [_mrkdwn(text, _FOOTER_LIMIT)]}


def _mrkdwn(text: str, limit: int) -> dict[str, Any]:
    # Unless verbatim, Slack turns a bare @here into a mention and a bare URL into a link.
    return {"type": "mrkdwn", "text": _MRKDWN.clip(text, limit), "verbatim": True}
