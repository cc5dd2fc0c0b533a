"""Loki as a data source of Grafana, and links to Explore."""

import json
import time
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote, urlencode

import requests

from rootward.http import FetchError, fetch
from rootward.model.masking import Masker
from rootward.sources.grafana.datasources import DataSourceError, DataSourceLookup
from rootward.sources.loki.settings import LokiSettings
from rootward_exporters.settings import GrafanaSettings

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


_AUTO = "auto"
_USUAL_NAME = "Loki"


def find_loki(
    grafana: GrafanaSettings, name: str | None, deadline: float
) -> tuple[LokiClient, str]:
    """A client and the UID of the data source with this name or UID, or else of the default one."""
    if not (grafana.url and grafana.token):
        raise LokiError("loki.datasource needs grafana.url and grafana.token.")
    headers = {"Authorization": f"Bearer {grafana.token.get_secret_value()}"}
    lookup = DataSourceLookup(
        grafana.url,
        types=["loki"],
        name=None if name == _AUTO else name,
        probe="/loki/api/v1/labels",
        product="Loki",
        setting="loki.datasource",
    )
    with requests.Session() as credentials:
        credentials.headers.update(headers)
        try:
            source = lookup.find(credentials, deadline - time.monotonic())
        except DataSourceError as error:
            raise LokiError(str(error)) from None
    return LokiClient("Loki, through Grafana,", source.url, deadline, headers), source.uid


def explore_url(grafana_url: str, source: str | None, query: str, start: float, end: float) -> str:
    """`source` is a data source's UID or name, of which Explore takes either."""
    uid = source if source and source != _AUTO else _USUAL_NAME
    pane = {
        "datasource": uid,
        "queries": [{"refId": "A", "datasource": {"type": "loki", "uid": uid}, "expr": query}],
        "range": {"from": f"{start * 1000:.0f}", "to": f"{end * 1000:.0f}"},
    }
    panes = json.dumps({"logs": pane}, separators=(",", ":"))
    parameters = urlencode({"schemaVersion": 1, "panes": panes}, quote_via=quote)
    return f"{grafana_url.rstrip('/')}/explore?{parameters}"
