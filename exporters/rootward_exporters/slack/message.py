"""Lays out the rendered templates as Block Kit, within Slack's limits whatever they hold."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from rootward_exporters.templates import (
    MRKDWN,
    SLACK_MERGED,
    SLACK_PARTS,
    SLACK_THREAD,
    TemplateRenderer,
)
from rootward_exporters.view import IncidentView

Message = dict[str, Any]

# With these, a message has at most 43 blocks of 50, and 12,000 characters of about 13,000.
_HEADLINE_LIMIT = 1000
_BODY_LIMIT = 9000
_FOOTER_LIMIT = 2000
_SECTION_LIMIT = 3000
_SECTIONS = 40
_DIGEST_NAMES = 10
_DIGEST_LINE_LIMIT = 800


def compose(templates: TemplateRenderer, view: IncidentView) -> Message:
    """The message's `text`, which is its push notification, and its `blocks`."""
    if view.merged_into:
        line = _line(templates.render(SLACK_MERGED, view))
        return {"text": line, "blocks": [_context_block(line)]}
    headline, body, footer = (templates.render(name, view) for name in SLACK_PARTS)
    headline = _line(headline)
    paragraphs = MRKDWN.clip(body, _BODY_LIMIT).split("\n\n")
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(text, _SECTION_LIMIT)}
        for text in [f"*{headline}*", *paragraphs[:_SECTIONS]]
        if text
    ]
    if footer:
        blocks.append(_context_block(footer))
    return {"text": headline, "blocks": blocks}


def compose_note(templates: TemplateRenderer, view: IncidentView) -> Message:
    """The thread reply that announces a new first suspect."""
    return {"text": _line(templates.render(SLACK_THREAD, view))}


def compose_digest(views: Sequence[IncidentView], public_url: str | None) -> Message:
    """One message for the incidents of a storm, with a line for each of the first alert names."""
    by_name = defaultdict(list)
    for view in views:
        by_name[view.alerts[0].name if view.alerts else "Alert"].append(view)
    count = "1 more incident" if len(views) == 1 else f"{len(views)} more incidents"
    headline = f"🌩️ Alert storm: {count} without a clear cause."
    lines = [
        f"{MRKDWN.link(first.incident_url, name)} ×{len(others) + 1}"
        f" · {'such as: ' if others else ''}{MRKDWN.text(first.summary)}"
        for name, (first, *others) in list(by_name.items())[:_DIGEST_NAMES]
    ]
    if left_out := len(by_name) - len(lines):
        lines.append(f"… and {left_out} more alert names.")
    footer = "An incident gets its own message as soon as its cause is found."
    if public_url:
        link = MRKDWN.link(f"{public_url.rstrip('/')}/incidents", "All incidents")
        footer = f"{footer} {link}"
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(MRKDWN.finish(text), _DIGEST_LINE_LIMIT)}
        for text in [f"*{headline}*", *lines]
    ]
    last = _context_block(footer) | {"block_id": "rootward_digest"}
    return {"text": headline, "blocks": [*blocks, last]}


def with_image(message: Message, file_id: str, description: str) -> Message:
    """The message with an image between its text and its footer."""
    image = {"type": "image", "slack_file": {"id": file_id}, "alt_text": description}
    blocks = [*message["blocks"], image]
    return message | {"blocks": sorted(blocks, key=lambda block: block["type"] == "context")}


def _line(text: str) -> str:
    return MRKDWN.clip(text, _HEADLINE_LIMIT)


def _context_block(text: str) -> dict[str, Any]:
    return {"type": "context", "elements": [_mrkdwn(text, _FOOTER_LIMIT)]}


def _mrkdwn(text: str, limit: int) -> dict[str, Any]:
    # Unless verbatim, Slack turns a bare @here into a mention and a bare URL into a link.
    return {"type": "mrkdwn", "text": MRKDWN.clip(text, limit), "verbatim": True}
