"""Loki as a data source of Grafana: its UID, its proxy, and links to Explore."""

import json
from dataclasses import replace
from urllib.parse import quote, urlencode

from rootward.loki._client import LokiClient, LokiError

AUTO = "auto"


def find_datasource(grafana: LokiClient, wanted: str) -> str:
    """The UID of the Loki data source with this name or UID, or with `AUTO`, of the only one."""
    # Unlike /api/datasources, this is open to every role.
    listed = grafana.get("/api/frontend/settings")["datasources"]
    uids = {name: each["uid"] for name, each in listed.items() if each.get("type") == "loki"}
    found = [str(uid) for name, uid in uids.items() if wanted in (name, uid, AUTO)]
    if len(found) != 1:
        choice = f"one of {', '.join(sorted(uids))}" if uids else "one, once Grafana has any"
        raise LokiError(f"Which Loki data source is meant? Set loki.datasource to {choice}.")
    return found[0]


def proxied(grafana: LokiClient, uid: str) -> LokiClient:
    url = f"{grafana.url}/api/datasources/proxy/uid/{quote(uid, safe='')}"
    return replace(grafana, name="Loki, through Grafana,", url=url)


def explore_url(grafana_url: str, uid: str, query: str, start: float, end: float) -> str:
    pane = {
        "datasource": uid,
        "queries": [{"refId": "A", "datasource": {"type": "loki", "uid": uid}, "expr": query}],
        "range": {"from": f"{start * 1000:.0f}", "to": f"{end * 1000:.0f}"},
    }
    panes = json.dumps({"logs": pane}, separators=(",", ":"))
    parameters = urlencode({"schemaVersion": 1, "panes": panes}, quote_via=quote)
    return f"{grafana_url.rstrip('/')}/explore?{parameters}"
