"""Validates a Slack message's content against Slack's limits, and reads its blocks."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from rootward.demo.standins._server import Json


def content_of(arguments: Json) -> Json:
    """The part of a call's arguments that Slack keeps as the message."""
    content = {"text": arguments["text"]} if "text" in arguments else {}
    for key in arguments.keys() & {"blocks", "attachments", "metadata"}:
        value = arguments[key]
        content[key] = json.loads(value) if isinstance(value, str) else value
    if not re.fullmatch(r"[\w-]+", content.get("metadata", {}).get("event_type", ""), re.ASCII):
        content.pop("metadata", None)
    return content


def content_error(content: Json) -> str | None:
    """The error that Slack gives for this message, if any."""
    if not any(content.get(key) for key in ("text", "blocks", "attachments")):
        return "no_text"
    blocks = content.get("blocks", [])
    if len(blocks) > 50 or not all(map(_is_valid, blocks)):
        return "invalid_blocks"
    if sum(map(len, block_texts(blocks))) > 13_000:
        return "msg_blocks_too_long"
    return None


def file_ids(content: Mapping[str, Any]) -> list[str]:
    """The uploaded files that a message shows."""
    return [each["slack_file"]["id"] for each in content.get("blocks", []) if "slack_file" in each]


def block_texts(node: object) -> Iterator[str]:
    """Every text in the blocks, in reading order."""
    if isinstance(node, dict):
        if isinstance(node.get("text"), str):
            yield node["text"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from block_texts(child)


def _is_valid(block: Json) -> bool:
    if len(block.get("block_id", "")) > 255:
        return False
    match block:
        case {"type": "section"}:
            fields = block.get("fields", [])
            has_body = _fits(block["text"], 3000) if "text" in block else bool(fields)
            return has_body and len(fields) <= 10 and all(_fits(each, 2000) for each in fields)
        case {"type": "header", "text": {"type": "plain_text"} as text}:
            return _fits(text, 150)
        case {"type": "context", "elements": [*elements]}:
            texts = [each for each in elements if each.get("type") != "image"]
            return 1 <= len(elements) <= 10 and all(_fits(each, 3000) for each in texts)
        case {"type": "actions", "elements": [*elements]}:
            buttons = [each for each in elements if each.get("type") == "button"]
            return 1 <= len(elements) <= 25 and all(
                _fits(each.get("text"), 75) and len(each.get("url", "")) <= 3000 for each in buttons
            )
        case {"type": "image", "alt_text": str(description)}:
            has_one_source = ("slack_file" in block) != ("image_url" in block)
            return has_one_source and 1 <= len(description) <= 2000
    return block.get("type") in ("divider", "rich_text")


def _fits(text_object: object, limit: int) -> bool:
    match text_object:
        case {"type": "mrkdwn" | "plain_text", "text": str(text)}:
            return 1 <= len(text) <= limit
    return False
