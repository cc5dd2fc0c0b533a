"""Lays out the rendered templates as Block Kit, within Slack's limits whatever they hold."""

from typing import Any

from rootward_exporters._markup import MRKDWN
from rootward_exporters._templates import Templates
from rootward_exporters._view import View

_PARTS = ("slack_headline.j2", "slack_body.j2", "slack_footer.j2")
_NOTE = "slack_thread.j2"
_MERGED = "slack_merged.j2"
TEMPLATES = (*_PARTS, _NOTE, _MERGED)

Message = dict[str, Any]

# With these, a message has at most 43 blocks of 50, and 12,000 characters of about 13,000.
_HEADLINE_LIMIT = 1000
_BODY_LIMIT = 9000
_FOOTER_LIMIT = 2000
_SECTION_LIMIT = 3000
_SECTIONS = 40


def compose(templates: Templates, view: View) -> Message:
    """The message's `text`, which is its push notification, and its `blocks`."""
    if view.merged_into:
        line = _line(templates.render(_MERGED, view))
        return {"text": line, "blocks": [_small_print(line)]}
    headline, body, footer = (templates.render(name, view) for name in _PARTS)
    headline = _line(headline)
    paragraphs = MRKDWN.clip(body, _BODY_LIMIT).split("\n\n")
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(text, _SECTION_LIMIT)}
        for text in [f"*{headline}*", *paragraphs[:_SECTIONS]]
        if text
    ]
    if footer:
        blocks.append(_small_print(footer))
    return {"text": headline, "blocks": blocks}


def compose_note(templates: Templates, view: View) -> Message:
    """What the thread is told of a new first suspect."""
    return {"text": _line(templates.render(_NOTE, view))}


def with_image(message: Message, file_id: str, description: str) -> Message:
    """The image goes below the text, and above the small print."""
    image = {"type": "image", "slack_file": {"id": file_id}, "alt_text": description}
    blocks = [*message["blocks"], image]
    return message | {"blocks": sorted(blocks, key=lambda block: block["type"] == "context")}


def _line(text: str) -> str:
    return MRKDWN.clip(text, _HEADLINE_LIMIT)


def _small_print(text: str) -> dict[str, Any]:
    return {"type": "context", "elements": [_mrkdwn(text, _FOOTER_LIMIT)]}


def _mrkdwn(text: str, limit: int) -> dict[str, Any]:
    # Unless verbatim, Slack turns a bare @here into a mention and a bare URL into a link.
    return {"type": "mrkdwn", "text": MRKDWN.clip(text, limit), "verbatim": True}
