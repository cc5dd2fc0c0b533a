from datetime import UTC, datetime

import pytest
import requests

from lab.recording.inbox import Webhook
from lab.scoring.cutoff import cut_off
from lab.scoring.replay import pages
from tests.support.history import History, backfilled

END = 1_700_000_000
NOW = END - 30


def webhook(arrival, *alerts):
    listed = [
        {
            "status": status,
            "labels": {"alertname": "InstanceDown", "instance": instance},
            "startsAt": datetime.fromtimestamp(END + start, UTC).isoformat(),
        }
        for instance, start, status in alerts
    ]
    return Webhook(arrival=END + arrival, body={"alerts": listed})


def test_only_a_new_firing_alert_is_a_page():
    found = pages(
        [
            webhook(3, ("a", 0, "firing")),
            webhook(8, ("a", 0, "firing"), ("b", 6, "firing")),
            webhook(13, ("a", 0, "resolved"), ("b", 6, "firing")),
            webhook(18, ("b", 6, "resolved")),
            webhook(63, ("a", 60, "firing")),
        ]
    )

    seen = [(page.arrival - END, page.fired - END, len(page.alerts)) for page in found]
    assert seen == [(3, 0, 1), (8, 6, 2), (63, 60, 1)]


@pytest.fixture(scope="module")
def relay(tmp_path_factory):
    history = History.ending(END, seconds=60, every=10)
    history.gauge("clock", {}, history.times)
    with (
        backfilled(tmp_path_factory.mktemp("prometheus"), history) as server,
        cut_off(server.url, NOW) as url,
    ):
        yield f"{url}/api/v1"


@pytest.mark.parametrize(("at", "seen"), [(END, NOW), (None, NOW), (NOW - 10, NOW - 10)])
def test_an_instant_query_sees_no_later_sample(relay, at, seen):
    answer = requests.get(f"{relay}/query", params={"query": "clock", "time": at}, timeout=60)

    assert float(answer.json()["data"]["result"][0]["value"][1]) == seen


def test_a_posted_range_query_sees_no_later_sample(relay):
    form = {"query": "clock", "start": NOW - 10, "end": END, "step": 10}

    [series] = requests.post(f"{relay}/query_range", data=form, timeout=60).json()["data"]["result"]

    assert [float(value) for _, value in series["values"]] == [NOW - 10, NOW]
