"""Slack's Web API. Every failure leaves as a `DeliveryError`."""

import re
from collections.abc import Callable, Iterator
from http.client import HTTPException
from typing import Any, NamedTuple

from pydantic import SecretStr
from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError
from slack_sdk.web import SlackResponse

from rootward.model import DeliveryError
from rootward_exporters._failures import HttpError, SlackError, unintelligible, unreachable

_TIMEOUT_SECONDS = 10
_HISTORY_PAGES = 5

Message = dict[str, Any]


class Address(NamedTuple):
    """Where a message is: its channel's ID, and its timestamp."""

    channel: str
    ts: str


class SlackApi:
    def __init__(self, url: str | None, token: SecretStr) -> None:
        self._client = WebClient(
            token.get_secret_value(),
            base_url=f"{(url or WebClient.BASE_URL).rstrip('/')}/",
            timeout=_TIMEOUT_SECONDS,
            retry_handlers=[],  # The default repeats a post whose answer was lost.
        )

    def post(self, channel: str, message: Message) -> Address:
        quiet = {"unfurl_links": False, "unfurl_media": False, "mrkdwn": False, "parse": "none"}
        match _call(self._client.chat_postMessage, channel=channel, **quiet, **message):
            case {"channel": str(channel_id), "ts": str(ts)}:
                return Address(channel_id, ts)
        raise unintelligible("Slack")

    def edit(self, address: Address, message: Message) -> None:
        _call(self._client.chat_update, **address._asdict(), parse="none", **message)

    def history(self, channel: str, oldest: float) -> Iterator[Message]:
        """The channel's latest messages since `oldest`, newest first."""
        query = {"channel": channel, "oldest": f"{max(oldest, 0):.6f}", "limit": 200}
        for _ in range(_HISTORY_PAGES):
            page = _call(self._client.conversations_history, include_all_metadata=True, **query)
            if not isinstance(page.get("messages"), list):
                raise unintelligible("Slack")
            yield from page["messages"]
            match page:
                case {"response_metadata": {"next_cursor": str(cursor)}} if cursor:
                    query["cursor"] = cursor
                case _:
                    return


def _call(method: Callable[..., SlackResponse], **arguments: Any) -> dict[str, Any]:
    try:
        data = method(**arguments).data
    except SlackApiError as error:
        raise _refusal(error.response) from None
    except (OSError, HTTPException) as error:
        raise unreachable("Slack", error) from None
    except (AttributeError, ValueError):  # The SDK assumes that a body is a JSON object.
        raise unintelligible("Slack") from None
    if not isinstance(data, dict):
        raise unintelligible("Slack")
    return data


def _refusal(response: SlackResponse | dict[str, Any]) -> DeliveryError:
    if isinstance(response, dict):  # How the SDK may report a body that is not JSON.
        status, headers, data = response["status"], response["headers"], None
    else:
        status, headers, data = response.status_code, response.headers, response.data
    if status != 200:
        return HttpError("Slack", status, headers)
    match data:
        case {"error": str(code)} if re.fullmatch(r"[a-z0-9_]{1,80}", code):
            return SlackError(code)
    return unintelligible("Slack")
