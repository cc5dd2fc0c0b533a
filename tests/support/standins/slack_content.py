"""What Slack accepts in a message, and the files that a message may show."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rootward.demo.standins import block_texts
from tests.support.standins.server import Json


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


@dataclass
class _UploadedFile:
    length: int
    refusals_left: int
    content: bytes | None = None
    complete: bool = False


class Uploads:
    """Slack processes a file after the upload, and until then refuses messages that show it.

    Here that lasts for the first `refusals` tries.
    """

    def __init__(self) -> None:
        self.refusals = 1
        self._files: dict[str, _UploadedFile] = {}

    def __len__(self) -> int:
        return len(self._files)

    def __getitem__(self, file_id: str) -> bytes:
        return self._files[file_id].content or b""

    def clear(self) -> None:
        """Delete every file's content, as a retention policy might."""
        for file in self._files.values():
            file.content = None

    def begin(self, length: int) -> str:
        file_id = f"F{len(self._files):010}"
        self._files[file_id] = _UploadedFile(length, self.refusals)
        return file_id

    def receive(self, file_id: str, content: bytes) -> bool:
        file = self._files.get(file_id)
        if file is None or file.complete or len(content) != file.length:
            return False
        file.content = content
        return True

    def complete(self, file_id: str) -> bool:
        """Finish an upload. False if it has no content, or is already finished."""
        file = self._files.get(file_id)
        if file is None or file.complete or file.content is None:
            return False
        file.complete = True
        return True

    def may_show(self, file_id: str) -> bool:
        file = self._files.get(file_id)
        if not (file and file.complete and self[file_id].startswith(b"\x89PNG")):
            return False
        file.refusals_left -= 1
        return file.refusals_left < 0
