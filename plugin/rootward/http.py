"""Takes the credentials out of URLs, and checks a secret that goes into an HTTP header."""

import time
from typing import Any, NamedTuple

import requests
import urllib3
from pydantic import SecretStr


class FetchError(Exception):
    """No whole answer came. The message follows the server's name, and holds no secret."""

    def __init__(self, message: str, *, is_too_large: bool = False) -> None:
        super().__init__(message)
        self.is_too_large = is_too_large


class Fetched(NamedTuple):
    status: int
    body: bytes


def fetch(url: str, deadline: float, megabytes: int, **options: Any) -> Fetched:
    """`deadline` is a time of `time.monotonic`. `options` are those of `requests.get`."""
    options["headers"] = {"User-Agent": "rootward", **options.get("headers", {})}
    # Without any `auth`, a .netrc file would replace the Authorization header.
    options["auth"] = options.get("auth") or (lambda request: request)
    try:
        with requests.get(
            url, timeout=_seconds_left(deadline), allow_redirects=False, stream=True, **options
        ) as response:
            return Fetched(response.status_code, _read(response, deadline, megabytes))
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise FetchError("did not answer in time.") from None
    except requests.exceptions.SSLError:
        raise FetchError("failed the TLS handshake. Check its URL and certificate.") from None
    except (OSError, ValueError, urllib3.exceptions.HTTPError):
        raise FetchError("cannot be reached.") from None


def _read(response: requests.Response, deadline: float, megabytes: int) -> bytes:
    body = bytearray()
    # `read1` returns what has arrived, so a response that trickles cannot outlast the deadline.
    while chunk := response.raw.read1(1 << 20, decode_content=True):
        body += chunk
        _seconds_left(deadline)
        if len(body) > megabytes << 20:
            raise FetchError(f"gave an answer larger than {megabytes} MB.", is_too_large=True)
    return bytes(body)


def _seconds_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise requests.Timeout
    return left


def header_value(secret: SecretStr) -> SecretStr:
    """Trims the secret. Raises ValueError for what HTTP libraries would refuse, and quote."""
    value = secret.get_secret_value().strip()
    if not (value.isascii() and value.isprintable()):
        raise ValueError("a header takes one line of ASCII text")
    # The secret itself is kept where it can be, since it may follow its file.
    return secret if value == secret.get_secret_value() else SecretStr(value)
