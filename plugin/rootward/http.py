"""Takes the credentials out of URLs, and checks a secret that goes into an HTTP header."""

import re
import time
from typing import Any, NamedTuple
from urllib.parse import quote_plus, unquote_plus

import requests
import urllib3
from pydantic import BaseModel, SecretStr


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


REDACTED = "***"

_CREDENTIALS = re.compile(
    r"""
    (?<=://) (?:
        [^\s"/?#]+ (?=@[\w-]+[.:])
        # People leave even a slash in a password unescaped, but a port is no password.
        | [^\s"/?#:@\[]* : (?!\d*[/?#,]) (?:(?!://)[^\s"])+ (?=@)
        | [^\s"/?#]+ (?=@)
    )
    # Without a scheme, as Go's database drivers write it. An image's digest is no host.
    | (?<![^\s"'=(,]) [\w.-]++ : (?!//) [^\s"]{1,200} (?=@(?:(?:tcp|unix)?\(|(?!sha\d)[\w.-]+:\d))
    | (?P<parameter> (?:password | [?&]code | [?&;#] [\w.\[-]{0,40}? (?:
        key|sig|signature|auth|authorization|session|sessionid|jwt|token|secret|credentials?
        |pass|pwd|passwd|passphrase
    )) \]?= ) [^\s&"'<>|\\]+
    | (?P<webhook> hooks\.slack\.com/\w+/ | /api/webhooks/ | api\.telegram\.org/bot ) [\w/:-]+
    """,
    re.IGNORECASE | re.VERBOSE,
)
# Most texts have none of these, which is far quicker to find out.
_SIGNS = (
    *("@", "%40", "%2540", "hooks", "telegram", "?code", "&code", "%3fcode", "%26code", "sig="),
    *("sig%", "signature", "key", "auth", "session", "jwt", "token", "secret", "credential"),
    *("pass", "pwd"),
)
# A URL may be a parameter of another, as in a link to a query for a probe's target.
_ENCODED = re.compile(r"""(?<==)[^\s&#"=%]*+%[^\s&#"]*+""")
_DEEPEST_ENCODING = 3


def without_credentials(text: str, depth: int = _DEEPEST_ENCODING) -> str:
    """`text` with `***` for the user, the password and the secret parameters of each URL in it."""

    if not _may_have_some(text):
        return text

    def within(encoded: re.Match[str]) -> str:
        clean = without_credentials(plain := unquote_plus(encoded[0]), depth - 1)
        return encoded[0] if clean == plain else quote_plus(clean, safe="*")

    text = _CREDENTIALS.sub(rf"\g<parameter>\g<webhook>{REDACTED}", text)
    return _ENCODED.sub(within, text) if depth and "%" in text else text


def all_without_credentials(value: Any) -> Any:
    """The same for each text in a model or in its fields."""
    if isinstance(value, str):
        return without_credentials(value)
    if isinstance(value, dict):
        return {key: all_without_credentials(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(all_without_credentials, value))
    if isinstance(value, BaseModel) and _may_have_some(value.model_dump_json()):
        return value.model_copy(update=all_without_credentials(vars(value)))
    return value


def _may_have_some(text: str) -> bool:
    is_plain = "=" not in text and "@" not in text and "/" not in text
    return not is_plain and any(map(text.lower().__contains__, _SIGNS))


def header_value(secret: SecretStr) -> SecretStr:
    """Trims the secret. Raises ValueError for what HTTP libraries would refuse, and quote."""
    value = secret.get_secret_value().strip()
    if not (value.isascii() and value.isprintable()):
        raise ValueError("a header takes one line of ASCII text")
    # The secret itself is kept where it can be, since it may follow its file.
    return secret if value == secret.get_secret_value() else SecretStr(value)
