"""Lays out the rendered templates as Block Kit, within Slack's limits whatever they hold."""

import re
from typing import Any

from rootward_exporters._markup import MRKDWN
from rootward_exporters._templates import Templates
from rootward_exporters._view import View

TEMPLATES = ("slack_headline.j2", "slack_body.j2", "slack_footer.j2")

# With these, a message has at most 42 blocks of 50, and 12,000 characters of about 13,000.
_HEADLINE_LIMIT = 1000
_BODY_LIMIT = 9000
_FOOTER_LIMIT = 2000
_SECTION_LIMIT = 3000
_SECTIONS = 40


def compose(templates: Templates, view: View) -> dict[str, Any]:
    """The message's `text`, which is its push notification, and its `blocks`."""
    headline, body, footer = (templates.render(name, view) for name in TEMPLATES)
    headline = MRKDWN.clip(" ".join(headline.split()), _HEADLINE_LIMIT)
    paragraphs = re.split(r"\n\s*\n", MRKDWN.clip(body, _BODY_LIMIT))
    blocks: list[dict[str, Any]] = [
        {"type": "section", "text": _mrkdwn(text, _SECTION_LIMIT)}
        for text in [f"*{headline}*", *paragraphs[:_SECTIONS]]
        if text
    ]
    if footer:
        blocks.append({"type": "context", "elements": [_mrkdwn(footer, _FOOTER_LIMIT)]})
    return {"text": headline, "blocks": blocks}


def _mrkdwn(text: str, limit: int) -> dict[str, Any]:
    # Unless verbatim, Slack turns a bare @here into a mention and a bare URL into a link.
    return {"type": "mrkdwn", "text": MRKDWN.clip(text, limit), "verbatim": True}
