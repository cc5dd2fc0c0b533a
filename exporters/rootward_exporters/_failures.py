"""The one place that decides what is worth a retry, and words it for a person.

No message quotes a URL or a library's exception, since either may hold a secret.
"""

import math
from collections.abc import Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from rootward.model import DeliveryError

_HTTP_FIXES = {
    401: "Check the token.",
    403: "Give the token more permissions.",
    404: "Check the URL.",
}
_SLACK_PASSING = frozenset(
    {"fatal_error", "internal_error", "rate_limited", "ratelimited", "request_timeout"}
    | {"service_unavailable", "org_login_required", "team_added_to_org"}
)
_SLACK_FIXES = {
    "account_inactive": "Install the app again, and set its new token.",
    "channel_not_found": "Set slack.channel to the channel's ID, and invite the app to it.",
    "invalid_auth": "Check slack.token.",
    "is_archived": "Set slack.channel to a channel that is not archived.",
    "missing_scope": "Give the app the chat:write scope.",
    "not_in_channel": "Invite the app to the channel.",
    "token_revoked": "Install the app again, and set its new token.",
}


class HttpError(DeliveryError):
    """An answer whose status is not a success."""

    def __init__(
        self, service: str, status: int, headers: Mapping[str, str], detail: str = ""
    ) -> None:
        redirected = 300 <= status < 400
        fix = "Set the URL that it redirects to." if redirected else _HTTP_FIXES.get(status, "")
        said = f" ({detail})" if detail else ""
        super().__init__(
            f"{service} answered HTTP {status}{said}. {fix}".strip(),
            retryable=status >= 500 or status in (408, 425, 429),
            retry_after=_retry_after(headers),
        )
        self.status = status


class SlackError(DeliveryError):
    """An `ok: false` from Slack."""

    def __init__(self, code: str) -> None:
        message = f"Slack answered {code}. {_SLACK_FIXES.get(code, '')}".strip()
        super().__init__(message, retryable=code in _SLACK_PASSING)
        self.code = code


def unreachable(service: str, error: Exception) -> DeliveryError:
    return DeliveryError(f"{service} could not be reached: {_reason(error)}.", retryable=True)


def unintelligible(service: str) -> DeliveryError:
    """A proxy's maintenance page passes, so this is worth a retry too."""
    message = f"The answer is not from {service}'s API. If this lasts, check the URL."
    return DeliveryError(message, retryable=True)


def _reason(error: BaseException) -> str:
    """The system's words for the innermost error, such as `Connection refused`."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    return getattr(error, "strerror", None) or type(error).__name__


def _retry_after(headers: Mapping[str, str]) -> float | None:
    text = next((value for name, value in headers.items() if name.lower() == "retry-after"), "")
    try:
        seconds = float(text)
    except ValueError:
        try:
            seconds = (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds()
        except (TypeError, ValueError):
            return None
    return max(seconds, 0.0) if math.isfinite(seconds) else None
