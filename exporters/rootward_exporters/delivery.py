"""What every exporter uses to send: HTTP with a timeout, pacing, errors and hashes."""

import hashlib
import json
import logging
import math
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from enum import IntEnum
from typing import Any, NamedTuple, TypeVar

import requests
from pydantic import SecretStr

from rootward.model import DeliveryError, Receipt


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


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


TIMEOUT_SECONDS = 10.0
THREAD_NAME = "exporter-call"

_Result = TypeVar("_Result")


def call_with_timeout(call: Callable[[], _Result], seconds: float | None = None) -> _Result:
    """What `call` returns or raises, or `TimeoutError` after `seconds` or the usual timeout."""
    outcome: Future[_Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    # Not an executor: its threads would keep the process from ending.
    threading.Thread(target=run, name=THREAD_NAME, daemon=True).start()
    return outcome.result(TIMEOUT_SECONDS if seconds is None else seconds)


_MAX_BYTES = 16 * 2**20

# urllib3 logs whole URLs, and a webhook's URL is its password.
for _name in ("urllib3.connection", "urllib3.connectionpool"):
    logging.getLogger(_name).addFilter(lambda record: record.threadName != THREAD_NAME)


class DeliveryResponse(NamedTuple):
    status: int
    headers: Mapping[str, str]
    content: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def json(self) -> object:
        """The parsed body, or None when it is not JSON."""
        try:
            return json.loads(self.content)
        except (ValueError, RecursionError):
            return None

    def plain_code(self) -> str:
        """The body if it is a short code, such as `ok` or `no_service`, or else an empty string."""
        found = re.fullmatch(rb"\s*([a-z_]{1,80})\s*", self.content)
        return found[1].decode() if found else ""


def send(
    service: str, method: str, url: str, token: SecretStr | None = None, **content: Any
) -> DeliveryResponse:
    def authorize(request: requests.PreparedRequest) -> requests.PreparedRequest:
        # Given as a plain header, the token would lose to an entry in ~/.netrc.
        if token:
            request.headers["Authorization"] = f"Bearer {token.get_secret_value()}"
        return request

    def exchange() -> DeliveryResponse:
        with requests.request(
            method,
            url,
            auth=authorize,
            timeout=TIMEOUT_SECONDS,
            allow_redirects=False,  # A redirected POST arrives as a GET, and seems to work.
            stream=True,
            **content,
        ) as response:
            body = bytearray()
            for piece in response.iter_content(2**16):
                body += piece
                if len(body) > _MAX_BYTES:
                    raise invalid_response(service)
            return DeliveryResponse(response.status_code, response.headers, bytes(body))

    try:
        return call_with_timeout(exchange)
    except (OSError, ValueError) as error:  # The errors of requests are among these.
        raise unreachable(service, error) from None


# Only a cause waits here for its turn. The rest come back later, which keeps the threads free.
_CAUSE_WAITS_SECONDS = 2.5
# The less urgent leave a turn free for this long, for one that was sent away.
_RESERVED_SECONDS = 3.0
# Calls stay spaced out for this long after one was throttled.
_SPACED_SECONDS = 300
_LONGEST_PAUSE_SECONDS = 86_400


class Urgency(IntEnum):
    OTHER = 0
    PAGE = 1
    CAUSE = 2


class Pacer:
    """Lets calls through until one is throttled, since rate limits allow for bursts.

    Then all wait for its `Retry-After`, and go on `interval` seconds apart, the most urgent first.
    """

    def __init__(self, service: str, interval: float = 0) -> None:
        self._service, self._interval = service, interval
        self._lock = threading.Lock()
        self._next_turn = self._spaced_until = -math.inf
        self._reserved_until = dict.fromkeys(Urgency, -math.inf)

    def check(self, urgency: Urgency) -> None:
        """Raise `PostponedError` if `turn` would, to save the work that comes before a call."""
        with self._lock:
            self._time_to_turn(urgency, time.monotonic() + _patience(urgency))

    @contextmanager
    def turn(self, urgency: Urgency = Urgency.OTHER) -> Iterator[None]:
        """Surround one call. Raise `PostponedError` if it may not be made now."""
        deadline = time.monotonic() + _patience(urgency)
        while wait := self._take_turn(urgency, deadline):
            time.sleep(wait)
        try:
            yield
        except DeliveryError as error:
            if error.retryable and (error.retry_after or is_throttled(error)):
                self._pause(error.retry_after or self._interval, urgency)
            raise
        with self._lock:
            self._space_out()  # The other side counts from when the call reached it.

    def _take_turn(self, urgency: Urgency, deadline: float) -> float:
        with self._lock:
            if not (wait := self._time_to_turn(urgency, deadline)):
                self._space_out()
            return wait

    def _time_to_turn(self, urgency: Urgency, deadline: float) -> float:
        """The seconds until the next turn that nothing more urgent has reserved."""
        reserved = (until for other, until in self._reserved_until.items() if other > urgency)
        turn = max([self._next_turn, *reserved])
        if (wait := turn - time.monotonic()) <= 0:
            return 0
        self._reserved_until[urgency] = turn + _RESERVED_SECONDS
        if turn > deadline:
            raise PostponedError(f"{self._service} has asked for a pause.", wait)
        return wait

    def _space_out(self) -> None:
        if (now := time.monotonic()) < self._spaced_until:
            self._next_turn = max(self._next_turn, now + self._interval)

    def _pause(self, seconds: float, urgency: Urgency) -> None:
        with self._lock:
            until = time.monotonic() + min(seconds, _LONGEST_PAUSE_SECONDS)
            self._next_turn = max(self._next_turn, until)
            self._spaced_until = self._next_turn + _SPACED_SECONDS
            self._reserved_until[urgency] = self._next_turn + _RESERVED_SECONDS


def _patience(urgency: Urgency) -> float:
    return _CAUSE_WAITS_SECONDS if urgency is Urgency.CAUSE else 0
