"""Only `job` and `instance` labels, in a real Prometheus: the graph has to be learned."""

import time
from importlib.util import find_spec

import pytest

from rootward.model import Kpi, Service
from rootward.service.daily import find_history
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.unlabelled import CALLEES, CALLS, shop
from tests.support.webhooks import alert, webhook

pytestmark = pytest.mark.usefixtures("prompt_daily_jobs")


def as_scraped(snapshot):
    history = History(snapshot.times)
    for job in CALLEES:
        traffic, latency = (snapshot.series[Kpi(Service(job), s)] for s in ("traffic", "latency"))
        for replica in range(2):
            labels = {"job": job, "instance": f"{job}-{replica}:8080"}
            history.gauge("up", labels, 1)
            history.durations("http_request_duration_seconds", labels, traffic / 2, latency)
    return history


@pytest.mark.parametrize("model", ["the VAR", pytest.param("AERCA", marks=pytest.mark.learn)])
def test_names_the_cause_through_a_learned_graph(model, tmp_path):
    if (model == "AERCA") != bool(find_spec("torch")):
        pytest.skip("The service uses AERCA if torch is installed, and only then.")
    recording = shop(720, end=int(time.time()), slow={"ledger": 0.3})
    firing = alert("frontend", start=recording.symptoms[0].fired_at)
    firing["labels"] = {"alertname": "HighLatency", "job": "frontend"}

    with (
        backfilled(tmp_path / "prometheus", as_scraped(recording)) as prometheus,
        rootward(tmp_path, {"prometheus": {"url": prometheus.url, "timeout": "2m"}}) as service,
    ):
        done = 'rootward_learnings_total{outcome="done"}'
        eventually(lambda: service.counted(done), "the learning", timeout=600)
        assert f"Learned 4 calls with {model}." in service.log
        (incident,) = service.send(webhook(firing))
        report = eventually(lambda: service.incident(incident)["report"], "the report")

    assert (report["verdict"], report["suspects"][0]["service"]) == ("cause", "ledger")
    assert report["graph"]["source"] == "learned"
    assert sorted(report["graph"]["calls"]) == sorted([a.name, b.name] for a, b in CALLS)
    assert report["path"] == ["ledger", "payments", "checkout", "frontend"]
    assert "aerca" in {evidence["method"] for evidence in report["suspects"][0]["evidence"]}
    assert not any("stored model" in gap for gap in report["gaps"])


def test_nothing_is_learned_where_labels_give_calls_or_prometheus_is_down(tmp_path):
    now = int(time.time())
    history = History.ending(now, seconds=1800, every=60)
    history.traced_call("frontend", "checkout")
    with backfilled(tmp_path, history) as prometheus:
        settings = PrometheusSettings(url=prometheus.url, timeout="2m")
        assert find_history(settings, now, {})[:2] == (None, "not_needed")
    assert find_history(settings, now, {})[:2] == (None, "no_data")
