"""A Slack message as HTML, roughly as Slack would show it."""

import base64
import html
import re

from rootward.demo.standins._server import Json
from rootward.demo.standins.slack._blocks import block_texts
from rootward.demo.standins.slack._uploads import Uploads


def as_html(message: Json, uploads: Uploads) -> str:
    parts = [_block(block, uploads) for block in message.get("blocks", [])]
    parts += [_mrkdwn(each.get("title", "")) for each in message.get("attachments", [])]
    reply = "<small>In the thread</small>\n" if "thread_ts" in message else ""
    edited = " <small>(edited)</small>" if "edited" in message else ""
    return reply + ("\n\n".join(parts) or _mrkdwn(message["text"])) + edited


def _block(block: Json, uploads: Uploads) -> str:
    if "slack_file" in block:
        png = base64.b64encode(uploads[block["slack_file"]["id"]]).decode()
        return f'<img alt="{html.escape(block["alt_text"])}" src="data:image/png;base64,{png}">'
    text = _mrkdwn("\n".join(block_texts(block)))
    return f"<small>{text}</small>" if block["type"] == "context" else text


def _mrkdwn(text: str) -> str:
    # Slack's own entities stay as they are, so what is escaped here is only its markup.
    safe = text.replace("<", "&#60;").replace(">", "&#62;").replace('"', "&#34;")
    bold = re.sub(r"\*([^*\n]+)\*", r"<b>\1</b>", safe)
    return re.sub(r"&#60;(https?://[^\s|<]+)\|(.*?)&#62;", r'<a href="\1">\2</a>', bold)
