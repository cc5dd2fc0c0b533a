"""A stand-in for Slack's Web API and incoming webhooks."""

import copy
import json
import math
import time
from dataclasses import dataclass, field

from tests.support.standins.server import Json, Reply, StandIn, StandInRequest
from tests.support.standins.slack_content import (
    Uploads,
    content_error,
    content_of,
    file_ids,
)


@dataclass
class StandInChannel:
    id: str
    name: str
    messages: dict[str, Json] = field(default_factory=dict)
    last_post: float = -math.inf

    def thread_of(self, ts: str | None) -> str | None:
        """A reply to a reply joins its thread; one to a message that is gone stands alone."""
        parent = self.messages.get(ts or "")
        return parent.get("thread_ts", parent["ts"]) if parent else None

    def history(self, oldest: float, latest: float) -> list[Json]:
        """Newest first, and without the replies that stay in their thread."""
        return [
            self._listed(message)
            for message in reversed(self.messages.values())
            if oldest < float(message["ts"]) < latest
            and ("thread_ts" not in message or message.get("subtype") == "thread_broadcast")
        ]

    def thread(self, ts: str) -> list[Json]:
        """The parent, and then its replies."""
        return [self._listed(message) for message in [self.messages[ts], *self._replies(ts)]]

    def _replies(self, ts: str) -> list[Json]:
        return [message for message in self.messages.values() if message.get("thread_ts") == ts]

    def _listed(self, message: Json) -> Json:
        count = len(self._replies(message["ts"]))
        thread = {"thread_ts": message["ts"], "reply_count": count} if count else {}
        return copy.deepcopy(message) | thread


class Timestamps:
    """Slack's `ts`, which is both a message's time and its ID."""

    def __init__(self) -> None:
        self._microsecond = 0

    def __next__(self) -> str:
        self._microsecond = max(self._microsecond + 1, time.time_ns() // 1000)
        return "{}.{:06}".format(*divmod(self._microsecond, 1_000_000))


class _SlackRefusalError(Exception):
    """An `ok: false`, with its code."""


class SlackStandIn(StandIn):
    """Holds the messages of one channel, and of those that are added.

    A post less than `post_interval` seconds after the channel's last gets a 429, and so does a
    read of history within `read_interval` of the last. Take `channels:history` out of `scopes` to
    simulate an app that may only write, and clear `takes_replies` for channels without threads.
    """

    product = "Slack"
    channel = "C0STANDIN"
    channel_name = "incidents"

    def __init__(self, *, post_interval: float = 1.0) -> None:
        super().__init__()
        self.post_interval = post_interval
        self.read_interval = 0.0
        self.takes_replies = True
        self._last_read = -math.inf
        self.scopes = {"chat:write", "channels:history", "files:write"}
        self.uploads = Uploads()
        self._channels = {self.channel: StandInChannel(self.channel, self.channel_name)}
        self._timestamps = Timestamps()

    @property
    def url(self) -> str:
        """The value for the `api_url` setting."""
        return f"{self.origin}/api/"

    def webhook_url(self, channel: str = channel) -> str:
        return f"{self.origin}/services/{channel}/{self.token}"

    @property
    def messages(self) -> list[Json]:
        """A copy of the messages, replies included, oldest first."""
        with self._lock:
            stored = [m for channel in self._channels.values() for m in channel.messages.values()]
            return copy.deepcopy(sorted(stored, key=lambda message: message["ts"]))

    @property
    def reports(self) -> list[Json]:
        """The incidents' own messages."""
        return [each for each in self.messages if "blocks" in each and not _is_digest(each)]

    @property
    def digests(self) -> list[Json]:
        """The messages that list the other incidents of a storm."""
        return list(filter(_is_digest, self.messages))

    def add_channel(self, name: str) -> str:
        """Add a channel that the app is in, and return its ID."""
        with self._lock:
            channel = StandInChannel(f"C{len(self._channels)}STANDIN", name)
            self._channels[channel.id] = channel
            return channel.id

    def clear(self) -> None:
        """Delete every message, as a person might."""
        with self._lock:
            for channel in self._channels.values():
                channel.messages.clear()

    def say(self, text: str = "", **fields: object) -> str:
        """Add a message from someone else, and return its `ts`."""
        with self._lock:
            message = {"user": "U0STANDIN", "text": text, **fields}
            return str(self._add(self._channels[self.channel], message)["ts"])

    def refuse(self, error: str, *, times: int | None = None) -> None:
        """Answer 200 with `ok: false`, which is how Slack reports most failures."""
        self.inject(lambda _: Reply({"ok": False, "error": error}), times=times)

    def _answer(self, request: StandInRequest) -> Reply:
        match request.path.split("/")[1:]:
            case ["upload", file_id] if request.method == "POST":
                received = self.uploads.receive(file_id, request.content)
                return Reply("OK") if received else Reply("Upload failed", 400)
            case ["services", channel, self.token]:
                return self._incoming(channel, request.body or {})
            case ["services", *_]:
                return Reply("no_service", 404)
        try:
            return self._call(request)
        except _SlackRefusalError as refusal:
            return Reply({"ok": False, "error": str(refusal)})
        except (AttributeError, KeyError, TypeError, ValueError):
            return Reply({"ok": False, "error": "invalid_arguments"})

    def _call(self, request: StandInRequest) -> Reply:
        methods = {
            "/api/auth.test": (self._identify, None),
            "/api/chat.postMessage": (self._post, "chat:write"),
            "/api/chat.update": (self._update, "chat:write"),
            "/api/conversations.history": (self._history, "channels:history"),
            "/api/conversations.replies": (self._replies, "channels:history"),
            "/api/files.getUploadURLExternal": (self._begin_upload, "files:write"),
            "/api/files.completeUploadExternal": (self._complete_upload, "files:write"),
        }
        _require(request.path in methods, "unknown_method")
        method, scope = methods[request.path]
        _require(request.token == self.token, "invalid_auth" if request.token else "not_authed")
        _require(scope in {None, *self.scopes}, "missing_scope")
        _require(request.body is not None, "invalid_json")
        return method({key: each[0] for key, each in request.query.items()} | (request.body or {}))

    def _identify(self, _: Json) -> Reply:
        scopes = {"x-oauth-scopes": ",".join(sorted(self.scopes))}
        return Reply({"ok": True, "team": "Stand-in", "user": "rootward"}, headers=scopes)

    def _incoming(self, channel: str, body: Json) -> Reply:
        try:
            reply = self._post(body | {"channel": channel})
        except _SlackRefusalError as refusal:
            return Reply(str(refusal), 404 if str(refusal) == "channel_not_found" else 400)
        return Reply("ok" if reply.status == 200 else "rate_limited", reply.status, reply.headers)

    def _post(self, arguments: Json) -> Reply:
        # Only a new message may name its channel; the other methods need the ID.
        name = arguments.get("channel", "").removeprefix("#")
        named = [channel for channel in self._channels.values() if channel.name == name]
        channel, content = named[0] if named else self._channel(arguments), self._content(arguments)
        is_allowed = self.takes_replies or not arguments.get("thread_ts")
        _require(is_allowed, "restricted_action_non_threadable_channel")
        if throttled := self._throttled(channel.last_post + self.post_interval):
            return throttled
        channel.last_post = time.monotonic()
        message = content | {"bot_id": "B0STANDIN", "text": content.get("text", "")[:40_000]}
        if thread := channel.thread_of(arguments.get("thread_ts")):
            message["thread_ts"] = thread
            if _is_true(arguments.get("reply_broadcast")):
                message["subtype"] = "thread_broadcast"
        return _written(self._add(channel, message))

    def _update(self, arguments: Json) -> Reply:
        stored = self._channel(arguments).messages
        _require(arguments.get("ts") in stored, "message_not_found")
        message, content = stored[arguments["ts"]], self._content(arguments)
        _require(len(content.get("text", "")) <= 4000, "msg_too_long")
        if "text" in content:
            message.pop("blocks", None)
        message |= content | {"edited": {"ts": next(self._timestamps)}}
        return _written(message)

    def _history(self, arguments: Json) -> Reply:
        oldest, latest = float(arguments.get("oldest", 0)), float(arguments.get("latest", "inf"))
        if throttled := self._throttled(self._last_read + self.read_interval):
            return throttled
        self._last_read = time.monotonic()
        messages = self._channel(arguments).history(oldest, latest)
        if "oldest" in arguments and "latest" not in arguments:
            # Slack then pages from the old end, though each page is still newest first.
            page = _page(messages[::-1], arguments)
            page.body["messages"].reverse()
            return page
        return _page(messages, arguments)

    def _throttled(self, until: float) -> Reply | None:
        if (wait := until - time.monotonic()) <= 0:
            return None
        return Reply(self._error(429), 429, {"Retry-After": str(math.ceil(wait))})

    def _replies(self, arguments: Json) -> Reply:
        channel = self._channel(arguments)
        _require(arguments.get("ts") in channel.messages, "thread_not_found")
        return _page(channel.thread(arguments["ts"]), arguments)

    def _begin_upload(self, arguments: Json) -> Reply:
        _require(bool(arguments["filename"]) and int(arguments["length"]) > 0, "missing_argument")
        _require(len(arguments.get("alt_txt", "")) <= 1000, "alt_txt_too_large")
        file_id = self.uploads.begin(int(arguments["length"]))
        url = f"{self.origin}/upload/{file_id}"
        return Reply({"ok": True, "file_id": file_id, "upload_url": url})

    def _complete_upload(self, arguments: Json) -> Reply:
        files = arguments["files"]
        files = json.loads(files) if isinstance(files, str) else files
        _require(all(self.uploads.complete(file["id"]) for file in files), "file_not_found")
        return Reply({"ok": True, "files": files})

    def _channel(self, arguments: Json) -> StandInChannel:
        _require(arguments.get("channel") in self._channels, "channel_not_found")
        return self._channels[arguments["channel"]]

    def _content(self, arguments: Json) -> Json:
        content = content_of(arguments)
        if error := content_error(content):
            raise _SlackRefusalError(error)
        _require(all(map(self.uploads.may_show, file_ids(content))), "invalid_blocks")
        return content

    def _add(self, channel: StandInChannel, message: Json) -> Json:
        message = {"type": "message", "channel": channel.id, "ts": next(self._timestamps)} | message
        channel.messages[message["ts"]] = message
        return message

    def _error(self, status: int) -> Json:
        return {"ok": False, "error": "ratelimited" if status == 429 else "internal_error"}


def _require(condition: bool, error: str) -> None:
    if not condition:
        raise _SlackRefusalError(error)


def _is_digest(message: Json) -> bool:
    return any(block.get("block_id") == "rootward_digest" for block in message.get("blocks", ()))


def _is_true(argument: object) -> bool:
    return argument in (True, "1", "true")


def _written(message: Json) -> Reply:
    address = {"channel": message["channel"], "ts": message["ts"]}
    return Reply({"ok": True, **address, "message": copy.deepcopy(message)})


def _page(messages: list[Json], arguments: Json) -> Reply:
    if not _is_true(arguments.get("include_all_metadata")):
        for message in messages:
            message.get("metadata", {}).pop("event_payload", None)
    start = int(arguments.get("cursor") or 0)
    end = start + min(int(arguments.get("limit", 100)), 999)
    more = end < len(messages)
    paging = {"has_more": more, "response_metadata": {"next_cursor": str(end) if more else ""}}
    return Reply({"ok": True, "messages": messages[start:end], **paging})
