"""Pacing and digests, on a clock that the tests move."""

import heapq
import itertools
import random
import time
from types import SimpleNamespace

import pytest

from rootward.model import DeliveryError
from rootward.service.publishing import wait_before_retry
from rootward_exporters import delivery as _pacer
from rootward_exporters import storm as _storm
from rootward_exporters.storm import MOST_MESSAGES
from tests.support.exporting import alert, incident, publish, refused, report, shown
from tests.support.standins import slack as _api

QUIET = report("normal", summary="Nothing stands out.")


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    def sleep(seconds):
        clock.now += seconds

    clock = SimpleNamespace(now=0.0, sleep=sleep, monotonic=lambda: clock.now, time_ns=time.time_ns)
    for module in (_pacer, _storm, _api):
        monkeypatch.setattr(module, "time", clock)
    random.seed(0)
    return clock


def group(number, name="BackupLate", resolved=False, **labels):
    return incident(id=f"g{number}", alerts=[alert(name, **labels)], resolved=resolved)


def deliver(exporter, clock, arrivals):
    """Publish each at its second, retrying as the service does. Give the second that each ends."""
    order = itertools.count()
    queue = [(at, next(order), each, answer, None, 0) for at, each, answer in arrivals]
    heapq.heapify(queue)
    done = {}
    while queue:
        at, _, each, answer, receipt, retry = heapq.heappop(queue)
        clock.now = max(clock.now, at)
        try:
            receipt = publish(exporter, each, answer, receipt)
            done[each.id] = SimpleNamespace(at=clock.now, receipt=receipt)
        except DeliveryError as error:
            again = clock.now + wait_before_retry(error, retry)
            heapq.heappush(queue, (again, next(order), each, answer, error.receipt, retry + 1))
    return done


def counted(slack):
    return sum(int(digest["text"].split()[3]) for digest in slack.digests)


@pytest.mark.parametrize(("severity", "incoming"), [("warning", False), ("critical", True)])
def test_a_cause_overtakes_500_groups_and_none_is_lost(slack, to_slack, clock, severity, incoming):
    slack.post_interval = 1
    webhook = {"token": None, "channel": None, "webhook_url": slack.webhook_url()}
    exporter = to_slack(**webhook if incoming else {})
    storm = [(number / 500, group(number, severity=severity), QUIET) for number in range(500)]
    done = deliver(exporter, clock, [*storm, (1, incident(id="real"), report())])

    assert done["real"].at < 5
    assert len(slack.reports) == MOST_MESSAGES + 1
    assert (len(slack.digests), counted(slack)) == (1, 500 - MOST_MESSAGES)
    assert len(slack.requests) < 60


def test_causes_go_before_pages_and_pages_before_the_rest(slack, to_slack, clock):
    slack.post_interval = 10
    arrivals = [
        (0, group(0), QUIET),
        (0, group(1), QUIET),
        (1, group(2, severity="Critical"), QUIET),
        (2, group(3), report()),
    ]
    assert list(deliver(to_slack(), clock, arrivals)) == ["g0", "g3", "g2", "g1"]


def test_many_causes_are_spaced_out_and_none_is_folded(slack, to_slack, clock):
    slack.post_interval = 1
    deliver(to_slack(), clock, [(0, group(number), report()) for number in range(30)])
    posts = sum(request.path.endswith("postMessage") for request in slack.requests)
    assert (len(slack.reports), posts, slack.digests) == (30, 31, [])


def test_a_pause_in_one_channel_holds_up_no_other(slack, to_slack):
    routes = [{"matchers": "team=db", "channel": slack.add_channel("db")}]
    exporter, slack.post_interval = to_slack(routes=routes), 600
    publish(exporter, group(0), report())
    refused(exporter, group(1), report())
    publish(exporter, group(2, team="db"), report())
    assert len(slack.reports) == 2


def test_a_page_has_a_message_in_a_storm_and_the_digest_keeps_text_as_text(slack, to_slack, clock):
    names = ["BackupLate"] * (MOST_MESSAGES + 2) + ["<!channel>"]
    arrivals = [(0, group(number, name), QUIET) for number, name in enumerate(names)]
    deliver(to_slack(), clock, [*arrivals, (1, group(99, "SiteDown", severity="page"), QUIET)])
    assert "SiteDown" in slack.reports[-1]["text"]
    [digest] = slack.digests
    assert shown(digest).split("\n\n") == [
        "*🌩️ Alert storm: 3 more incidents without a clear cause.*",
        "<https://rootward.example/incidents/g10|BackupLate> ×2 · such as: Nothing stands out.",
        "<https://rootward.example/incidents/g12|&lt;!channel&gt;> ×1 · Nothing stands out.",
        "An incident gets its own message as soon as its cause is found."
        " <https://rootward.example/incidents|All incidents>",
    ]


def test_a_folded_incident_is_silent_until_it_has_a_cause(slack, to_slack, clock):
    last = MOST_MESSAGES
    done = deliver(to_slack(), clock, [(0, group(number), QUIET) for number in range(last + 1)])
    slack.requests.clear()
    receipt = publish(to_slack(), group(last, resolved=True), QUIET, done[f"g{last}"].receipt)
    assert slack.requests == []
    for _ in range(2):
        receipt = publish(to_slack(), group(last), report(), receipt)
    assert [each["text"][0] for each in slack.reports[last:]] == ["🎯"]


def test_a_digest_that_slack_refuses_is_no_delivery(slack, to_slack, clock):
    exporter = to_slack()
    deliver(exporter, clock, [(0, group(number), QUIET) for number in range(MOST_MESSAGES)])
    clock.sleep(refused(exporter, group(99), QUIET).retry_after)
    slack.refuse("token_revoked", times=1)
    assert not refused(exporter, group(99), QUIET).retryable
    publish(exporter, group(99), QUIET)
    assert counted(slack) == 1


def test_after_a_storm_messages_are_as_usual(slack, to_slack, clock):
    storm = [(0, group(number), QUIET) for number in range(2 * MOST_MESSAGES)]
    deliver(to_slack(), clock, [*storm, (301, group(99, "Later"), QUIET)])
    assert "Later" in slack.reports[-1]["text"]
