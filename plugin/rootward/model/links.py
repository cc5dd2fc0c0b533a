"""Links that open a query over a period, in Grafana's Explore or on Prometheus's own page."""

import json
from datetime import UTC, datetime
from urllib.parse import quote, urlencode


def explore_url(
    grafana_url: str, kind: str, source: str | None, query: str, start: float, end: float
) -> str:
    """`source` is a data source's UID or name. Without one, Grafana picks one of this `kind`."""
    datasource = {"type": kind, **({"uid": source} if source else {})}
    pane = {
        **({"datasource": source} if source else {}),
        "queries": [{"refId": "A", "datasource": datasource, "expr": query}],
        "range": {"from": f"{start * 1000:.0f}", "to": f"{end * 1000:.0f}"},
    }
    panes = json.dumps({"a": pane}, separators=(",", ":"))
    parameters = urlencode({"schemaVersion": 1, "panes": panes}, quote_via=quote)
    return f"{grafana_url.rstrip('/')}/explore?{parameters}"


def graph_url(prometheus_url: str, query: str, start: float, end: float) -> str:
    """In the form of Prometheus 2, which Prometheus 3 and Thanos read too."""
    panel = {
        "g0.expr": query,
        "g0.tab": 0,
        "g0.range_input": f"{end - start:.0f}s",
        "g0.end_input": f"{datetime.fromtimestamp(end, UTC):%Y-%m-%d %H:%M:%S}",
    }
    parameters = urlencode(panel, quote_via=quote, errors="replace")
    return f"{prometheus_url.rstrip('/')}/graph?{parameters}"
