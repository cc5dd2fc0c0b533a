"""Delivery errors: which are retryable, and their messages.

No message quotes a URL or a library's exception, since either may hold a secret.
"""

import math
from collections.abc import Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from rootward.model import DeliveryError, Receipt

_HTTP_FIXES = {
    401: "Check the token.",
    403: "Give the token more permissions.",
    404: "Check the URL.",
}
_SLACK_TRANSIENT = frozenset(
    {"fatal_error", "internal_error", "rate_limited", "ratelimited", "request_timeout"}
    | {"service_unavailable", "org_login_required", "team_added_to_org"}
)
_SLACK_FIXES = {
    "account_inactive": "Install the app again, and set its new token.",
    "channel_not_found": "Give the channel by its ID, and invite the app to it.",
    "invalid_auth": "Check slack.token.",
    "is_archived": "Choose a channel that is not archived.",
    "missing_scope": "Give the app the chat:write scope.",
    "not_in_channel": "Invite the app to the channel.",
    "token_revoked": "Install the app again, and set its new token.",
}


class ExportError(DeliveryError):
    """A delivery error with its cause and its fix as separate texts, for `doctor`."""

    def __init__(
        self, cause: str, fix: str, *, retryable: bool, retry_after: float | None = None
    ) -> None:
        super().__init__(f"{cause} {fix}".strip(), retryable=retryable, retry_after=retry_after)
        self.cause, self.fix = cause, fix


class HttpError(ExportError):
    """A response whose status is not a success."""

    def __init__(
        self, service: str, status: int, headers: Mapping[str, str], detail: str = "", fix: str = ""
    ) -> None:
        redirected = 300 <= status < 400
        fix = (
            "Set the URL that it redirects to."
            if redirected
            else fix or _HTTP_FIXES.get(status, "")
        )
        suffix = f" ({detail})" if detail else ""
        super().__init__(
            f"{service} answered HTTP {status}{suffix}.",
            fix,
            retryable=status >= 500 or status in (408, 425, 429),
            retry_after=_retry_after(headers),
        )
        self.status = status


class PostponedError(ExportError):
    """Nothing was sent, because it is not this delivery's turn yet."""

    def __init__(self, cause: str, seconds: float) -> None:
        super().__init__(cause, "", retryable=True, retry_after=seconds)


class SlackError(ExportError):
    """An `ok: false` from Slack."""

    def __init__(self, code: str) -> None:
        fix = _SLACK_FIXES.get(code, "")
        super().__init__(f"Slack answered {code}.", fix, retryable=code in _SLACK_TRANSIENT)
        self.code = code


def is_throttled(error: DeliveryError) -> bool:
    """Whether the error says only that a rate limit is reached."""
    match error:
        case PostponedError() | HttpError(status=429):
            return True
    return isinstance(error, SlackError) and error.code in ("rate_limited", "ratelimited")


def combine_failures(failures: list[DeliveryError], receipt: Receipt) -> DeliveryError:
    """One error for several failed writes, which is retryable if any of them is."""
    first = max(failures, key=lambda failure: (failure.retryable, failure.retry_after or 0))
    first.receipt = receipt
    return first


def unreachable(service: str, error: Exception) -> DeliveryError:
    cause = f"{service} could not be reached: {_reason(error)}."
    return ExportError(cause, "If this lasts, check the URL and the network.", retryable=True)


def invalid_response(service: str) -> DeliveryError:
    """Retryable, because the response may be a proxy's temporary maintenance page."""
    cause = f"The answer is not from {service}'s API."
    return ExportError(cause, "If this lasts, check the URL.", retryable=True)


def _reason(error: BaseException) -> str:
    """The system's message for the innermost error, such as `Connection refused`."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    if isinstance(error, TimeoutError):
        return "it did not answer in time"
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
