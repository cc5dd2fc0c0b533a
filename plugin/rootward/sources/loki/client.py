"""Queries Loki, directly or through Grafana, and makes links to Explore."""

import json
import time
from dataclasses import dataclass, replace
from typing import Any, Self

from rootward.http import Endpoint, HttpError
from rootward.model.masking import Masker
from rootward.sources.grafana.client import DataSource, DataSourceLookup, connect
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.loki.settings import LokiSettings

_API = "/loki/api/v1"
_LARGEST_ANSWER_MB = 4
_ADVICE = {
    401: "Check the token, or the username and password, and the header X-Scope-OrgID.",
    403: "Check that the credentials may query it.",
    404: "Check the path in its URL.",
}
_AUTO = "auto"
_USUAL_NAME = "Loki"


@dataclass(frozen=True)
class LokiClient:
    """`deadline` is a time of `time.monotonic`. `uid` is that of the data source, if it is one."""

    server: Endpoint
    deadline: float
    uid: str | None = None

    @classmethod
    def open(cls, settings: LokiSettings, grafana: GrafanaSettings, deadline: float) -> Self:
        if settings.url:
            server, uid = Endpoint("Loki", settings.url.rstrip("/") + _API, settings), None
        else:
            relay, source = find_loki(grafana, settings.datasource, deadline)
            server, uid = Endpoint("Loki, through Grafana,", source.url, relay.access), source.uid

        def reason(body: bytes) -> str:
            """Loki names the limit that a query broke, and may quote a log line."""
            if body.lstrip().startswith(b"<"):  # A proxy's page.
                return ""
            return Masker()(server.quote(body.decode(errors="replace")))

        limited = replace(server, advice=_ADVICE, reason=reason, megabytes=_LARGEST_ANSWER_MB)
        return cls(limited, deadline, uid)

    def data(self, path: str, **parameters: str | int) -> Any:
        """The `data` of an answer of Loki's API, which leaves out an empty list."""
        left = self.deadline - time.monotonic()
        answer = self.server.request("GET", f"/{path}", seconds=left, params=parameters)
        return json.loads(answer.body).get("data") or []


def find_loki(
    grafana: GrafanaSettings, name: str | None, deadline: float
) -> tuple[Endpoint, DataSource]:
    """Grafana, and its data source with this name or UID, or else its default one."""
    if not (server := connect(grafana)):
        raise HttpError("loki.datasource needs grafana.url and grafana.token.")
    lookup = DataSourceLookup(
        server,
        types=["loki"],
        name=None if name == _AUTO else name,
        prefix=_API,
        probe="/labels",
        product="Loki",
        setting="loki.datasource",
    )
    return server, lookup.find(deadline - time.monotonic())


def period(start: float, end: float) -> dict[str, int]:
    """The parameters of a query over this time."""
    return {"start": nanoseconds(start), "end": nanoseconds(end)}


def nanoseconds(seconds: float) -> int:
    return round(seconds * 1000) * 1_000_000


def explore_source(source: str | None) -> str:
    """A data source's UID or name, of which Explore takes either."""
    return source if source and source != _AUTO else _USUAL_NAME
