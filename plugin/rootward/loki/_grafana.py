"""Loki as a data source of Grafana, and links to Explore."""

import json
import time
from urllib.parse import quote, urlencode

import requests

from rootward.datasources import DataSourceError, DataSourceLookup
from rootward.loki._client import LokiClient, LokiError
from rootward_exporters import GrafanaSettings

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
