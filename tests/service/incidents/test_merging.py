from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from rootward.model import Report, Suspect
from tests.support.webhooks import STARTED, alert, webhook

UNCLEAR = Report(verdict="unclear", summary="No clear cause.")
ENDED = STARTED + 60


def blame(service):
    onset = datetime.fromtimestamp(STARTED - 60, UTC)
    suspect = Suspect(service=service, signal="cpu", onset=onset, confidence=0.9)
    return Report(verdict="cause", summary=f"{service} is short of CPU.", suspects=[suspect])


@pytest.fixture
def causes(bench):
    """The report for each alerted service. Unless it says otherwise, db is to blame."""
    causes = {}
    bench.answer = lambda asked: causes.get(asked.alerts[0].labels["service"], blame("db"))
    return causes


def send(bench, name, **times):
    [incident_id] = bench.send(webhook(alert(name, **times), group=name))
    return incident_id


def shown(bench):
    """What the outside shows of each incident."""
    return {incident.id: incident for incident, *_ in bench.chat.published}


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
