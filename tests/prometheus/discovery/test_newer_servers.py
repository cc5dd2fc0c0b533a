"""What Prometheus 2.42 cannot store here, on fixtures: dotted names and native histograms."""

import json
from datetime import UTC, datetime

import promql_parser
import pytest
import responses

from rootward.model import Alert, Kpi, Service
from rootward.prometheus import Collector, PrometheusSettings

URL, NOW = "http://127.0.0.1:9090", 1_700_000_000
TIMES = range(NOW - 300, NOW + 1, 60)
ALERT = Alert(
    fingerprint="0",
    status="firing",
    labels={"alertname": "Slow", "service.name": "cart"},
    starts_at=datetime.fromtimestamp(NOW, UTC),
)


def collect(metrics, labels, samples):
    """Gives the snapshot, and all the queries, each of which has to parse."""
    queries, named = [], {labels[0]: "cart"}

    def answer(request):
        promql_parser.parse(query := request.params["query"])
        queries.append(query)
        is_raw = query.startswith("{__name__")
        values = samples if is_raw else {"values": [[time, "2"] for time in TIMES]}
        result = [{"metric": named | ({"__name__": metrics[0]} if is_raw else {}), **values}]
        return 200, {}, json.dumps({"data": {"result": result}}, separators=(",", ":"))

    with responses.RequestsMock() as mock:
        mock.get(f"{URL}/api/v1/rules", status=404)
        mock.get(f"{URL}/api/v1/label/__name__/values", json={"data": metrics})
        mock.get(f"{URL}/api/v1/labels", json={"data": labels})
        for path in ("query", "query_range"):
            mock.add_callback("GET", f"{URL}/api/v1/{path}", answer)
        return Collector(PrometheusSettings(url=URL)).collect([ALERT], NOW), " ".join(queries)


@pytest.mark.parametrize(
    "name", ["http.server.request.duration_seconds", "http.server.request.duration"]
)
def test_names_that_kept_their_dots(name):
    metrics = [f"{name}_{part}" for part in ("count", "sum", "bucket")]
    samples = {"values": [[time, str(time)] for time in TIMES]}
    snapshot, queries = collect(metrics, ["service.name", "http.response.status_code"], samples)

    assert snapshot.symptoms[0].service == Service("cart")
    assert {kpi.signal for kpi in snapshot.series} == {
        "traffic",
        "errors",
        "latency",
        "latency_p95",
    }
    assert f'{{"{name}_count",' in queries
    assert ',"http.response.status_code"=~"5..",' in queries
    assert 'by (le, "service.name")' in queries
    assert "le=" not in queries  # It may be spelled 1 or 1.0.


def test_a_native_histogram():
    name = "http_server_request_duration_seconds"
    samples = {"histograms": [[time, {"count": str(time), "sum": "1"}] for time in TIMES]}
    snapshot, queries = collect([name], ["job"], samples)

    assert snapshot.series[Kpi(Service("cart"), "latency")][-1] == 2
    assert f"histogram_sum(rate({name}{{" in queries
    assert f"histogram_count(rate({name}{{" in queries
    assert f"histogram_quantile(0.95, sum by (le, job) (rate({name}{{" in queries
