"""The stand-in's data sources: Grafana's two lists of them, and its two routes to their servers."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote

import requests

from rootward.demo.standins._server import Json, Reply, StandInRequest, message_reply

_ROUTE = re.compile(r"/api/datasources/(?:proxy/uid/([^/]+)|uid/([^/]+)/resources)(/.*)")
_POSTED = re.compile(r"/api/v1/(query|query_range|series|labels|query_exemplars)")


@dataclass(frozen=True)
class StandInDataSource:
    """A real server at `url`. `headers` are the credentials that Grafana holds for it."""

    name: str
    url: str
    type: str = "prometheus"
    is_default: bool = False
    http_method: str = "POST"
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    # A managed Grafana serves only one of the two.
    routes: Collection[str] = ("proxy", "resources")

    @property
    def uid(self) -> str:
        return "uid-" + re.sub(r"\W", "-", self.name.lower())

    def described(self) -> Json:
        options = {"httpMethod": self.http_method}
        return {"name": self.name, "uid": self.uid, "type": self.type, "jsonData": options}


def answer_for_data_sources(
    request: StandInRequest, sources: Sequence[StandInDataSource], permissions: Collection[str]
) -> Reply | None:
    """The reply, or None if the request is about something else."""
    if request.path == "/api/datasources":
        if "datasources:read" not in permissions:
            return message_reply("Permissions needed: datasources:read", 403)
        return Reply([each.described() | {"isDefault": each.is_default} for each in sources])
    if request.path == "/api/frontend/settings":
        built_in = {"-- Grafana --": {"name": "-- Grafana --", "type": "datasource"}}
        default = next((each.name for each in sources if each.is_default), "-- Grafana --")
        listed = built_in | {each.name: each.described() for each in sources}
        return Reply({"datasources": listed, "defaultDatasource": default})
    if not (route := _ROUTE.fullmatch(request.path)):
        return None
    if not (source := next((s for s in sources if s.uid == unquote(route[1] or route[2])), None)):
        return message_reply("Data source not found", 404)
    kind = "proxy" if route[1] else "resources"
    if "datasources:query" not in permissions or kind not in source.routes:
        return message_reply("Access denied to datasource", 403)
    return _relayed(request, source, route[3])


def _relayed(request: StandInRequest, source: StandInDataSource, path: str) -> Reply:
    if request.method != "GET" and source.http_method == "GET":
        return message_reply("Failed to call resource", 500)
    if request.method != "GET" and not _POSTED.fullmatch(path):
        return message_reply(
            "non allow-listed POSTs not allowed on proxied Prometheus datasource", 403
        )
    with requests.Session() as session:
        session.trust_env = False  # a proxy cannot reach our loopback
        try:
            answer = session.request(
                request.method,
                source.url + path,
                params=request.query,
                data=request.body,
                headers=source.headers,
                timeout=300,
            )
        except requests.RequestException:
            return message_reply("Bad Gateway", 502)
    if answer.status_code == 401:
        return Reply("Authentication to data source failed", 400)
    is_json = "json" in answer.headers.get("Content-Type", "")
    return Reply(answer.json() if is_json else answer.text, answer.status_code)
