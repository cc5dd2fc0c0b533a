"""The HTTP client of every source and destination.

A call has one time limit from start to end, and its answer has a size limit. No redirect is
followed. A failure is an `HttpError`, which holds no secret and says whether to try again.
"""

import json
import logging
import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, NamedTuple, TypeVar

import requests
import urllib3
from requests.adapters import HTTPAdapter

from rootward.credentials import REDACTED
from rootward.errors import DeliveryError
from rootward.integration import ServerSettings

_T = TypeVar("_T")

TIMEOUT_SECONDS = 10.0
# What reading JSON of an unexpected shape can raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
_ADVICE = {
    **dict.fromkeys(range(300, 400), "Set the URL to where it redirects."),
    401: "Check the token.",
    403: "Give the token more permissions.",
    404: "Check the URL.",
    429: "It is limiting the rate of requests.",
}
# Only a failed connection is tried again at once, since then nothing was sent.
_RETRY = urllib3.Retry(total=1, read=False, other=0, respect_retry_after_header=False)
_THREAD_NAME = "http-call"

# urllib3 logs whole URLs, and a webhook's URL is its password.
for _name in ("urllib3.connection", "urllib3.connectionpool"):
    logging.getLogger(_name).addFilter(lambda record: record.threadName != _THREAD_NAME)


class HttpError(DeliveryError):
    """A call failed. `status` is 0 unless that is what was wrong with the answer."""

    def __init__(
        self,
        cause: str,
        fix: str = "",
        *,
        status: int = 0,
        retryable: bool = True,
        retry_after: float | None = None,
    ) -> None:
        super().__init__(f"{cause} {fix}".strip(), retryable=retryable, retry_after=retry_after)
        self.cause, self.fix, self.status = cause, fix, status


class TimedOutError(HttpError):
    pass


class TooLargeError(HttpError):
    pass


class Response(NamedTuple):
    headers: Mapping[str, str]
    body: Any


def reason_in_json(body: bytes) -> object:
    """The text of an error, in Prometheus's form, Google's and Azure's, or Grafana's."""
    content = json.loads(body)
    error = content.get("error") or content
    return error["message"] if isinstance(error, dict) else error


@dataclass(frozen=True)
class Endpoint:
    """A server, which messages call `name`. Thread-safe.

    `advice` has the fix for a status. `reason` finds what may be quoted of a refusal's body.
    """

    name: str
    url: str = field(repr=False)
    access: ServerSettings = field(default_factory=ServerSettings)
    advice: Mapping[int, str] = field(default_factory=dict)
    reason: Callable[[bytes], object] | None = reason_in_json
    megabytes: int = 16
    client_certificate: tuple[str, str] | None = None

    def request(
        self,
        method: str,
        path: str = "",
        *,
        seconds: float | None = None,
        read: Callable[[Iterator[bytes]], Any] = b"".join,
        headers: Mapping[str, str] = {},
        **content: Any,
    ) -> Response:
        """The answer if it is a success, with its body as `read` makes it while it arrives.

        `content` is the `params`, `data` or `json` of `requests`.
        """
        seconds = TIMEOUT_SECONDS if seconds is None else seconds
        deadline = time.monotonic() + seconds

        def exchange() -> Response:
            with _PlainSession() as session:
                with self._translating_errors():
                    response = session.request(
                        method,
                        self.url + path,
                        headers={**headers, **self.access.request_headers()},
                        verify=str(self.access.ca_file) if self.access.ca_file else True,
                        cert=self.client_certificate,
                        timeout=seconds,
                        **content,
                    )
                with response:
                    chunks = self._chunks(response, deadline)
                    if not 200 <= response.status_code < 300:
                        reason = self._reason_in(chunks)
                        raise self.refusal(response.status_code, response.headers, reason)
                    return Response(response.headers, read(chunks))

        return self.call(exchange, seconds)

    def json(self, method: str, path: str = "", **options: Any) -> Any:
        """Like `request`, for the JSON of the answer."""
        body = self.request(method, path, **options).body
        try:
            return json.loads(body)
        except MALFORMED:
            raise self.invalid_answer() from None

    def call(self, exchange: Callable[[], _T], seconds: float | None = None) -> _T:
        """Give up on `exchange` in time, wherever it hangs. It may be the call of an SDK."""
        seconds = TIMEOUT_SECONDS if seconds is None else seconds
        outcome: Future[_T] = Future()

        def run() -> None:
            try:
                outcome.set_result(exchange())
            except Exception as error:
                outcome.set_exception(error)

        if seconds > 0:
            # Not an executor: its threads would keep the process from ending.
            threading.Thread(target=run, name=_THREAD_NAME, daemon=True).start()
        try:
            return outcome.result(seconds)
        except TimeoutError:
            raise self.unreachable(TimeoutError()) from None

    def refusal(self, status: int, headers: Mapping[str, str], reason: str = "") -> HttpError:
        return HttpError(
            f"{self.name} answered with status {status}{f' ({reason})' if reason else ''}.",
            self.advice.get(status) or _ADVICE.get(status, ""),
            status=status,
            retryable=status >= 500 or status in (408, 425, 429),
            retry_after=_retry_after(headers),
        )

    def unreachable(self, error: BaseException) -> HttpError:
        """Quotes only the system's message, such as `Connection refused`: others hold the URL."""
        if isinstance(error, requests.exceptions.SSLError):
            fix = "Check its URL and the certificates."
            return HttpError(f"{self.name} failed the TLS handshake.", fix)
        while inner := error.__cause__ or error.__context__:
            error = inner
        if isinstance(error, TimeoutError):
            return TimedOutError(f"{self.name} did not answer in time.")
        reason = getattr(error, "strerror", None) or type(error).__name__
        return HttpError(f"{self.name} cannot be reached: {reason}.")

    def invalid_answer(self) -> HttpError:
        """Worth a retry, because it may be a proxy's maintenance page."""
        return HttpError(f"{self.name} gave an answer that is not its API's.", "Check the URL.")

    def quote(self, message: object) -> str:
        """What the server said as one short line, without any secret that it echoes."""
        text, password = str(message), self.access.password
        sent = self.access.request_headers().values()
        secrets = [*sent, *([password.get_secret_value()] if password else [])]
        # A header may be echoed without its scheme.
        secrets += [secret.split()[-1] for secret in secrets if secret.strip()]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            text = text.replace(secret, REDACTED)
        return "".join(filter(str.isprintable, " ".join(text.split())[:200]))

    def _reason_in(self, chunks: Iterator[bytes]) -> str:
        with suppress(HttpError, *MALFORMED):
            if self.reason:
                return self.quote(self.reason(b"".join(chunks))).rstrip(".")
        return ""

    def _chunks(self, response: requests.Response, deadline: float) -> Iterator[bytes]:
        size = 0
        with self._translating_errors():
            # `read1` returns what has arrived, so an answer that trickles cannot keep the thread.
            while chunk := response.raw.read1(1 << 20, decode_content=True):
                if (size := size + len(chunk)) > self.megabytes << 20:
                    cause = f"{self.name} gave an answer larger than {self.megabytes} MB."
                    raise TooLargeError(cause)
                if time.monotonic() > deadline:
                    raise TimeoutError
                yield chunk

    @contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            raise self.unreachable(error) from None


class _PlainSession(requests.Session):
    def __init__(self) -> None:
        super().__init__()
        self.headers["User-Agent"] = "rootward"
        self.stream = True
        self.auth = lambda request: request  # Or a .netrc file would replace the credentials.
        for scheme in ("http://", "https://"):
            self.mount(scheme, HTTPAdapter(max_retries=_RETRY))

    def get_redirect_target(self, resp: requests.Response) -> None:
        """None is followed: a redirected POST arrives as a GET, and seems to work."""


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
