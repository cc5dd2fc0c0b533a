import json
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from rootward.intake import read_webhook
from rootward.model import Report
from rootward.service.incidents.episodes import (
    FLAP_FOR_SECONDS,
    FLAP_WITHIN_SECONDS,
    JOIN_WITHIN_SECONDS,
)
from rootward.service.incidents.ingest import assign_to_incidents
from tests.support.reports import blame, messages
from tests.support.webhooks import STARTED, alert, stamp, webhook

ENDED = STARTED + 600
UNCLEAR = Report(verdict="unclear", summary="No clear cause.")


def test_a_repeated_delivery_joins_its_incident_and_causes_no_work(bench):
    first = bench.send(webhook())
    bench.run(until=1000)
    assert bench.send(webhook()) == bench.send(webhook(receiver="other", group="other")) == first
    assert bench.waiting == []


def test_deliveries_at_the_same_moment_make_one_incident(bench):
    with ThreadPoolExecutor(8) as pool:
        answers = set(map(tuple, pool.map(bench.send, [webhook()] * 16)))
    assert len(answers) == 1


def test_an_episode_is_the_same_in_any_time_zone(bench):
    utc = alert() | {"startsAt": "2026-01-05T14:02:00.821Z"}
    local = alert() | {"startsAt": "2026-01-05T15:02:00.821456789+01:00"}
    bench.send(webhook(utc))
    [incident_id] = bench.send(webhook(local))
    assert len(bench.incident(incident_id)["alerts"]) == 1


def test_groups_stay_apart_even_when_two_receivers_share_a_key(bench):
    [a] = bench.send(webhook(alert("a")))
    [b] = bench.send(webhook(alert("b"), group="other"))
    [c] = bench.send(webhook(alert("c"), receiver="other"))
    assert len({a, b, c}) == 3
    assert bench.send(webhook(alert("d"))) == [a]


def test_an_incident_resolves_with_its_last_alert(bench):
    [incident_id] = bench.send(webhook(alert("a"), alert("b")))
    bench.send(webhook(alert("a", end=ENDED), alert("b")))
    assert bench.incident(incident_id)["status"] == "firing"
    bench.send(webhook(alert("b", end=ENDED + 5)))
    incident = bench.incident(incident_id)
    assert (incident["status"], incident["resolved_at"]) == ("resolved", stamp(ENDED + 5))


def test_firing_after_resolved_does_not_reopen(bench):
    [incident_id] = bench.send(webhook(alert(end=ENDED)))
    assert bench.send(webhook(alert())) == [incident_id]
    bench.run()
    incident = bench.incident(incident_id)
    assert (incident["status"], incident["report"]["verdict"]) == ("resolved", "cause")


def test_a_flapping_alert_reopens_its_incident_and_a_stale_end_leaves_it_open(bench):
    [incident_id] = bench.send(webhook(alert(end=ENDED)))
    bench.run()
    assert bench.send(webhook(alert(start=ENDED + 60))) == [incident_id]
    assert bench.send(webhook(alert(end=ENDED))) == [incident_id]
    bench.run(until=10)
    assert [(each.status, previous) for each, *_, previous in bench.chat.published] == [
        ("resolved", None),
        ("firing", {"edit": 1}),
    ]
    assert [each.status for each in bench.chat.published[-1][0].alerts] == ["resolved", "firing"]


def test_an_alert_that_returns_much_later_opens_another_incident(bench):
    old = bench.send(webhook(alert(end=ENDED)))
    assert bench.send(webhook(alert(start=ENDED + FLAP_WITHIN_SECONDS + 1))) != old


def test_endless_flapping_gets_a_new_incident_each_day(bench):
    notification = read_webhook(json.dumps(webhook(alert(end=ENDED))).encode())
    with bench.database.writing() as connection:
        [old] = assign_to_incidents(
            connection, notification, time.time() - FLAP_FOR_SECONDS - 1
        ).grown
    assert bench.send(webhook(alert(start=ENDED + 60))) != [old]


def test_an_end_also_ends_an_earlier_episode_whose_end_was_lost(bench):
    [incident_id] = bench.send(webhook(alert()))
    bench.send(webhook(alert(start=STARTED + 60)))
    bench.send(webhook(alert(start=STARTED + 60, end=ENDED)))
    assert bench.incident(incident_id)["status"] == "resolved"


def test_an_old_incident_takes_no_new_alerts(bench):
    notification = read_webhook(json.dumps(webhook(alert("a"))).encode())
    with bench.database.writing() as connection:
        [old] = assign_to_incidents(
            connection, notification, time.time() - JOIN_WITHIN_SECONDS - 1
        ).grown
    [new] = set(bench.send(webhook(alert("a"), alert("b")))) - {old}
    assert [each["labels"]["service"] for each in bench.incident(new)["alerts"]] == ["b"]


def test_a_storm_with_doubles_is_one_incident(bench):
    names = [f"s{number}" for number in range(2000)]
    [incident_id] = bench.send(webhook(*map(alert, names + names[:5])))
    bench.send(webhook(*(alert(name, end=ENDED) for name in names)))
    incident = bench.incident(incident_id)
    assert (len(incident["alerts"]), incident["status"]) == (2000, "resolved")


@pytest.mark.parametrize(
    "labels", [{"alertname": "Watchdog"}, {"alertname": "InfoInhibitor"}, {"severity": "none"}]
)
def test_a_heartbeat_gets_nothing(bench, labels):
    assert bench.send(webhook(alert("beat", **labels))) == []
    assert bench.waiting == []
    [incident_id] = bench.send(webhook(alert("beat", **labels), alert("real")))
    assert len(bench.incident(incident_id)["alerts"]) == 1


def returning(bench, causes, first, second):
    """One alert, which comes back eight minutes after its end."""
    causes["web"] = first
    bench.send(webhook(alert("web")))
    bench.run(until=600)
    bench.send(webhook(alert("web", end=ENDED)))
    bench.run(until=1080)
    causes["web"] = second
    bench.send(webhook(alert("web", start=ENDED + 480)))
    bench.run(until=2000)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(blame("ledger"), blame("index"), id="another cause"),
        pytest.param(blame("ledger"), blame("index", confidence=0.3), id="another lead"),
        pytest.param(blame("ledger"), blame("ledger", mechanism="down"), id="another fault"),
        pytest.param(blame("ledger"), Report(verdict="no_data", summary=""), id="no data"),
        pytest.param(Report(verdict="normal", summary=""), blame("index"), id="now it is real"),
        pytest.param(blame("ledger"), Report(verdict="normal", summary=""), id="now it is not"),
        pytest.param(blame("ledger"), blame("ledger", confidence=0.1), id="a long shot"),
    ],
)
def test_a_returning_alert_does_not_get_the_last_outages_answer(bench, causes, first, second):
    returning(bench, causes, first, second)
    old = bench.chat.published[0][0].id
    states = [(each.id == old, each.status, report) for each, _, report, _ in bench.chat.published]
    assert [status for _, status, _ in messages(bench)] == ["resolved", "firing"]
    # The old message never fires again, even for a moment.
    ended = states.index((True, "resolved", first))
    assert all(s in [(False, "firing", second), (True, "resolved", first)] for s in states[ended:])


@pytest.mark.parametrize("confidence", [0.95, 0.7, 0.3])
def test_a_flap_with_the_same_cause_stays_one_message_with_its_own_verdict(
    bench, causes, confidence
):
    second = blame("ledger", at=ENDED + 400, confidence=confidence)
    returning(bench, causes, blame("ledger"), second)
    assert messages(bench) == [("ledger", "firing", ["web", "web"])]
    assert len({each.id for each, *_ in bench.chat.published}) == 1
    assert bench.chat.published[-1][2] == second


def test_a_group_that_gains_alerts_for_hours_has_a_message_for_each_cause(bench, causes):
    alerts = []
    for number, cause in enumerate(["ledger"] * 4 + ["index"] * 2):
        start = STARTED + 2400 * number
        causes[f"s{number}"] = blame(cause, at=start - 60)
        alerts.append(alert(f"s{number}", start=start))
        bench.send(webhook(*alerts))
        bench.run(until=2400 * (number + 1))
    assert messages(bench) == [
        ("ledger", "firing", ["s0", "s1", "s2", "s3"]),
        ("index", "firing", ["s4", "s5"]),
    ]


@pytest.mark.parametrize("first", [blame("db"), UNCLEAR], ids=["sure", "unclear"])
@pytest.mark.parametrize("delay", [0, 30, 1980])
def test_another_rules_alert_without_a_lead_gets_its_own_message(bench, causes, first, delay):
    causes |= {"a": first, "b": UNCLEAR}
    bench.send(webhook(alert("a")))
    bench.run(until=delay)
    bench.send(webhook(alert("a"), alert("b", start=STARTED + delay, alertname="BackupFailed")))
    bench.run(until=3000)
    assert [alerts for *_, alerts in messages(bench)] == [["a"], ["b"]]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        pytest.param(UNCLEAR, UNCLEAR, 1, id="nothing to say twice"),
        pytest.param(blame("db"), UNCLEAR, 2, id="no lead"),
        pytest.param(
            blame("db", confidence=0.1), blame("cache", confidence=0.1), 2, id="elsewhere"
        ),
    ],
)
def test_a_later_alert_of_one_rule_without_a_lead(bench, causes, first, second, count):
    causes |= {"a": first, "b": second}
    bench.send(webhook(alert("a")))
    bench.run(until=300)
    bench.send(webhook(alert("a"), alert("b", start=STARTED + 300)))
    bench.run(until=1000)
    assert len(messages(bench)) == count
