"""Alerts that outlast their first cause, with the real Prometheus. Slack is a stand-in."""

import time
from urllib.parse import urlencode

import numpy as np
import pytest

from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

NOW = time.time() // 60 * 60
HOUR = 3600
BEGAN = NOW - 3 * HOUR


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    history = History.ending(NOW + 1800, seconds=7 * HOUR, every=30)
    noise = np.random.default_rng(0)

    def latency(start=np.inf, end=np.inf, by=0.6):
        is_slow = (history.times > BEGAN + start) & (history.times <= BEGAN + end)
        return noise.normal(0.05, 0.002, history.times.size) + by * is_slow

    def caller(name, own=None, **callees):
        for callee, seconds in callees.items():
            history.traced_call(name, callee, latency=seconds)
        # Without a known caller, each might be called by the others, and share their faults.
        whole = (latency() if own is None else own) + sum(callees.values())
        history.traced_call("gateway", name, latency=whole)

    caller("web", index=latency(0, 600), ledger=latency(540))
    caller("shop", stock=latency(0, 2 * HOUR), prices=latency(2 * HOUR - 60, by=0.15))
    caller("mail", spool=latency(0), spam=latency())
    caller("chat", rooms=latency(0, 1.5 * HOUR), users=latency())
    caller("maps", tiles=latency(0, 600), roads=latency(540, HOUR), places=latency(HOUR - 60))
    caller("news", feed=latency(0, HOUR), ranks=latency(1200))
    caller("docs", files=latency(0, 600), fonts=latency(), own=latency(540))
    caller("cart", items=latency(3 * HOUR - 900, 3 * HOUR - 240), offers=latency())
    with backfilled(tmp_path_factory.mktemp("night"), history) as server:
        yield server


@pytest.fixture(scope="module")
def stack(tmp_path_factory, prometheus):
    with SlackStandIn(post_interval=0) as slack:
        settings = {
            "prometheus": {"url": prometheus.url, "timeout": "2m"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }
        with rootward(tmp_path_factory.mktemp("rootward"), settings) as service:
            yield service, slack


@pytest.mark.parametrize(
    ("alerted", "begins", "mentions"),
    [
        ("web", "🎯 ledger is slow", "index, recovered at"),
        ("shop", "🎯 prices is slow", "stock, recovered at"),
        ("maps", "🎯 places is slow", "roads, recovered at"),
        ("news", "🎯 ranks is slow", "feed, recovered at"),
        ("docs", "🎯 docs is slow", "files, recovered at"),
        ("mail", "🎯 spool is slow", "Look first"),
        ("chat", "🩹 The cause recovered at", "cannot tell what keeps"),
    ],
)
def test_an_alert_that_is_three_hours_old_gets_the_cause_of_now(stack, alerted, begins, mentions):
    service, slack = stack
    [incident_id] = service.send(webhook(alert(alerted, start=BEGAN + 120), group=alerted))
    [message] = eventually(lambda: [each for each in slack.reports if incident_id in str(each)])
    assert message["text"].startswith(begins)
    assert mentions in str(message)


def test_a_rule_with_a_long_range_does_not_put_the_blame_on_its_own_service(stack):
    service, slack = stack
    rates = (
        f"sum by (server) (rate(traces_service_graph_request_server_seconds_{part}[20m]))"
        for part in ("sum", "count")
    )
    source = "http://prometheus/graph?" + urlencode({"g0.expr": " / ".join(rates) + " > 0.25"})
    firing = alert("cart", start=NOW - 660, server="cart") | {"generatorURL": source}
    [incident_id] = service.send(webhook(firing, group="cart"))
    [message] = eventually(lambda: [each for each in slack.reports if incident_id in str(each)])
    assert message["text"].startswith("🩹 The cause recovered at")
    assert "items was slow" in message["text"]
