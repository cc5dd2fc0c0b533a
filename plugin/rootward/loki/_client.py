"""Sends requests to Loki or to Grafana, within a deadline and a limit of size."""

import json
import time
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import requests
import urllib3

from rootward.logs import mask
from rootward.loki._settings import LokiSettings

_LARGEST_ANSWER_MB = 4
_CREDENTIALS = "Check the token, or the username and password, and the header X-Scope-OrgID."
_ADVICE = {
    401: _CREDENTIALS,
    403: "Check that the credentials may query it.",
    404: "Check the path in its URL.",
    429: "It is limiting the rate of queries.",
}


class LokiError(Exception):
    """A request failed. The message is for the user, and holds no secret."""


class AnswerTooLargeError(LokiError):
    pass


@dataclass(frozen=True)
class LokiClient:
    """`name` is what messages call the server. `deadline` is a time of `time.monotonic`."""

    name: str
    url: str
    deadline: float
    headers: Mapping[str, str] = field(repr=False)
    ca_file: Path | None = None

    @classmethod
    def direct(cls, settings: LokiSettings, deadline: float) -> Self:
        headers = {name: value.get_secret_value() for name, value in settings.headers.items()}
        if settings.token:
            headers["Authorization"] = f"Bearer {settings.token.get_secret_value()}"
        if settings.username:
            password = settings.password.get_secret_value() if settings.password else ""
            pair = b64encode(f"{settings.username}:{password}".encode()).decode()
            headers["Authorization"] = f"Basic {pair}"
        return cls("Loki", settings.url or "", deadline, headers, settings.ca_file)

    def data(self, path: str, **parameters: str | int) -> Any:
        """The `data` of an answer of Loki's API, which leaves out an empty list."""
        return self._get(f"/loki/api/v1/{path}", **parameters).get("data") or []

    def _get(self, path: str, **parameters: str | int) -> Any:
        try:
            with requests.get(
                self.url + path,
                parameters,
                headers={"User-Agent": "rootward", **self.headers},
                auth=lambda request: request,  # Or a .netrc file would replace the header.
                verify=str(self.ca_file) if self.ca_file else True,
                timeout=self._seconds_left(),
                allow_redirects=False,
                stream=True,
            ) as response:
                body = self._read(response)
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise self._too_slow() from None
        except requests.exceptions.SSLError:
            raise LokiError(f"The TLS handshake with {self.name} failed.") from None
        except (OSError, urllib3.exceptions.HTTPError):
            raise LokiError(f"{self.name} cannot be reached.") from None
        if (status := response.status_code) == 200:
            return json.loads(body)
        # With 400, Loki names the limit that a query broke.
        detail = self._printable(body) if status == 400 else _ADVICE.get(status, "")
        raise LokiError(f"{self.name} answered with status {status}. {detail}".strip())

    def _read(self, response: requests.Response) -> bytes:
        body = bytearray()
        # `read1` returns what has arrived, so a slow response cannot outlast the deadline.
        while chunk := response.raw.read1(1 << 20, decode_content=True):
            body += chunk
            self._seconds_left()
            if len(body) > _LARGEST_ANSWER_MB << 20:
                raise AnswerTooLargeError(f"An answer is larger than {_LARGEST_ANSWER_MB} MB.")
        return bytes(body)

    def _seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise self._too_slow()
        return left

    def _too_slow(self) -> LokiError:
        return LokiError(f"{self.name} did not answer in time.")

    def _printable(self, body: bytes) -> str:
        text = body.decode(errors="replace")
        for secret in (value.split()[-1] for value in self.headers.values() if value):
            text = text.replace(secret, "***")
        return mask(text[:200])
