"""The methods of Slack's Web API that post, edit and list messages in one channel."""

import copy
import html
import json
import math
import re
import time

from rootward.demo.standins._blocks import block_error, block_texts
from rootward.demo.standins._server import Json, Reply, Request, StandIn


class SlackStandIn(StandIn):
    """Holds one channel's messages.

    A post less than `post_interval` seconds after the last gets a 429. Take `channels:history`
    out of `scopes` to play an app that may only write.
    """

    product = "Slack"
    channel = "C0STANDIN"
    channel_name = "incidents"

    def __init__(self, *, post_interval: float = 1.0) -> None:
        super().__init__()
        self.post_interval = post_interval
        self.scopes = {"chat:write", "channels:history"}
        self._messages: dict[str, Json] = {}
        self._last_post = -math.inf
        self._last_microsecond = 0

    @property
    def url(self) -> str:
        """The value for the `api_url` setting."""
        return f"{self.page_url}/api/"

    @property
    def messages(self) -> list[Json]:
        """A copy of what is held, replies included, oldest first."""
        with self._lock:
            return copy.deepcopy(list(self._messages.values()))

    def clear(self) -> None:
        """Delete every message, as a person might."""
        with self._lock:
            self._messages.clear()

    def say(self, text: str) -> None:
        """Add a message from someone else."""
        with self._lock:
            self._keep(
                {"type": "message", "user": "U0STANDIN", "ts": self._next_ts(), "text": text}
            )

    def refuse(self, error: str, *, times: int | None = None) -> None:
        """Answer 200 with `ok: false`, which is how Slack reports most failures."""
        self.inject(lambda _: _refusal(error), times=times)

    def _answer(self, request: Request) -> Reply:
        methods = {
            "/api/chat.postMessage": (self._post, "chat:write"),
            "/api/chat.update": (self._update, "chat:write"),
            "/api/conversations.history": (self._history, "channels:history"),
        }
        if request.path not in methods:
            return _refusal("unknown_method")
        method, scope = methods[request.path]
        if request.token != self.token:
            return _refusal("invalid_auth" if request.token else "not_authed")
        if scope not in self.scopes:
            return _refusal("missing_scope", needed=scope)
        if request.body is None:
            return _refusal("invalid_json")
        arguments = {key: values[0] for key, values in request.query.items()} | request.body
        # Only a new message may name its channel; the other methods need the ID.
        names = [self.channel_name, f"#{self.channel_name}"] if method == self._post else []
        if arguments.get("channel") not in [self.channel, *names]:
            return _refusal("channel_not_found")
        try:
            return method(arguments)
        except (AttributeError, KeyError, TypeError, ValueError):
            return _refusal("invalid_arguments")

    def _post(self, arguments: Json) -> Reply:
        content = _content(arguments)
        if error := _content_error(content):
            return _refusal(error)
        if (wait := self._last_post + self.post_interval - time.monotonic()) > 0:
            return Reply(self._error(429), 429, {"Retry-After": str(math.ceil(wait))})
        self._last_post = time.monotonic()
        message = {"type": "message", "bot_id": "B0STANDIN", "ts": self._next_ts(), **content}
        message["text"] = content.get("text", "")[:40_000]
        if arguments.get("thread_ts") in self._messages:
            message["thread_ts"] = arguments["thread_ts"]
        return self._keep(message)

    def _update(self, arguments: Json) -> Reply:
        if arguments.get("ts") not in self._messages:
            return _refusal("message_not_found")
        content = _content(arguments)
        if error := _content_error(content):
            return _refusal(error)
        if len(content.get("text", "")) > 4000:
            return _refusal("msg_too_long")
        message = dict(self._messages[arguments["ts"]])
        if "text" in content:
            message.pop("blocks", None)
        return self._keep(message | content | {"edited": {"ts": self._next_ts()}})

    def _keep(self, message: Json) -> Reply:
        self._messages[message["ts"]] = message
        return Reply({"ok": True, "channel": self.channel, "ts": message["ts"], "message": message})

    def _history(self, arguments: Json) -> Reply:
        oldest, latest = float(arguments.get("oldest", 0)), float(arguments.get("latest", "inf"))
        found = [
            copy.deepcopy(message)
            for message in reversed(self._messages.values())
            if oldest < float(message["ts"]) < latest and "thread_ts" not in message
        ]
        if arguments.get("include_all_metadata") not in (True, "1", "true"):
            for message in found:
                message.get("metadata", {}).pop("event_payload", None)
        start = int(arguments.get("cursor") or 0)
        end = start + min(int(arguments.get("limit", 100)), 999)
        more = end < len(found)
        paging = {"has_more": more, "response_metadata": {"next_cursor": str(end) if more else ""}}
        return Reply({"ok": True, "messages": found[start:end], **paging})

    def _next_ts(self) -> str:
        self._last_microsecond = max(self._last_microsecond + 1, time.time_ns() // 1000)
        return "{}.{:06}".format(*divmod(self._last_microsecond, 1_000_000))

    def _error(self, status: int) -> Json:
        return {"ok": False, "error": "ratelimited" if status == 429 else "internal_error"}

    def _entries(self) -> list[str]:
        return [_describe(message) for message in reversed(self._messages.values())]


def _refusal(error: str, **details: str) -> Reply:
    return Reply({"ok": False, "error": error, **details})


def _content(arguments: Json) -> Json:
    content = {"text": arguments["text"]} if "text" in arguments else {}
    for key in arguments.keys() & {"blocks", "attachments", "metadata"}:
        value = arguments[key]
        content[key] = json.loads(value) if isinstance(value, str) else value
    if not re.fullmatch(r"[\w-]+", content.get("metadata", {}).get("event_type", ""), re.ASCII):
        content.pop("metadata", None)
    return content


def _content_error(content: Json) -> str | None:
    if not any(content.get(key) for key in ("text", "blocks", "attachments")):
        return "no_text"
    return block_error(content.get("blocks", []))


def _describe(message: Json) -> str:
    text = "\n\n".join(block_texts(message.get("blocks", []))) or message["text"]
    text = re.sub(r"<([^|>]*)\|([^>]*)>", r"\2 (\1)", text)
    text = re.sub(r"\*([^*\n]+)\*", r"\1", text)
    return html.unescape(text) + ("\n\n(edited)" if "edited" in message else "")
