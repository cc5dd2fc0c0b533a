import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import permutations
from unittest.mock import patch

import pytest

from rootward.model import Report
from rootward_exporters.slack.exporter import SlackExporter
from rootward_exporters.slack.settings import SlackSettings
from tests.support.exporting import context
from tests.support.reports import blame, messages, shown, suspect
from tests.support.webhooks import STARTED, alert, webhook

UNCLEAR = Report(verdict="unclear", summary="No clear cause.")
ENDED = STARTED + 60


def send(bench, name, **times):
    [incident_id] = bench.send(webhook(alert(name, **times), group=name))
    return incident_id


def blame_both(first, second, **details):
    report = blame(first, **details)
    return report.model_copy(update={"suspects": (*report.suspects, suspect(second, **details))})


def test_one_cause_gives_one_message_which_resolves_with_its_last_alert(bench, causes):
    causes |= {"other": blame("cache"), "vague": UNCLEAR}
    a, b, _, other, vague = (send(bench, name) for name in ["a", "b", "c", "other", "vague"])
    bench.run(until=10)
    assert {key: len(each.alerts) for key, each in shown(bench).items()} == {
        a: 3,
        other: 1,
        vague: 1,
    }
    assert bench.incident(b)["merged_into"] == a
    assert len(bench.http.get("/api/v1/incidents").json["incidents"]) == 3

    assert {send(bench, name, end=ENDED) for name in "ab"} == {a}
    bench.run(until=20)
    assert shown(bench)[a].status == "firing"
    send(bench, "c", end=ENDED)
    bench.run(until=1000)
    assert shown(bench)[a].status == "resolved"
    assert set(shown(bench)) == {a, other, vague}


def test_diagnoses_that_end_together_see_each_other(bench, causes):
    for number in range(8):
        send(bench, f"s{number}")
    jobs, bench.waiting = [job for _, job in bench.waiting], []
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda job: bench.handlers[job.queue].handle(**job.arguments), jobs))
    bench.run(until=10)
    assert [len(each.alerts) for each in shown(bench).values()] == [8]


@pytest.mark.parametrize("late", ["a", "b"])
def test_a_later_merge_turns_the_younger_message_into_a_link(bench, causes, late):
    causes[late] = UNCLEAR
    a, b = send(bench, "a"), send(bench, "b")
    bench.run(until=10)
    send(bench, "c")
    bench.run(until=20)
    causes.clear()
    bench.run(until=200)
    assert {key: each.merged_into for key, each in shown(bench).items()} == {a: None, b: a}
    assert len(shown(bench)[a].alerts) == 3
    assert [previous for each, *_, previous in bench.chat.published if each.id == b][-1]


def test_new_and_flapping_alerts_of_a_merged_group_go_to_the_root(bench, causes):
    a, _ = send(bench, "a"), send(bench, "b")
    bench.run(until=10)
    assert bench.send(webhook(alert("b2"), group="b")) == [a]
    for name in ("a", "b", "b2"):
        send(bench, name, end=ENDED)
    assert bench.incident(a)["status"] == "resolved"
    assert send(bench, "b", start=ENDED + 30) == a
    bench.run(until=20)
    assert [(each.status, len(each.alerts)) for each in shown(bench).values()] == [("firing", 4)]


def test_what_began_in_shadow_mode_is_never_posted_and_swallows_nothing_later(bench, causes):
    live = bench.ingester
    bench.ingester = replace(live, shadow=True)
    bench.http = bench.client()
    unseen, merged = send(bench, "a"), send(bench, "b")
    bench.run(until=10)
    assert bench.incident(merged)["merged_into"] == unseen
    assert bench.incident(unseen)["shadow"]

    bench.ingester = live
    bench.http = bench.client()
    [public] = bench.send(webhook(alert("a2"), group="a"))
    send(bench, "a", end=ENDED)
    bench.run(until=1000)
    assert list(shown(bench)) == [public] != [unseen]


def test_one_cause_merges_only_within_its_scope(bench, causes):
    scopes = {"a": {"cluster": "eu"}, "b": {"cluster": "eu", "env": "prod"}, "c": {"cluster": "us"}}
    causes |= {name: blame("db").model_copy(update={"scope": own}) for name, own in scopes.items()}
    a, _, c, unscoped = (send(bench, name) for name in "abcd")
    bench.run(until=10)
    assert {key: len(each.alerts) for key, each in shown(bench).items()} == {
        a: 2,
        c: 1,
        unscoped: 1,
    }


def test_a_group_that_spans_clusters_has_an_incident_for_each(bench):
    eu, us = alert("a", cluster="eu"), alert("b", cluster="us")
    both = bench.send(webhook(eu, us))
    assert bench.send(webhook(eu, us, alert("c", cluster="us"))) == both
    services = ([a["labels"]["service"] for a in bench.incident(each)["alerts"]] for each in both)
    assert sorted(services) == [["a"], ["b", "c"]]


KILLED = {
    "target": blame("catalog", mechanism="down", path=["catalog"]),
    "app": blame("catalog", mechanism="down", path=["catalog", "web"], confidence=0.5),
    "proxy": blame("catalog", mechanism="errors", path=["catalog", "proxy"], confidence=0.95),
    "probe": blame_both("cart", "catalog", confidence=0.3),
}


@pytest.mark.parametrize("order", list(permutations(KILLED))[::4], ids="-".join)
def test_the_alerts_of_a_killed_app_end_as_one_whatever_their_verdicts(bench, causes, order):
    causes |= KILLED
    for name in order:
        send(bench, name)
        bench.run(until=bench.clock + 5)
    assert messages(bench) == [("catalog", "firing", sorted(KILLED))]


def test_those_that_come_after_the_cause_get_no_message_at_all(bench, causes):
    causes |= KILLED
    for name in KILLED:
        send(bench, name)
        bench.run(until=bench.clock + 5)
    assert len(shown(bench)) == 1


@pytest.mark.parametrize(
    "other",
    [
        pytest.param(blame("web", mechanism="cpu", path=["web"]), id="a victim's own fault"),
        pytest.param(blame("web", mechanism="errors", namespace="staging"), id="a namesake"),
        pytest.param(blame("db", confidence=0.4, path=[]), id="a lead without a link"),
        pytest.param(blame("web", mechanism="errors", at=STARTED - 3000), id="older trouble"),
    ],
)
def test_what_only_fires_at_the_same_time_stays_apart(bench, causes, other):
    causes |= {"a": blame("db", path=["db", "web"]), "b": other}
    send(bench, "a"), send(bench, "b")
    bench.run(until=1000)
    assert [alerts for *_, alerts in messages(bench)] == [["a"], ["b"]]


@pytest.mark.parametrize(
    ("first", "second", "delay", "count"),
    [
        pytest.param(blame("db"), blame_both("db", "cache"), 300, 2, id="a further cause"),
        pytest.param(blame_both("db", "cache"), blame("cache", confidence=0.95), 300, 1, id="one"),
        pytest.param(
            blame("db"), blame("db", mechanism="down", at=STARTED + 180), 300, 2, id="worse"
        ),
        pytest.param(blame("db"), blame("db", confidence=0.4), 300, 1, id="unsure in the storm"),
        pytest.param(blame("db"), blame("db", confidence=0.4), 1980, 2, id="unsure long after"),
        pytest.param(
            blame("db", mechanism="latency", path=["db", "web"]),
            blame("web", mechanism="errors"),
            120,
            2,
            id="a victim that fails",
        ),
    ],
)
def test_a_later_alert_joins_only_if_the_message_says_all_that_it_would(
    bench, causes, first, second, delay, count
):
    causes |= {"a": first, "b": second}
    a = send(bench, "a")
    bench.run(until=delay)
    send(bench, "b", start=STARTED + delay)
    bench.run(until=3000)
    assert len(messages(bench)) == count
    assert Report.model_validate(bench.incident(a)["report"]) == first


def test_an_unsure_incident_does_not_bridge_two_causes(bench, causes):
    causes |= {"b": blame_both("db", "cache", confidence=0.4), "c": blame("cache")}
    for name in "abc":
        send(bench, name)
    bench.run(until=1000)
    assert messages(bench) == [("db", "firing", ["a", "b"]), ("cache", "firing", ["c"])]


@pytest.mark.parametrize("changed", ["a", "b"])
def test_a_merge_is_undone_when_the_evidence_changes(bench, causes, changed):
    causes["b"] = blame("db", confidence=0.95)
    send(bench, "a"), send(bench, "b")
    bench.run(until=10)
    assert messages(bench) == [("db", "firing", ["a", "b"])]
    causes[changed] = blame("cache")
    bench.run(until=1000)
    assert messages(bench) == [
        ("cache" if name == changed else "db", "firing", [name]) for name in "ab"
    ]


@pytest.mark.parametrize("later", [UNCLEAR, blame_both("cache", "db", confidence=0.4)])
def test_a_lead_that_wavers_undoes_no_merge(bench, causes, later):
    send(bench, "a"), send(bench, "b")
    bench.run(until=10)
    causes["b"] = later
    bench.run(until=1000)
    assert messages(bench) == [("db", "firing", ["a", "b"])]


def test_a_root_takes_its_own_answer_back_when_the_one_that_it_showed_leaves(bench, causes):
    causes["a"] = blame("db", confidence=0.4)
    a = send(bench, "a", end=ENDED)
    bench.run(until=1000)
    send(bench, "b", start=ENDED + 60)
    bench.run(until=1010)
    assert bench.incident(a)["report"]["verdict"] == "cause"
    causes["b"] = blame("cache")
    bench.run(until=2000)
    assert messages(bench) == [("db", "resolved", ["a"]), ("cache", "firing", ["b"])]
    assert bench.incident(a)["report"]["verdict"] == "unclear"


@pytest.mark.parametrize("confidence", [0.4, 0.9])
def test_merged_groups_that_change_their_mind_send_one_reply(bench, causes, slack, confidence):
    slack.post_interval = 0
    settings = SlackSettings(api_url=slack.url, token=slack.token, channel=slack.channel)
    bench.chat.publish = SlackExporter(settings, context()).publish
    causes |= dict.fromkeys("abcd", blame("web", confidence=confidence))
    with patch("time.time", return_value=time.time() - 10):  # Or Slack waits for Alertmanager.
        for name in "abcd":
            send(bench, name)
    bench.run(until=10)
    causes.clear()
    bench.run(until=1000)
    message, reply = slack.messages
    assert "db" in message["text"]
    assert "now db, no longer web" in reply["text"]


def test_a_lingering_alert_does_not_blur_the_mechanism(bench, causes):
    causes |= dict.fromkeys("abc", blame("api", mechanism="certificate"))
    a, *_ = (send(bench, name) for name in "abc")
    bench.run(until=10)
    causes["c"] = blame("api", mechanism="down", confidence=0.95)
    for name in "abc":
        send(bench, name, end=ENDED)
        bench.run(until=bench.clock + 10)
    assert bench.incident(a)["report"]["suspects"][0]["mechanism"] == "certificate"
    send(bench, "c", start=ENDED + 300)
    bench.run(until=1000)
    assert messages(bench) == [("api", "resolved", ["a", "b", "c"]), ("api", "firing", ["c"])]
