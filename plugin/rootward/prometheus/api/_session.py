"""One exchange with Prometheus over HTTP."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlencode, urlsplit

import requests
import urllib3

from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus.api._answers import MALFORMED, as_list, parse

# Proxies refuse long addresses, and some refuse POST, so only long queries are posted.
_LONGEST_GET = 4000
_LARGEST_ANSWER_MB = 64
_CREDENTIALS = "Check prometheus.token, or username and password, and headers."
_ADVICE = {
    401: _CREDENTIALS,
    403: _CREDENTIALS,
    404: "Check the path in prometheus.url.",
    429: "It is limiting the rate of queries.",
}


class QueryError(Exception):
    """Prometheus gave no answer. The message is for the user, and holds no secret.

    `rejected` tells that the server is well, and refused this very query.
    """

    def __init__(self, message: str, *, rejected: bool = False) -> None:
        super().__init__(message)
        self.rejected = rejected


class Deadline:
    def __init__(self, settings: PrometheusSettings, seconds: float) -> None:
        self._at = time.monotonic() + seconds
        self._excuse = f"{_server(settings)} did not answer within {seconds:g} s."

    @property
    def left(self) -> float:
        return max(0.0, self._at - time.monotonic())

    def missed(self) -> QueryError:
        return QueryError(self._excuse)


class _Parsed(requests.Response):
    """A good answer that is read already, so that the client does not parse it again."""

    def __init__(self, content: Any) -> None:
        super().__init__()
        self.status_code, self._parsed = 200, content

    def json(self, **_: Any) -> Any:
        return self._parsed


class Session(requests.Session):
    """Adds what the client lacks: a deadline, a limit on size, warnings, and a form body."""

    def __init__(self, settings: PrometheusSettings, deadline: Deadline) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self._settings, self._deadline = settings, deadline
        self.headers["User-Agent"] = "rootward"
        if settings.url.startswith("http:"):
            # The server is near, and would take longer to compress an answer than to send it.
            self.headers["Accept-Encoding"] = "identity"
        self.headers.update({name: v.get_secret_value() for name, v in settings.headers.items()})
        if settings.token:
            self.headers["Authorization"] = f"Bearer {settings.token.get_secret_value()}"
        if settings.username:
            password = settings.password.get_secret_value() if settings.password else ""
            self.auth = requests.auth.HTTPBasicAuth(settings.username.encode(), password.encode())
        elif "Authorization" in self.headers:
            self.auth = lambda request: request  # Or a .netrc file would replace the header.
        if settings.ca_file:
            self.verify = str(settings.ca_file)
        if settings.cert_file:
            self.cert = (str(settings.cert_file), str(settings.key_file or settings.cert_file))

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        if not (left := self._deadline.left):
            raise self._deadline.missed()
        if len(urlencode(options.get("params") or {}, doseq=True)) > _LONGEST_GET:
            method, options["data"] = "POST", options.pop("params")
        options.update(timeout=left, allow_redirects=False, verify=self.verify, stream=True)
        with super().request(method, url, *args, **options) as response:
            if response.status_code != 200:
                raise self._refusal(response)
            content = parse(self._read(response))
        warnings = as_list(content.get("warnings") or [])
        if content.get("isPartial"):
            warnings.append("some of the storage did not answer")
        self.warnings += [
            f"Prometheus's answer may be partial: {self._quoted(w)}" for w in warnings
        ]
        return _Parsed(content)

    def get_redirect_target(self, resp: requests.Response) -> None:
        """None is followed, so its body is left for `_read`."""

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Turns whatever goes wrong into a QueryError."""
        server = _server(self._settings)
        try:
            yield
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise self._deadline.missed() from None
        except requests.exceptions.SSLError:
            raise QueryError(
                f"The TLS handshake with {server} failed."
                " Check prometheus.url, ca_file and cert_file."
            ) from None
        except urllib3.exceptions.HTTPError:
            raise QueryError(f"{server} broke off its answer.") from None
        except MALFORMED:
            raise QueryError(
                f"{server} gave an answer that is not Prometheus's. Check prometheus.url."
            ) from None
        except OSError:
            raise QueryError(f"{server} cannot be reached.") from None

    def _read(self, response: requests.Response) -> Iterator[bytes]:
        size = 0
        # Whatever has arrived, so that an answer that trickles in cannot outlast the deadline.
        while chunk := response.raw.read1(1 << 20, decode_content=True):
            if (size := size + len(chunk)) > _LARGEST_ANSWER_MB << 20:
                raise QueryError(f"The answer is larger than {_LARGEST_ANSWER_MB} MB.")
            if not self._deadline.left:
                raise self._deadline.missed()
            yield chunk

    def _refusal(self, response: requests.Response) -> QueryError:
        status = response.status_code
        try:
            words = self._quoted(parse(self._read(response))["error"])
        except MALFORMED:
            words = ""
        advice = "Set prometheus.url to where it redirects." if response.is_redirect else ""
        detail = _ADVICE.get(status) or advice or words
        message = f"{_server(self._settings)} answered with status {status}. {detail}"
        return QueryError(message.strip(), rejected=status in (400, 422))

    def _quoted(self, words: object) -> str:
        """The server's own words, short, and without a secret that it may have echoed."""
        text, settings = str(words), self._settings
        given = filter(None, (settings.token, settings.password, *settings.headers.values()))
        secrets = [secret.get_secret_value() for secret in given]
        if isinstance(self.auth, requests.auth.HTTPBasicAuth):
            sent = self.auth(requests.Request("GET", settings.url).prepare())
            secrets.append(str(sent.headers["Authorization"]))
        # A header may be echoed without its scheme.
        secrets += [secret.split()[-1] for secret in secrets if secret.strip()]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            text = text.replace(secret, "***")
        return " ".join(text.split())[:200]


def _server(settings: PrometheusSettings) -> str:
    return f"Prometheus at {urlsplit(settings.url).netloc}"
