"""Label matchers, several channels, and incoming webhooks."""

import logging
import subprocess
import traceback
from contextlib import suppress

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from rootward.demo.binaries import locate
from rootward_exporters.routing import parse_matchers
from tests.support.exporting import (
    SUMMARY,
    alert,
    blaming,
    blaming_both,
    incident,
    publish,
    refused,
    report,
    shown,
)

LABELS = {
    "team": "db",
    "severity": "page",
    "host": "a.b",
    "note": "x, y",
    "city": "Köln",
    "odd": "[&<",
}
MATCHERS = {
    'team="db"': True,
    "team = db ": True,
    'team="d"': False,
    'team!="db"': False,
    'team=~"d"': False,
    'team=~"d|db"': True,
    'team!~"web|cart"': True,
    'owner=""': True,
    'owner=~".+"': False,
    'host="a.b"': True,
    'team="d."': False,
    r'host=~"a\\.b"': True,
    r'host=~"\w\.b"': True,
    'team=~"[[:alpha:]]+"': True,
    'team=~"[[:^alpha:]]+"': False,
    'city=~"[[:alpha:]]+"': False,
    r'city=~"\\p{L}+"': True,
    r'city=~"\\w+"': False,
    r'city=~"K\\Wln"': True,
    r'city=~"K\\b.*"': True,
    r'host=~"[\\w.]+"': True,
    r'note=~"[^\\s]+"': False,
    'city=~"(?i)KÖLN"': True,
    r'odd=~"[[][a&&b]\\<"': True,
    'note="x, y"': True,
    '{team="db", severity=~"page|ticket",}': True,
    "team=db,severity=ticket": False,
}


def channels(slack):
    return [message["channel"] for message in slack.messages]


@pytest.mark.parametrize(("text", "expected"), MATCHERS.items())
def test_a_matcher(text, expected):
    assert all(matcher.matches(LABELS) for matcher in parse_matchers(text)) is expected


def test_alertmanager_reads_the_matchers_alike(tmp_path):
    names = {f"r{number}": text for number, text in enumerate(MATCHERS)}
    routes = [{"receiver": n, "matchers": [text], "continue": True} for n, text in names.items()]
    config = {
        "route": {"receiver": "r0", "routes": routes},
        "receivers": [{"name": name} for name in names],
    }
    (file := tmp_path / "alertmanager.yml").write_text(yaml.safe_dump(config))
    labels = [f'{key}="{value}"' for key, value in LABELS.items()]
    command = [locate("amtool"), "config", "routes", "test", f"--config.file={file}", *labels]
    # Newer releases print their warnings first.
    taken = subprocess.check_output(command, text=True).splitlines()[-1].split(",")
    assert {text: name in taken for name, text in names.items()} == MATCHERS


@pytest.mark.parametrize(
    "text", ["team", "=db", "team==db", 'team="db', "team='db'", 'a=~"("', 'a=~"(?!b)"']
)
def test_a_bad_matcher_is_refused(text):
    with pytest.raises(ValueError, match=r"not a|write"):
        parse_matchers(text)


@given(st.text(st.sampled_from('a=~!"\\{},( *')))
def test_any_text_gives_matchers_or_a_clear_error(text):
    with suppress(ValueError):
        assert all(matcher.name in text for matcher in parse_matchers(text) if "\\" not in text)


@pytest.mark.parametrize(
    ("teams", "expected"),
    [(["db"], ["db"]), (["web"], ["rest"]), (["web", "db", "db2", "x"], ["rest", "db"])],
)
def test_each_alert_takes_its_first_route(slack, to_slack, teams, expected):
    ids = {"rest": slack.channel, "db": slack.add_channel("db"), "late": slack.add_channel("late")}
    routes = [
        {"matchers": ['team=~"db.*"', 'alertname="SlowFrontend"'], "channel": ids["db"]},
        {"matchers": 'team="db"', "channel": ids["late"]},
    ]
    alerts = [alert(fingerprint=str(number), team=team) for number, team in enumerate(teams)]
    publish(to_slack(routes=routes), incident(alerts=alerts), report())
    assert channels(slack) == [ids[name] for name in expected]


def test_without_a_default_only_routed_alerts_are_posted(slack, to_slack):
    exporter = to_slack(channel=None, routes=[{"matchers": "team=db", "channel": slack.channel}])
    for team in ("web", "db"):
        publish(exporter, incident(id=team, alerts=[alert(team=team)]), report())
    assert len(slack.messages) == 1


@pytest.mark.parametrize("resolved", [False, True])
def test_a_message_stays_the_only_one_after_its_channel_was_changed(slack, to_slack, resolved):
    receipt = publish(to_slack(), incident(), report())
    moved = to_slack(channel=slack.add_channel("new"))
    publish(moved, incident(resolved=resolved), report(summary="Later."), receipt)
    assert channels(slack) == [slack.channel]
    assert "Later." in slack.messages[0]["text"]


def test_a_name_that_was_changed_to_its_id_doubles_nothing(slack, to_slack):
    slack.scopes = {"chat:write"}
    receipt = publish(to_slack(channel="#incidents"), incident(), report())
    publish(to_slack(), incident(resolved=True), report(), receipt)
    assert [message["text"][0] for message in slack.messages] == ["✅"]


def test_a_team_that_joins_after_a_change_still_gets_its_message(slack, to_slack):
    receipt, db = publish(to_slack(), incident(), report()), slack.add_channel("db")
    routes = [{"matchers": "team=db", "channel": db}]
    moved = to_slack(channel=slack.add_channel("new"), routes=routes)
    publish(moved, incident(alerts=[alert(), alert(fingerprint="1", team="db")]), report(), receipt)
    assert channels(slack) == [slack.channel, db]


def test_the_new_channel_takes_over_from_one_that_is_gone(slack, to_slack):
    receipt, new = publish(to_slack(), incident(), report()), slack.add_channel("new")
    slack.refuse("is_archived", times=1)
    receipt = publish(to_slack(channel=new), incident(resolved=True), report(), receipt)
    assert (channels(slack), list(receipt)) == ([slack.channel, new], [new])


def test_a_channel_that_fails_neither_blocks_nor_doubles_another(slack, to_slack):
    routes = [{"matchers": "team=db", "webhook_url": slack.webhook_url()}]
    exporter = to_slack(channel="#later", routes=routes)
    storm = incident(alerts=[alert(), alert(fingerprint="1", team="db")])
    error = refused(exporter, storm, report())
    assert "channel_not_found" in str(error)
    assert channels(slack) == [slack.channel]
    later = slack.add_channel("later")
    publish(exporter, storm, report(), error.receipt)
    assert channels(slack) == [slack.channel, later]


@pytest.fixture
def incoming(slack, to_slack):
    return to_slack(token=None, channel=None, webhook_url=slack.webhook_url())


def test_a_route_reads_its_regex_as_alertmanager_does(slack, to_slack):
    plain, other = slack.add_channel("plain"), slack.add_channel("other")
    routes = [
        {"matchers": 'team=~"[[:alpha:]]+"', "channel": plain},
        {"matchers": r'team=~"\p{L}+"', "channel": other},
    ]
    exporter = to_slack(routes=routes)
    for number, team in enumerate(["db", "büro", "a:]"]):
        publish(exporter, incident(id=f"i{number}", alerts=[alert(team=team)]), report())
    assert channels(slack) == [plain, other, slack.channel]


def test_an_incoming_webhook_gets_one_message_and_no_edit(slack, incoming, caplog):
    caplog.set_level(logging.DEBUG)
    receipt = publish(incoming, incident(), report())
    publish(incoming, incident(resolved=True), report(summary="Later."), receipt)
    publish(incoming, incident(id="b2", merged_into="a1"), report())
    assert [message["text"] for message in slack.reports] == [f"🎯 {SUMMARY}"]
    assert len(slack.requests) == 1
    assert slack.token not in f"{receipt} {caplog.text}"


@pytest.mark.parametrize(
    ("states", "later"),
    [
        ([blaming("db", "unclear"), blaming("db")], ["A new diagnosis: db is slow."]),
        ([report("no_data"), blaming("db")], ["A new diagnosis: db is slow."]),
        ([blaming("cart"), blaming("db")], ["now db in shop, no longer cart in shop."]),
        ([blaming("cart"), blaming("db", "unclear")], ["now db in shop, no longer cart in shop."]),
        ([blaming("cart"), blaming_both("cart", "db")], ["also db in shop."]),
        ([blaming_both("cart", "db"), blaming_both("db", "cart")], []),
        ([blaming("cart", "unclear"), blaming("db", "unclear")], []),
        ([blaming("db"), report("no_data"), blaming("db", "unclear"), blaming("db")], []),
    ],
)
def test_an_incoming_webhook_hears_of_a_revised_answer_once(slack, incoming, states, later):
    receipt = None
    for state in (*states, states[-1]):
        receipt = publish(incoming, incident(), state, receipt)
    for message, words in zip(slack.messages[1:], later, strict=True):
        assert words in message["text"]
        assert words in shown(message)
        assert "Incident a1" in shown(message)


def test_an_incoming_webhook_is_retried_unless_it_says_ok(slack, incoming):
    slack.fail(429, retry_after=1, times=1)
    assert refused(incoming, incident(), report()).retry_after == 1
    slack.answer_with("<html>Sign in</html>", times=1)
    error = refused(incoming, incident(), report())
    assert error.retryable
    publish(incoming, incident(), report(), error.receipt)
    assert len(slack.messages) == 1


def test_a_revoked_incoming_webhook_is_permanent_and_stays_secret(slack, to_slack):
    error = refused(
        to_slack(channel=None, webhook_url=f"{slack.webhook_url()}x"), incident(), report()
    )
    assert not error.retryable
    assert "no_service" in str(error)
    assert slack.token not in "".join(traceback.format_exception(error))
