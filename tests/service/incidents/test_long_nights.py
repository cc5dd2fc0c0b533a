"""Hours of one alert, on a clock that the test moves: real Prometheus, and a stand-in for Slack."""

import time
from types import SimpleNamespace

import numpy as np
import pytest

from rootward.config.settings import Settings
from rootward.service.incidents.periodic import RecoveryJob
from rootward.service.publishing import load_exporters
from rootward.service.store.database import open_database
from rootward.service.worker.diagnoser import LocalDiagnoser
from tests.service.conftest import Bench
from tests.support.history import History, backfilled
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

HOUR = 3600
BEGAN = time.time() // 60 * 60 - 12 * HOUR


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    history = History.ending(BEGAN + 11 * HOUR, seconds=14 * HOUR, every=30)
    noise = np.random.default_rng(0)

    def latency(start=np.inf, end=np.inf):
        is_slow = (history.times > BEGAN + start) & (history.times <= BEGAN + end)
        return noise.normal(0.05, 0.004, history.times.size) + 0.6 * is_slow

    def caller(name, **callees):
        for callee, seconds in callees.items():
            history.traced_call(name, callee, latency=seconds)
        # Without a known caller, each might be called by the others, and share their faults.
        history.traced_call("gateway", name, latency=latency() + sum(callees.values()))

    caller("web", index=latency(0, 600), ledger=latency(540))
    caller("maps", tiles=latency(0, 180), roads=latency(150))
    caller("shop", stock=latency(0, 9 * HOUR), prices=latency(9 * HOUR - 60))
    caller("chat", rooms=latency(0, 600), users=latency(1500))
    caller("mail", inbox=latency(1500))
    with backfilled(tmp_path_factory.mktemp("night"), history) as server:
        yield server


@pytest.fixture
def night(prometheus, tmp_path, monkeypatch):
    with SlackStandIn(post_interval=0) as slack, open_database(None, tmp_path) as database:
        settings = Settings(
            prometheus={"url": prometheus.url, "timeout": "2m"},
            slack={"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            data_dir=tmp_path,
        )
        bench, diagnoser, diagnoses = Bench(database), LocalDiagnoser(settings), []

        def diagnose(request):
            diagnoses.extend([] if request.only_check else [request])
            return diagnoser.diagnose(request)

        bench.diagnose, bench.chat.publish = diagnose, load_exporters(settings)["slack"].publish
        job = RecoveryJob(database, bench.publisher, bench, bench.ingester.diagnosis_job)
        monkeypatch.setattr(time, "time", lambda: BEGAN + bench.clock)
        bench.clock = 150

        def headline_at(second, every=60):
            while bench.clock < second:
                bench.run(until=min(bench.clock + every, second))
                job.check_some()
            bench.run(until=second)
            [message] = slack.reports
            return message["text"]

        def fire(service):
            bench.send(webhook(alert(service, start=BEGAN + 120)))

        yield SimpleNamespace(fire=fire, headline_at=headline_at, slack=slack, diagnoses=diagnoses)


def test_the_answer_follows_the_cause_and_then_stays(night):
    night.fire("web")
    assert night.headline_at(540).startswith("🎯 index is slow")
    assert night.headline_at(900).startswith("🎯 ledger is slow")
    assert any("is now ledger, no longer index" in each["text"] for each in night.slack.messages)
    night.headline_at(1200)
    night.diagnoses.clear()
    assert night.headline_at(10 * HOUR, every=HOUR).startswith("🎯 ledger is slow")
    assert not night.diagnoses


def test_a_cause_may_change_between_the_first_diagnoses(night):
    night.fire("maps")
    for second in range(210, 720, 60):
        assert "maps is slow" not in night.headline_at(second)
    assert night.headline_at(720).startswith("🎯 roads is slow")


def test_a_cause_may_change_after_many_hours(night):
    night.fire("shop")
    assert night.headline_at(9 * HOUR - 300, every=HOUR).startswith("🎯 stock is slow")
    assert night.headline_at(9.5 * HOUR, every=180).startswith("🎯 prices is slow")


def test_alerts_that_nothing_explains_are_diagnosed_again(night):
    night.fire("chat")
    assert night.headline_at(1200).startswith("🩹 The cause recovered at")
    assert night.headline_at(2400, every=120).startswith("🎯 users is slow")


def test_nothing_stands_out_only_until_the_fault_shows(night):
    night.fire("mail")
    assert night.headline_at(1400, every=120).startswith("⚪")
    assert night.headline_at(2400, every=120).startswith("🎯 inbox is slow")
