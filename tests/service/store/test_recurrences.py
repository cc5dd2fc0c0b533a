from itertools import count

import pytest

from rootward.model import Snapshot, Truth
from rootward.model.codec import snapshot_to_bytes
from rootward.service.store.incidents import find_incident, save_report, with_seen_before
from rootward.service.store.records import save_truth
from tests.support.reports import blame
from tests.support.webhooks import STARTED, alert, webhook


@pytest.fixture
def add(bench):
    numbers = count()

    def add_incident(report, truth=None):
        name = f"s{next(numbers)}"
        [incident_id] = bench.send(webhook(alert(name), group=name))
        with bench.database.writing() as connection:
            save_report(connection, incident_id, report, snapshot_to_bytes(Snapshot()))
            if truth:
                save_truth(connection, incident_id, truth)
        return incident_id

    return add_incident


def seen_before(bench, incident_id):
    with bench.database.reading() as connection:
        incident = with_seen_before(connection, find_incident(connection, incident_id))
    return [(past.id, past.feedback) for past in incident.seen_before]


@pytest.mark.parametrize("name", ["db", 'd%_/\\"é\n'])
def test_only_the_same_cause_mechanism_and_scope_count(bench, add, name):
    same = blame(name, mechanism="lock")
    match = add(same)
    add(blame(name, mechanism="cpu"))
    add(blame("cart", mechanism="lock"))
    add(blame(name, mechanism="lock", namespace="staging"))
    add(blame(name, mechanism="lock", confidence=0.3))
    add(same.model_copy(update={"scope": {"cluster": "eu"}}))
    this = add(same)
    add(same)
    assert seen_before(bench, this) == [(match, "")]


def test_a_node_is_the_same_whichever_service_it_hurt(bench, add):
    def node(service, name):
        return blame(service, kind="node", slice={"node": name})

    match, _ = add(node("cart", "n1")), add(node("web", "n2"))
    assert seen_before(bench, add(node("web", "n1"))) == [(match, "")]


def test_the_latest_three_come_with_their_feedback(bench, add, monkeypatch):
    truths = [None, Truth(kind="quiet"), Truth(service="dns"), Truth(service="db", fault="vacuum")]
    ids = [add(blame("db"), truth) for truth in truths]
    this = add(blame("db"))
    words = ["Confirmed: vacuum", "It was dns.", "Nothing was wrong."]
    assert seen_before(bench, this) == list(zip(ids[:0:-1], words, strict=True))
    monkeypatch.setattr("rootward.service.store.incidents._MOST_SEARCHED", 1)
    assert len(seen_before(bench, this)) == 1


def test_exporters_get_it_and_the_json_does_not(bench):
    bench.answer = blame("db")
    [first] = bench.send(webhook(alert(end=STARTED + 60)))
    bench.run()
    bench.answer = blame("db", at=STARTED + 86_000)
    [second] = bench.send(webhook(alert(start=STARTED + 86_400)))
    bench.run()
    incident = bench.chat.published[-1][0]
    assert (incident.id, [past.id for past in incident.seen_before]) == (second, [first])
    assert "seen_before" not in incident.model_dump() | bench.incident(second)
