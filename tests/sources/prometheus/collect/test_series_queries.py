"""The query that a page offers for a series gives that series, on a real Prometheus."""

from datetime import UTC, datetime

import numpy as np

from rootward.model import Alert, Kpi, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled

END = 1_700_000_040


def test_each_query_gives_the_series_that_the_evidence_shows(tmp_path):
    history = History.ending(END, seconds=7200, every=60)

    def calls(caller, callee, version, namespace="shop", failing=0.0, latency=20.0):
        labels = {"source_workload": caller, "source_workload_namespace": namespace}
        labels |= {"destination_workload": callee, "destination_workload_namespace": namespace}
        for reporter in ("source", "destination"):
            own = labels | {"reporter": reporter, "destination_version": version}
            for code, share in (("200", 1 - failing), ("500", failing)):
                history.counter("istio_requests_total", own | {"response_code": code}, 10 * share)
            history.durations("istio_request_duration_milliseconds", own, 10.0, latency)

    def after(before, then):
        return history.switch(END - 300, before, then)

    calls("user", "web", "v1", failing=after(0, 0.3), latency=after(50.0, 250.0))
    calls("web", "cart", "v1")
    calls("web", "cart", "v2", failing=after(0, 0.6), latency=after(20.0, 420.0))
    calls("batch", "cart", "v1")
    calls("web", "cart", "v1", namespace="staging")
    labels = {"alertname": "HighErrorRate", "service": "web", "namespace": "shop"}
    fired = datetime.fromtimestamp(END, UTC)
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)

    with backfilled(tmp_path, history) as server:
        snapshot, report = investigate(Collector(PrometheusSettings(url=server.url)), [alert], END)
        period = {"start": snapshot.times[-20], "end": snapshot.times[-1], "step": snapshot.step}

        def run(query):
            rows = server.get("/api/v1/query_range", query=query, **period).json()["data"]["result"]
            return [(row["metric"], [float(value) for _, value in row["values"]]) for row in rows]

        shown = {e.reading.kpi for each in report.suspects for e in each.evidence if e.reading}
        assert Kpi(Service("web", "shop"), "errors") in shown <= snapshot.series_queries.keys()
        for kpi, query in snapshot.series_queries.items():
            [(_, values)] = run(query)
            np.testing.assert_allclose(values, snapshot.series[kpi][-20:], atol=1e-9)
        assert {part.value for part in snapshot.slice_queries} == {"v2"}
        for part, query in snapshot.slice_queries.items():
            versions = {labels["destination_version"]: values for labels, values in run(query)}
            assert versions.keys() == {"v1", "v2"}
            np.testing.assert_allclose(versions["v2"], snapshot.slices[part][-20:], atol=1e-9)
