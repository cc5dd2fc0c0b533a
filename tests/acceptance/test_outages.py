"""Bad nights, from the webhook to the message, with the real service and Prometheus.

Slack is a stand-in. A relay in front of Prometheus can spoil the answers about latency.
"""

import json
import time
from types import SimpleNamespace

import numpy as np
import pytest
import requests
from werkzeug import Response

from lab.servers.wsgi import serving
from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, stamp, webhook

NOW = time.time() // 15 * 15
LEDGER, INDEX, STOCK = NOW - 1200, NOW - 420, NOW - 900


def night():
    """web waits on ledger for five minutes, and later on index. shop waits on stock for a while."""
    history, noise = (
        History.ending(NOW + 3600, seconds=3.5 * 3600, every=15),
        np.random.default_rng(0),
    )

    def latency(start=np.inf, seconds=np.inf):
        is_slow = (history.times > start) & (history.times <= start + seconds)
        return noise.normal(0.05, 0.002, history.times.size) + 0.6 * is_slow

    ledger, index, stock = latency(LEDGER, 300), latency(INDEX), latency(STOCK, 300)
    history.traced_call("web", "ledger", latency=ledger)
    history.traced_call("web", "index", latency=index)
    history.traced_call("user", "web", latency=latency() + ledger + index)
    history.traced_call("shop", "stock", latency=stock)
    history.traced_call("user", "shop", latency=latency() + stock)
    return history


@pytest.fixture(scope="module")
def relay(tmp_path_factory):
    """`spoil`, if set, is a function from the body of an answer about latency to a response."""

    def answer(request):
        url = server.url + request.full_path
        upstream = requests.request(request.method, url, data=request.form, timeout=60)
        is_latency = request.path.endswith("_range") and "_sum" in request.values["query"]
        if is_latency and state.spoil:
            return state.spoil(upstream.json())
        return Response(upstream.content, upstream.status_code)

    with backfilled(tmp_path_factory.mktemp("night"), night()) as server, serving(answer) as url:
        state = SimpleNamespace(url=url, spoil=None)
        yield state


@pytest.fixture(scope="module")
def stack(tmp_path_factory, relay):
    with SlackStandIn(post_interval=0) as slack:
        settings = {
            "prometheus": {"url": relay.url, "timeout": "2m"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }
        with rootward(tmp_path_factory.mktemp("rootward"), settings) as service:
            yield service, slack


def saying(slack, text):
    return eventually(lambda: [each for each in slack.reports if text in each["text"]], text)


def test_a_returning_alert_with_another_cause_gets_a_new_message(stack):
    service, slack = stack
    service.send(webhook(alert("web", start=LEDGER + 120, end=LEDGER + 300)))
    [old] = saying(slack, "ledger was slow")
    service.send(webhook(alert("web", start=INDEX + 120)))
    [new] = saying(slack, "🎯 index is slow")
    assert new["ts"] != old["ts"]
    [kept] = saying(slack, "ledger was slow")
    assert kept["text"].startswith("✅ Resolved")


def test_a_cause_that_is_over_is_said_to_have_recovered(stack):
    service, slack = stack
    service.send(webhook(alert("shop", start=STOCK + 120), group="stock"))
    [message] = saying(slack, "stock was slow")
    assert message["text"].startswith("🩹 The cause recovered at ")


def test_an_alert_from_months_ago_is_not_blamed_on_presets(stack):
    service, slack = stack
    start = NOW - 100 * 86_400
    [incident_id] = service.send(webhook(alert("archive", start=start), group="old"))
    [message] = saying(slack, f"The alert began on {stamp(start)[:10]}")
    assert "preset" not in json.dumps([message, service.incident(incident_id)])


def failing(_):
    return Response('{"status": "error", "error": "too many samples"}', 422)


def without_index(body):
    rows = [row for row in body["data"]["result"] if "index" not in row["metric"].values()]
    body["data"]["result"] = rows
    return Response(json.dumps(body | {"warnings": ["store-1 is down"]}))


def remarking(body):
    return Response(json.dumps(body | {"warnings": ["PromQL info: metric might not be a counter"]}))


@pytest.mark.parametrize(
    ("spoil", "verdict"), [(failing, "unclear"), (without_index, "unclear"), (remarking, "cause")]
)
def test_nothing_is_sure_from_partial_data(relay, monkeypatch, spoil, verdict):
    monkeypatch.setattr(relay, "spoil", spoil)
    labels = {"alertname": "HighLatency", "service": "web"}
    firing = Alert(fingerprint="0", status="firing", labels=labels, starts_at=stamp(INDEX + 120))
    collector = Collector(PrometheusSettings(url=relay.url, timeout="2m"))
    _, report = investigate(collector, [firing], NOW)
    assert (report.verdict, report.partial) == (verdict, verdict == "unclear")
