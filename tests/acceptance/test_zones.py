"""A zone that only the requests' own labels name, without Kubernetes."""

from datetime import UTC, datetime

import numpy as np
import pytest

from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled

END = 1_700_000_040


@pytest.mark.parametrize(("failing", "cause"), [(["web", "cart", "mail"], "b"), (["web"], "web")])
def test_a_zone_is_blamed_only_for_the_trouble_of_several_services(tmp_path, failing, cause):
    history, rng = History.ending(END, seconds=5400, every=60), np.random.default_rng(0)
    for job in ("web", "cart", "mail"):
        for zone in "ab":
            labels = {"job": job, "zone": zone, "instance": f"{job}-{zone}:80"}
            traffic = 10 * rng.lognormal(0, 0.03, len(history.times))
            errors = history.switch(END - 420, 0, 0.4 * (job in failing and zone == "b"))
            history.counter("http_requests_total", labels | {"code": "200"}, traffic * (1 - errors))
            history.counter("http_requests_total", labels | {"code": "500"}, traffic * errors)
    labels, fired = {"alertname": "Errors", "job": "web"}, datetime.fromtimestamp(END - 60, UTC)
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)

    with backfilled(tmp_path, history) as server:
        collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))
        report = investigate(collector, [alert], END).report

    assert [each.service for each in report.causes] == [cause], report.suspects
