"""Sends requests to Loki, within a deadline and a limit of size."""

import json
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from rootward._http import FetchError, fetch
from rootward.loki._settings import LokiSettings
from rootward.model._masking import Masker

_LARGEST_ANSWER_MB = 4
_ADVICE = {
    401: "Check the token, or the username and password, and the header X-Scope-OrgID.",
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
        try:
            status, body = fetch(
                f"{self.url}/loki/api/v1/{path}",
                self.deadline,
                _LARGEST_ANSWER_MB,
                params=parameters,
                headers=self.headers,
                verify=str(self.ca_file) if self.ca_file else True,
            )
        except FetchError as error:
            kind = AnswerTooLargeError if error.is_too_large else LokiError
            raise kind(f"{self.name} {error}") from None
        if status == 200:
            return json.loads(body).get("data") or []
        # With 400, Loki names the limit that a query broke.
        detail = self._printable(body) if status == 400 else _ADVICE.get(status, "")
        raise LokiError(f"{self.name} answered with status {status}. {detail}".strip())

    def _printable(self, body: bytes) -> str:
        text = body.decode(errors="replace")
        for secret in (value.split()[-1] for value in self.headers.values() if value):
            text = text.replace(secret, "***")
        return Masker()(text[:200])


def period(start: float, end: float) -> dict[str, int]:
    """The parameters of a query over this time."""
    return {"start": nanoseconds(start), "end": nanoseconds(end)}


def nanoseconds(seconds: float) -> int:
    return round(seconds * 1000) * 1_000_000
