"""Local stand-ins for Slack and Grafana, which keep what the demo sends and show it on a page."""

import base64
import html
import logging
import re
import secrets
import threading
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, Self

from flask import Flask, abort, request
from werkzeug.serving import make_server

Json = dict[str, Any]

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>{product} stand-in</title>
<style>
body {{ font: 16px/1.5 system-ui; max-width: 44rem; margin: 2rem auto; padding: 0 1rem }}
pre {{ font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; padding: 1rem;
       border: 1px solid #8886; border-radius: 8px }}
img {{ width: 100%; max-width: 26rem; border-radius: 8px }}
small {{ opacity: 0.7 }}
</style>
<h1>{product} stand-in</h1>
<p>This is not {product}. It is a local stand-in for the part of its API that Rootward uses.</p>
{entries}</html>"""


class DemoServer:
    """Serves on a free loopback port for the length of a `with` block."""

    product: str

    def __init__(self) -> None:
        self.token = f"stand-in-{secrets.token_hex(8)}"
        self._app = Flask(__name__)
        self._app.get("/")(self._page)
        self._app.get("/d/<path:dashboard>")(self._page)  # Messages link to dashboards.
        self._app.before_request(self._check_token)

    def __enter__(self) -> Self:
        logging.getLogger("werkzeug").setLevel(logging.ERROR)  # It logs every request.
        self._server = make_server("127.0.0.1", 0, self._app, threaded=True)
        self.url = f"http://127.0.0.1:{self._server.port}"
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()

    def _check_token(self) -> None:
        given = request.headers.get("Authorization")
        if request.path.startswith("/api/") and given != f"Bearer {self.token}":
            abort(401)

    def _page(self, **_: str) -> str:
        entries = "".join(f"<pre>{entry}</pre>" for entry in self._entries())
        return _PAGE.format(product=self.product, entries=entries or "<p>Nothing yet.</p>")

    def _entries(self) -> list[str]:
        """What the stand-in holds, as HTML."""
        raise NotImplementedError


class DemoSlack(DemoServer):
    product = "Slack"
    channel = "C0STANDIN"

    def __init__(self) -> None:
        super().__init__()
        self.messages: dict[str, Json] = {}  # By `ts`, oldest first.
        self._files: dict[str, bytes] = {}
        self._app.route("/api/<method>", methods=["GET", "POST"])(self._call)
        self._app.post("/upload/<file_id>")(self._upload)

    @property
    def reports(self) -> list[Json]:
        """The incidents' own messages, without the replies in their threads."""
        return [each for each in list(self.messages.values()) if "blocks" in each]

    def _call(self, method: str) -> Json:
        given = request.get_json(silent=True) or request.values.to_dict()
        messages = list(self.messages.values())
        answer: Json = {}
        match method:
            case "chat.postMessage":
                answer = {"channel": self.channel, "ts": f"{time.time():.6f}"}
                self.messages[answer["ts"]] = given | answer | {"bot_id": "B0STANDIN"}
            case "chat.update":
                self.messages[given["ts"]] |= given | {"edited": {}}
            case "conversations.history":
                answer["messages"] = [each for each in messages[::-1] if "thread_ts" not in each]
            case "conversations.replies":
                ts = given["ts"]
                answer["messages"] = [m for m in messages if ts in (m["ts"], m.get("thread_ts"))]
            case "files.getUploadURLExternal":
                file_id = f"F{secrets.token_hex(8).upper()}"
                answer = {"file_id": file_id, "upload_url": f"{self.url}/upload/{file_id}"}
        return {"ok": True, **answer}

    def _upload(self, file_id: str) -> str:
        self._files[file_id] = request.get_data()
        return "OK"

    def _entries(self) -> list[str]:
        return [self._message_html(message) for message in list(self.messages.values())]

    def _message_html(self, message: Json) -> str:
        body = "\n\n".join(map(self._block_html, message.get("blocks", [])))
        reply = "<small>In the thread</small>\n" if "thread_ts" in message else ""
        edited = " <small>(edited)</small>" if "edited" in message else ""
        return reply + (body or _mrkdwn_html(message["text"])) + edited

    def _block_html(self, block: Json) -> str:
        if "slack_file" in block:
            png = base64.b64encode(self._files[block["slack_file"]["id"]]).decode()
            return f'<img alt="{html.escape(block["alt_text"])}" src="data:image/png;base64,{png}">'
        text = _mrkdwn_html("\n".join(block_texts(block)))
        return f"<small>{text}</small>" if block["type"] == "context" else text


class DemoGrafana(DemoServer):
    product = "Grafana"

    def __init__(self) -> None:
        super().__init__()
        self.annotations: list[Json] = []
        self._app.get("/api/annotations")(self._find)
        self._app.post("/api/annotations")(self._add)
        self._app.patch("/api/annotations/<int:number>")(self._change)

    def _find(self) -> list[Json]:
        tags = set(request.args.getlist("tags"))
        return [each for each in self.annotations[::-1] if tags <= set(each["tags"])]

    def _add(self) -> Json:
        given = request.get_json()
        added = {"id": len(self.annotations) + 1, "timeEnd": given["time"], **given}
        self.annotations.append(added)
        return {"id": added["id"]}

    def _change(self, number: int) -> Json:
        self.annotations[number - 1] |= request.get_json()
        return {"id": number}

    def _entries(self) -> list[str]:
        return [html.escape(_annotation_text(each)) for each in self.annotations[::-1]]


def block_texts(node: object) -> Iterator[str]:
    """Every text in Slack's blocks, in reading order."""
    if isinstance(node, dict):
        if isinstance(node.get("text"), str):
            yield node["text"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from block_texts(child)


def _mrkdwn_html(text: str) -> str:
    # Slack's own entities stay as they are, so what is escaped here is only its markup.
    safe = (
        re.sub(r"<!date\^[^|]*\|([^>]*)>", r"\1", text)
        .replace("<", "&#60;")
        .replace(">", "&#62;")
        .replace('"', "&#34;")
    )
    bold = re.sub(r"\*([^*\n]+)\*", r"<b>\1</b>", safe)
    return re.sub(r"&#60;(https?://[^\s|<]+)\|(.*?)&#62;", r'<a href="\1">\2</a>', bold)


def _annotation_text(annotation: Json) -> str:
    times = dict.fromkeys([annotation["time"], annotation["timeEnd"]])
    span = " to ".join(f"{datetime.fromtimestamp(ms / 1000, UTC):%F %T} UTC" for ms in times)
    text = re.sub(r"<[^>]*>", "", re.sub(r"<br>\s*", "\n", annotation["text"]))
    return f"{span}\n\n{html.unescape(text)}\n\nTags: {', '.join(annotation['tags'])}"
