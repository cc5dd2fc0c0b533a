"""Trouble that comes during an outage, in its alert group, with the real service and Prometheus.

Slack is a stand-in. An edit notifies nobody, so other trouble must get a message of its own.
"""

import time

import numpy as np
import pytest

from tests.support.exporting import shown
from tests.support.history import History, backfilled
from tests.support.rootward import eventually, rootward
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

NOW = time.time() // 15 * 15
FAILS = NOW - 300
# The minutes for which ledger has been slow when orders begins to fail.
DELAYS = (3, 7, 13)
# Each of these is slow for three minutes.
IN_TURN = {name: NOW - 1080 + 300 * n for n, name in enumerate(["auth", "tax", "geo", "mail"])}


def night():
    """All is behind one gateway. An entry of its own might be called by any of the others."""
    history, noise = (
        History.ending(NOW + 1800, seconds=3 * 3600, every=15),
        np.random.default_rng(0),
    )

    def between(usual, bad=0.0, start=np.inf, seconds=np.inf):
        is_bad = (history.times > start) & (history.times <= start + seconds)
        return np.where(is_bad, bad, usual) * noise.normal(1, 0.03, history.times.size)

    def chain(names, *, slow, failing=np.inf):
        """Each calls the next. The last turns slow, and the first fails."""
        latency = between(0.05, 0.6, slow)
        for caller, callee in reversed(list(zip(["gateway", *names], names, strict=False))):
            errors = between(0.002, 0.9, failing if caller == "gateway" else np.inf)
            history.traced_call(caller, callee, latency=latency, errors=errors)
            latency = latency + between(0.02)

    for n in DELAYS:
        chain([f"orders{n}", f"payments{n}", f"ledger{n}"], slow=FAILS - 60 * n, failing=FAILS)
    chain(["search", "ranker", "index"], slow=FAILS, failing=FAILS)
    chain(["billing", "books"], slow=NOW - 2400)
    chain(["shop", "stock"], slow=FAILS)
    waits = {name: between(0.05, 0.6, start, 180) for name, start in IN_TURN.items()}
    for name, latency in waits.items():
        history.traced_call("portal", name, latency=latency)
    history.traced_call("gateway", "portal", latency=between(0.02) + sum(waits.values()))
    return history


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("second")
    with (
        backfilled(folder / "prometheus", night()) as server,
        SlackStandIn(post_interval=0) as slack,
    ):
        settings = {
            "prometheus": {"url": server.url, "timeout": "2m"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }
        with rootward(folder / "rootward", settings) as service:
            yield service, slack


def firing(name, service, start, **more):
    return alert(service, start=start, alertname=name, **more) | {"fingerprint": name + service}


def message_about(slack, *texts):
    def found():
        return [each for each in slack.reports if all(text in shown(each) for text in texts)]

    [message] = eventually(found, f"a message with {texts}")
    return message


def report_of(service, message):
    return service.incident(message["metadata"]["event_payload"]["incident"])["report"]


@pytest.mark.parametrize("n", DELAYS)
def test_a_caller_that_begins_to_fail_is_not_blamed_on_an_older_delay(stack, n):
    service, slack = stack
    slow = firing("HighLatency", f"orders{n}", FAILS - 60 * n + 120)
    service.send(webhook(slow, group=n))
    first = message_about(slack, f"ledger{n} is slow", "HighLatency")
    service.send(webhook(slow, firing("HighErrorRate", f"orders{n}", FAILS + 120), group=n))
    second = message_about(slack, "HighErrorRate", f"orders{n}")
    assert second["text"].startswith(f"🎯 orders{n} is failing requests")
    assert second["ts"] != first["ts"]
    # The first alert's diagnosis reads five minutes past its start, which may end before this.
    for message in [second, first] if n < 7 else [second]:
        cleared = report_of(service, message)["cleared"]
        assert f"orders{n}" not in [each["service"] for each in cleared]


def test_time_outs_are_part_of_the_outage_that_causes_them(stack):
    service, slack = stack
    alerts = (firing(name, "search", FAILS + 120) for name in ("HighLatency", "HighErrorRate"))
    service.send(webhook(*alerts, group="search"))
    message = message_about(slack, "index is slow", "HighLatency", "HighErrorRate")
    assert "search" not in [each["service"] for each in report_of(service, message)["cleared"]]


@pytest.mark.parametrize(
    ("alerted", "cause", "fired", "minutes"),
    [("billing", "books", NOW - 2280, 33), ("shop", "stock", FAILS + 120, 0)],
)
def test_a_failed_backup_gets_a_message_of_its_own(stack, alerted, cause, fired, minutes):
    service, slack = stack
    slow = firing("HighLatency", alerted, fired)
    if minutes:
        service.send(webhook(slow, group=alerted))
        message_about(slack, f"{cause} is slow")
    failed = firing("BackupFailed", f"vault{minutes}", fired + 60 * minutes)
    service.send(webhook(slow, failed, group=alerted))
    backup = message_about(slack, "BackupFailed", f"vault{minutes}")
    assert report_of(service, backup)["verdict"] != "cause"
    assert "BackupFailed" not in shown(message_about(slack, f"🎯 {cause} is slow"))


def test_four_faults_in_a_row_are_four_messages(stack):
    service, slack = stack
    for name, start in IN_TURN.items():
        end = None if name == "mail" else start + 210
        service.send(webhook(firing("HighLatency", "portal", start + 120, end=end)))
        message = message_about(slack, f"{name} was slow" if end else name, "portal")
        assert [each["service"] for each in report_of(service, message)["suspects"][:1]] == [name]
    assert len([each for each in slack.reports if "portal" in shown(each)]) == 4
