import json
from datetime import UTC, datetime

import pytest

from rootward.config.loading import load_settings
from rootward.service.publishing import load_exporters
from rootward_exporters.delivery import PostponedError
from rootward_exporters.destinations import check_destinations
from tests.support.exporting import (
    RESOLVED,
    SUMMARY,
    VERDICTS,
    alert,
    blaming,
    context,
    destination,
    filled_with,
    incident,
    publish,
    refused,
    report,
    sections,
)


@pytest.fixture
def to_pagerduty(pagerduty):
    return lambda **changes: destination("pagerduty", pagerduty.settings | changes, context())


def as_text(*alerts):
    """As Alertmanager's and Grafana's default templates list them."""
    pairs = ("".join(f" - {k} = {v}\n" for k, v in labels.items()) for labels in alerts)
    return "".join(f"Labels:\n{each}Annotations:\n - summary = Slow\nSource: \n" for each in pairs)


def as_objects(*alerts):
    return [{"status": "firing", "labels": labels} for labels in alerts]


def page_for(pagerduty, *alerts):
    return pagerduty.trigger({"firing": as_text(*(each.labels for each in alerts or [alert()]))})


@pytest.mark.parametrize("form", [as_text, as_objects, lambda *a: json.dumps(as_objects(*a))])
def test_only_the_open_page_with_all_the_same_labels_gets_the_note(pagerduty, to_pagerduty, form):
    labels = {"alertname": "Slow", "env": "prod", "rule": "a = b\nc", "url": "https://u:pw@h/"}
    near = [labels | {"env": "prod2"}, labels | {"pod": "1"}, {"alertname": "Slow"}]
    earlier = pagerduty.trigger({"firing": form(labels)})
    pagerduty.incidents[earlier]["status"] = "resolved"
    right = pagerduty.trigger({"firing": form(near[0], labels | {"zone": "[no value]"})})
    pagerduty.incidents[right]["status"] = "acknowledged"
    for details in [
        {"firing": form(*near)},
        None,
        "an email",
        {"firing": "[x"},
        {"firing": 1},
    ] * 25:
        pagerduty.trigger(details)
    publish(to_pagerduty(), incident(alerts=[alert(**labels)]), report())
    assert [page for page in pagerduty.incidents if pagerduty.notes(page)] == [right]
    assert SUMMARY in pagerduty.notes(right)[0]
    assert "Full report: https://rootward.example/incidents/a1" in pagerduty.notes(right)[0]
    writes = [request.path for request in pagerduty.requests if request.method != "GET"]
    assert writes == [f"/incidents/{right}/notes"]


def test_the_note_is_edited_to_the_end_and_a_responders_copy_is_not(pagerduty, to_pagerduty):
    page, exporter = page_for(pagerduty), to_pagerduty()
    receipt = publish(exporter, incident(), blaming("cart", "unclear"))
    copy = pagerduty.add_note(page, f"I doubt this: {pagerduty.notes(page)[0]}")["content"]
    receipt = publish(exporter, incident(), blaming("db"), receipt)
    assert pagerduty.notes(page)[0].startswith("db is slow.")
    pagerduty.incidents[page]["status"] = "resolved"
    next_episode = page_for(pagerduty)
    ended = incident(resolved=True, alerts=[alert(end=RESOLVED)])
    receipt = publish(to_pagerduty(), ended, blaming("db"), receipt)
    assert [note[:21] for note in pagerduty.notes(page)] == ["Resolved at 14:17 UTC", copy[:21]]
    assert pagerduty.notes(next_episode) == []
    pagerduty.requests.clear()
    publish(exporter, ended, blaming("db"), receipt)
    assert pagerduty.requests == []


def test_a_lost_answer_or_receipt_doubles_nothing(pagerduty, to_pagerduty):
    page = page_for(pagerduty)
    pagerduty.lose_replies(after=2, times=3)
    error = refused(to_pagerduty(), incident(), report())
    assert (error.retryable, len(pagerduty.notes(page))) == (True, 1)
    publish(to_pagerduty(), incident(), report(), error.receipt)
    publish(to_pagerduty(), incident(), blaming("db"), None)
    assert [note[:11] for note in pagerduty.notes(page)] == ["db is slow."]


def test_a_page_is_awaited_for_a_while_and_none_is_made(pagerduty, to_pagerduty):
    young = incident(opened_at=datetime.now(UTC))
    assert isinstance(refused(to_pagerduty(), young, report()), PostponedError)
    assert publish(to_pagerduty(), incident(), report()) == pagerduty.incidents == {}
    ahead = alert().model_copy(update={"starts_at": datetime(2999, 1, 1, tzinfo=UTC)})
    assert publish(to_pagerduty(), incident(alerts=[ahead]), report()) == {}
    page = page_for(pagerduty)
    publish(to_pagerduty(), young, report())
    assert len(pagerduty.notes(page)) == 1


def test_a_page_has_the_answer_of_the_incident_that_its_alert_is_in(pagerduty, to_pagerduty):
    first, second, exporter = alert(), alert("Errors", "1"), to_pagerduty()
    one, two = page_for(pagerduty, first), page_for(pagerduty, second)
    own = publish(exporter, incident(id="b", alerts=[second]), blaming("cart"))
    own = publish(exporter, incident(id="b", alerts=[], merged_into="a1"), blaming("cart"), own)
    root = publish(exporter, incident(alerts=[first, second]), blaming("db"))
    assert [note[:10] for note in pagerduty.notes(two)] == ["Merged int", "db is slow"]
    publish(exporter, incident(alerts=[first]), blaming("db"), root)
    publish(exporter, incident(id="b", alerts=[second]), blaming("cart"), own)
    assert [note[:10] for note in pagerduty.notes(two)] == ["cart is sl", "Withdrawn:"]
    assert [note[:10] for note in pagerduty.notes(one)] == ["db is slow"]


def test_a_deleted_note_returns_and_a_deleted_page_is_no_failure(pagerduty, to_pagerduty):
    page = page_for(pagerduty)
    receipt = publish(to_pagerduty(), incident(), report())
    pagerduty.incidents[page]["notes"].clear()
    receipt = publish(to_pagerduty(), incident(), blaming("db"), receipt)
    assert len(pagerduty.notes(page)) == 1
    pagerduty.incidents.clear()
    publish(to_pagerduty(), incident(), blaming("cart"), receipt)


def test_a_storm_shares_one_listing_and_one_pause(pagerduty, to_pagerduty, monkeypatch):
    monkeypatch.setattr("rootward_exporters.pagerduty.api._LISTING_SECONDS", 600)
    exporter = to_pagerduty()
    for number in range(50):
        publish(exporter, incident(id=f"g{number}"), report("normal"))
    assert len(pagerduty.requests) == 1
    exporter = to_pagerduty()
    pagerduty.fail(429)
    assert all(refused(exporter, incident(), report()).retry_after > 1 for _ in range(5))
    assert len(pagerduty.requests) == 2


@pytest.mark.parametrize("verdict", VERDICTS)
def test_text_stays_text(pagerduty, to_pagerduty, verdict):
    state, answer = filled_with("<!channel> @here [a](b) & 'c' " * 50, verdict, count=10)
    page = page_for(pagerduty, *state.alerts)
    publish(to_pagerduty(), state, answer)
    [note] = pagerduty.notes(page)
    assert "& 'c'" in note
    assert not any(live in note for live in ("<!channel", "@here", "](b)"))


def test_what_only_a_person_can_mend_is_said(pagerduty, to_pagerduty):
    page_for(pagerduty)
    for changes, advice in [
        ({"token": "routing"}, "not to a routing key"),
        ({"from": "gone@example.com"}, "Requester User Not Found"),
        ({}, "not read-only"),
    ]:
        pagerduty.is_read_only = not changes
        error = refused(to_pagerduty(**changes), incident(), report())
        assert (advice in str(error), error.retryable) == (True, False)
    pagerduty.answer_with({"incidents": ["a login page"]})
    assert refused(to_pagerduty(), incident(), report()).retryable


def test_doctor_checks_the_key_the_user_and_the_details(pagerduty):
    def statuses(**changes):
        found = check_destinations(sections(pagerduty=pagerduty.settings | changes), context())
        return [check.status for check in found]

    assert statuses() == ["ok"]
    assert statuses(token="wrong") == statuses(**{"from": "ward@example.com"}) == ["problem"]
    pagerduty.trigger({"firing": "my own template"})
    assert statuses() == ["warning", "ok"]
    assert {request.method for request in pagerduty.requests} == {"GET"}


def test_variables_set_it_up(pagerduty, monkeypatch):
    for key, value in pagerduty.settings.items():
        monkeypatch.setenv(f"ROOTWARD_PAGERDUTY__{key.upper()}", value)
    page = page_for(pagerduty)
    publish(
        load_exporters(load_settings(needs_prometheus=False))["pagerduty"], incident(), report()
    )
    assert len(pagerduty.notes(page)) == 1
