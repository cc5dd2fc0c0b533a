"""Slack's Web API. Every failure is raised as an `HttpError`."""

import math
import re
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from http.client import HTTPException
from typing import Any, NamedTuple

from pydantic import SecretStr
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError
from slack_sdk.web import SlackResponse

from rootward import http
from rootward.http import Endpoint, HttpError
from rootward_exporters.delivery import Pacer
from rootward_exporters.slack.message import Message

_MAX_PAGES = 5
_CLOCK_SKEW_SECONDS = 3600
_THREAD_REFUSALS = (
    "cannot_reply_to_message",
    "restricted_action_non_threadable_channel",
    "restricted_action_thread_locked",
)
_NO_AUTO_FORMATTING = {
    "unfurl_links": False,
    "unfurl_media": False,
    "mrkdwn": False,
    "parse": "none",
}
_TRANSIENT = frozenset(
    {"fatal_error", "internal_error", "rate_limited", "ratelimited", "request_timeout"}
    | {"service_unavailable", "org_login_required", "team_added_to_org"}
)
_FIXES = {
    "account_inactive": "Install the app again, and set its new token.",
    "channel_not_found": "Give the channel by its ID, and invite the app to it.",
    "invalid_auth": "Check slack.token.",
    "is_archived": "Choose a channel that is not archived.",
    "missing_scope": "Give the app the chat:write scope.",
    "not_in_channel": "Invite the app to the channel.",
    "token_revoked": "Install the app again, and set its new token.",
}
# It gives the SDK's calls the usual time limit and errors.
_SLACK = Endpoint("Slack", WebClient.BASE_URL)


class SlackError(HttpError):
    """An `ok: false` from Slack."""

    def __init__(self, code: str) -> None:
        status = 429 if code in ("rate_limited", "ratelimited") else 0
        cause, fix = f"Slack answered {code}.", _FIXES.get(code, "")
        super().__init__(cause, fix, status=status, retryable=code in _TRANSIENT)
        self.code = code


class MessageRef(NamedTuple):
    """Where a message is: its channel's ID, and its timestamp."""

    channel: str
    ts: str


class SlackApi:
    def __init__(self, url: str | None, token: SecretStr) -> None:
        self._url, self._token = url, token
        # Each method has a rate limit of its own. That of posts is for each channel.
        self._pacers: dict[str, Pacer] = defaultdict(lambda: Pacer("Slack"))

    @property
    def _client(self) -> WebClient:
        """A new one for each call, since the token's file may change."""
        return WebClient(
            self._token.get_secret_value(),
            base_url=f"{self._url or WebClient.BASE_URL.rstrip('/')}/",
            timeout=math.ceil(http.TIMEOUT_SECONDS),
            retry_handlers=[],  # The default repeats a post whose response was lost.
        )

    def scopes(self) -> set[str] | None:
        """The token's OAuth scopes, or None if Slack does not list them."""
        headers = {
            name.lower(): text for name, text in _send(self._client.auth_test).headers.items()
        }
        named = headers.get("x-oauth-scopes")
        return set(re.findall(r"[^,\s]+", named)) if named else None

    def post(self, channel: str, message: Message, **placement: object) -> MessageRef:
        """Post, in the channel itself if the thread that `placement` names takes no replies."""
        arguments = {"channel": channel, **_NO_AUTO_FORMATTING, **placement, **message}
        try:
            posted = _call(self._client.chat_postMessage, **arguments)
        except SlackError as error:
            if placement and error.code in _THREAD_REFUSALS:
                return self.post(channel, message)
            raise
        match posted:
            case {"channel": str(channel_id), "ts": str(ts)}:
                return MessageRef(channel_id, ts)
        raise _SLACK.invalid_answer()

    def edit(self, address: MessageRef, message: Message) -> None:
        self._paced(self._client.chat_update, **address._asdict(), parse="none", **message)

    def history(self, channel: str, oldest: float) -> Iterator[Message]:
        """The channel's latest messages since `oldest`, newest first, without replies."""
        # Without `latest`, Slack pages from the old end.
        since, until = f"{max(oldest, 0):.6f}", f"{time.time() + _CLOCK_SKEW_SECONDS:.6f}"
        history = self._client.conversations_history
        return self._paged(history, channel=channel, oldest=since, latest=until)

    def thread(self, parent: MessageRef) -> Iterator[Message]:
        """A message and its replies, oldest first."""
        return self._paged(self._client.conversations_replies, **parent._asdict())

    def upload(self, name: str, content: bytes) -> str:
        """Upload a file that only this app sees until a message shows it, and return its ID."""
        begin = self._client.files_getUploadURLExternal
        match self._paced(begin, filename=name, length=len(content)):
            case {"upload_url": str(url), "file_id": str(file_id)}:
                kind = {"Content-Type": "application/octet-stream"}
                Endpoint("Slack", url, reason=None).request("POST", data=content, headers=kind)
            case _:
                raise _SLACK.invalid_answer()
        files = [{"id": file_id, "title": name}]
        self._paced(self._client.files_completeUploadExternal, files=files)
        return file_id

    def _paged(self, method: Callable[..., SlackResponse], **query: Any) -> Iterator[Message]:
        for _ in range(_MAX_PAGES):
            page = self._paced(method, include_all_metadata=True, limit=200, **query)
            messages = page.get("messages")
            if not (isinstance(messages, list) and all(map(_is_message, messages))):
                raise _SLACK.invalid_answer()
            yield from messages
            match page:
                case {"response_metadata": {"next_cursor": str(cursor)}} if cursor:
                    query["cursor"] = cursor
                case _:
                    return

    def _paced(self, method: Callable[..., SlackResponse], **arguments: Any) -> dict[str, Any]:
        with self._pacers[method.__name__].turn():
            return _call(method, **arguments)


def post_to_webhook(url: SecretStr, message: Message) -> None:
    """Post to an incoming webhook, whose response is plain text without the message's `ts`."""
    fix = "Check the webhook's URL, and that its channel still exists."
    advice = dict.fromkeys((401, 403, 404, 410), fix)
    hook = Endpoint("Slack", url.get_secret_value(), advice=advice, reason=_plain_code)
    if _plain_code(hook.request("POST", json=_NO_AUTO_FORMATTING | message).body) != "ok":
        raise hook.invalid_answer()


def _plain_code(body: bytes) -> str:
    """The body if it is a short code, such as `ok` or `no_service`. Others may echo the URL."""
    found = re.fullmatch(rb"\s*([a-z_]{1,80})\s*", body)
    return found[1].decode() if found else ""


def _is_message(message: object) -> bool:
    match message:
        case {"ts": str(ts)}:
            return bool(re.fullmatch(r"[0-9]+\.[0-9]+", ts))
    return False


def _call(method: Callable[..., SlackResponse], **arguments: Any) -> dict[str, Any]:
    if not isinstance(data := _send(method, **arguments).data, dict):
        raise _SLACK.invalid_answer()
    return data


def _send(method: Callable[..., SlackResponse], **arguments: Any) -> SlackResponse:
    try:
        return _SLACK.call(lambda: method(**arguments))
    except SlackApiError as error:
        raise _api_error(error.response) from None
    except (OSError, HTTPException) as error:
        raise _SLACK.unreachable(error) from None
    except (AttributeError, LookupError, RecursionError, ValueError):
        # The SDK assumes that a body is a JSON object, in a known encoding.
        raise _SLACK.invalid_answer() from None


def _api_error(response: SlackResponse | dict[str, Any]) -> HttpError:
    if isinstance(response, dict):  # How the SDK may report a body that is not JSON.
        status, headers, data = response["status"], response["headers"], None
    else:
        status, headers, data = response.status_code, response.headers, response.data
    if status != 200:
        return _SLACK.refusal(status, headers)
    match data:
        case {"error": str(code)} if re.fullmatch(r"[a-z0-9_]{1,80}", code):
            return SlackError(code)
    return _SLACK.invalid_answer()
