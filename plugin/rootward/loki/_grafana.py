"""Loki as a data source of Grafana, and links to Explore."""

import json
import time
from urllib.parse import quote, urlencode

import requests

from rootward.datasources import DataSource, DataSourceError, DataSourceLookup
from rootward.loki._client import LokiClient, LokiError

_AUTO = "auto"


def find_loki(grafana: LokiClient, name: str | None) -> DataSource:
    """The Loki data source with this name or UID, or else the default or only one."""
    lookup = DataSourceLookup(
        grafana.url,
        types=["loki"],
        name=None if name == _AUTO else name,
        probe="/loki/api/v1/labels",
        product="Loki",
        setting="loki.datasource",
    )
    with requests.Session() as credentials:
        credentials.headers.update(grafana.headers)
        credentials.auth = lambda request: request  # Or a .netrc file would replace the header.
        try:
            return lookup.find(credentials, grafana.deadline - time.monotonic())
        except DataSourceError as error:
            raise LokiError(str(error)) from None


def explore_url(grafana_url: str, uid: str, query: str, start: float, end: float) -> str:
    pane = {
        "datasource": uid,
        "queries": [{"refId": "A", "datasource": {"type": "loki", "uid": uid}, "expr": query}],
        "range": {"from": f"{start * 1000:.0f}", "to": f"{end * 1000:.0f}"},
    }
    panes = json.dumps({"logs": pane}, separators=(",", ":"))
    parameters = urlencode({"schemaVersion": 1, "panes": panes}, quote_via=quote)
    return f"{grafana_url.rstrip('/')}/explore?{parameters}"
