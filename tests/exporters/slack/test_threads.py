"""Replies to Alertmanager's message, and notes on a new first suspect."""

from datetime import UTC, datetime, timedelta

import pytest

from rootward_exporters.slack import search as _search
from tests.support.exporting import (
    FIRED,
    alert,
    blaming,
    blaming_both,
    incident,
    publish,
    refused,
    report,
)
from tests.support.standins.server import Reply

START = int(FIRED.timestamp())
TITLE = "[FIRING:1] SlowFrontend (shop.example a&amp;b)"
ALERT = alert(fingerprint="0a", host="shop.example", team="a&b")
OURS = incident(alerts=[ALERT])


def alertmanager_says(slack, **attachment):
    return slack.say(attachments=[{"fallback": f"{TITLE} | <http://am.example>"} | attachment])


def notes(slack):
    return [each["text"] for each in slack.messages if each["text"].startswith("🔄")]


@pytest.fixture
def patient(monkeypatch):
    """An incident that has just opened, for whose alert there is all the time in the world."""
    monkeypatch.setattr(_search, "_PARENT_WAIT_SECONDS", 600)
    monkeypatch.setattr(_search, "_POLL_SECONDS", 0)
    return incident(alerts=[ALERT], opened_at=datetime.now(UTC))


@pytest.mark.parametrize(
    ("attachment", "is_ours"),
    [
        ({}, True),
        ({"title": "A title of one's own"}, True),
        ({"fallback": "A fallback of one's own", "title": TITLE}, True),
        ({"fallback": "[FIRING:2] <http://shop.example|shop.example> "}, True),
        ({"fallback": "[FIRING:1] SlowFrontend (cart.example)"}, False),
        ({"fallback": "[FIRING:1] SlowFrontendPage"}, False),
        ({"fallback": "[FIRING:9]  | <http://am.example>"}, False),
        ({"fallback": "[RESOLVED] SlowFrontend"}, False),
        ({"fallback": "", "callback_id": f"rootward ff@1 0a@{START}"}, True),
        ({"callback_id": f"rootward 0a@{START - 3600}"}, False),
        ({"callback_id": "rootward ff@1 more"}, True),
        ({"callback_id": "rootward"}, False),
    ],
)
def test_it_replies_only_to_its_own_alert(slack, to_slack, attachment, is_ours):
    ts = alertmanager_says(slack, **attachment)
    publish(to_slack(), OURS, report())
    assert [each.get("thread_ts") for each in slack.reports] == [ts if is_ours else None]


def test_the_title_of_an_earlier_episode_is_passed_over(slack, to_slack):
    alertmanager_says(slack)
    later = ALERT.model_copy(update={"starts_at": datetime.now(UTC) + timedelta(minutes=1)})
    publish(to_slack(), incident(alerts=[later]), report())
    assert "thread_ts" not in slack.reports[0]


def test_a_mark_beats_a_title(slack, to_slack):
    alertmanager_says(slack)
    marked = alertmanager_says(slack, callback_id=f"rootward 0a@{START}")
    publish(to_slack(), OURS, report())
    assert slack.reports[0]["thread_ts"] == marked


def test_it_waits_for_an_alert_that_lands_after_the_webhook(slack, to_slack, patient):
    def land_late(request):
        if len(slack.requests) == 3:
            alertmanager_says(slack)
        return slack._answer(request)

    slack.inject(land_late)
    publish(to_slack(), patient, report())
    parent, reply = slack.messages
    assert reply["thread_ts"] == parent["ts"]


def test_it_posts_alone_when_no_alert_lands(slack, to_slack, patient, monkeypatch):
    monkeypatch.setattr(_search, "_PARENT_WAIT_SECONDS", 0.2)
    publish(to_slack(), patient, report())
    assert ["thread_ts" in message for message in slack.messages] == [False]


def test_it_does_not_wait_when_throttled_or_unable_to_read(slack, to_slack, patient):
    slack.inject(lambda r: Reply({}, 429) if len(slack.requests) == 2 else slack._answer(r))
    publish(to_slack(), patient, report())
    slack.scopes.remove("channels:history")
    publish(to_slack(), patient.model_copy(update={"id": "b2"}), report())
    assert len(slack.reports) == 2


@pytest.mark.parametrize("broadcast", [False, True])
def test_a_reply_is_found_after_a_crash_though_a_better_parent_came(slack, to_slack, broadcast):
    ts = alertmanager_says(slack)
    receipt = publish(to_slack(reply_broadcast=broadcast), OURS, report())
    alertmanager_says(slack, callback_id=f"rootward 0a@{START}")
    assert publish(to_slack(), OURS, report()) == receipt
    publish(to_slack(), incident(merged_into="b2", alerts=[]), report())
    [reply] = slack.reports
    assert (reply["thread_ts"], "subtype" in reply) == (ts, broadcast)
    assert reply["text"].startswith("🔗")


@pytest.mark.parametrize("has_parent", [False, True])
def test_each_change_of_the_first_suspect_is_said_once(slack, to_slack, has_parent):
    if has_parent:
        alertmanager_says(slack)
    exporter, receipt = to_slack(), None
    for state in map(blaming, ["cart", "cart", "db", "db", "cart"]):
        receipt = publish(exporter, OURS, state, receipt)
    assert notes(slack) == [
        "🔄 The first suspect is now db in shop, no longer cart in shop. db is slow.",
        "🔄 The first suspect is now cart in shop, no longer db in shop. cart is slow.",
    ]
    head, *replies = slack.messages
    assert {reply["thread_ts"] for reply in replies} == {head["ts"]}


@pytest.mark.parametrize(
    ("states", "expected"),
    [
        ([report("no_data"), blaming("db")], ["🔄 A new diagnosis: db is slow."]),
        ([report("normal"), blaming("db", "unclear")], []),
        ([blaming_both("cart", "db"), blaming_both("cart", "db")], []),
        ([blaming("db", "unclear"), blaming("db"), report("no_data"), blaming("db")], []),
    ],
)
def test_only_news_is_said(slack, to_slack, states, expected):
    exporter, receipt = to_slack(), None
    for state in states:
        receipt = publish(exporter, OURS, state, receipt)
    assert notes(slack) == expected


@pytest.mark.parametrize("has_receipt", [True, False])
def test_a_second_cause_is_announced_once(slack, to_slack, has_receipt):
    receipt, both = None, blaming_both("cart", "db")
    for state in (blaming("cart"), both, both, blaming("cart"), both):
        receipt = publish(to_slack(), OURS, state, receipt if has_receipt else None)
    assert notes(slack) == [
        "🔄 There is more than one cause: also db in shop. cart and db are slow."
    ]


@pytest.mark.parametrize("calls_answered", range(3))
@pytest.mark.parametrize("has_receipt", [True, False])
def test_a_crash_at_any_step_leaves_one_note(slack, to_slack, calls_answered, has_receipt):
    receipt = publish(to_slack(), OURS, blaming("cart"))
    slack.lose_replies(after=calls_answered)
    refused(to_slack(), OURS, blaming("db"), receipt)
    slack.recover()
    publish(to_slack(), OURS, blaming("db"), receipt if has_receipt else None)
    assert (len(slack.reports), len(notes(slack))) == (1, 1)


def test_a_throttled_note_holds_up_no_edit(slack, to_slack):
    slack.post_interval = 600
    receipt = publish(to_slack(), OURS, blaming("cart"))
    error = refused(to_slack(), OURS, blaming("db"), receipt)
    assert error.retry_after
    assert [message["text"] for message in slack.messages] == ["🎯 db is slow."]
    slack.post_interval = 0
    publish(to_slack(), OURS, blaming("db"), error.receipt)
    assert len(notes(slack)) == 1


def test_throttled_reading_stops_no_post_and_is_not_repeated(slack, to_slack):
    exporter, slack.read_interval = to_slack(), 600
    for each in "abcd":
        publish(exporter, incident(id=each), report())
    assert len(slack.reports) == 4
    assert sum(request.path.endswith("history") for request in slack.requests) == 2


def test_after_a_lost_answer_it_waits_once_for_throttled_reading(slack, to_slack):
    exporter, slack.read_interval = to_slack(), 600
    slack.lose_replies(after=1)
    refused(exporter, OURS, report())
    slack.recover()
    assert refused(exporter, OURS, report()).retry_after > 500
    assert len(slack.reports) == 1


def test_a_channel_without_threads_gets_the_message_and_the_note(slack, to_slack):
    alertmanager_says(slack)
    exporter, slack.takes_replies = to_slack(), False
    publish(exporter, OURS, blaming("db"), publish(exporter, OURS, blaming("cart")))
    assert (len(slack.reports), len(notes(slack))) == (1, 1)
    assert not any("thread_ts" in message for message in slack.messages)


def test_the_alert_is_found_behind_more_messages_than_are_read(slack, to_slack):
    for _ in range(1001):
        slack.say("chatter")
    ts = alertmanager_says(slack)
    publish(to_slack(), OURS, report())
    assert slack.reports[0]["thread_ts"] == ts
