import re
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.model import DeliveryError, Evidence
from tests.support.exporting import (
    AWKWARD,
    FIRED,
    ONSET,
    RESOLVED,
    SUMMARY,
    VERDICTS,
    alert,
    filled_with,
    incident,
    publish,
    report,
    shown,
    suspect,
)

REPORT_LINK = "<https://rootward.example/incidents/a1|Full report>"


def text_objects(message):
    return [block.get("text") or block["elements"][0] for block in message["blocks"]]


def test_the_message_as_it_is_read(slack, to_slack):
    change = "payments was rolled out 2 min before the onset."
    evidence = [*suspect().evidence, Evidence(method="changes", text=change)]
    suspects = [suspect(slice={"version": "v2"}, change=change, evidence=evidence)]
    suspects += [
        suspect(name, signal="latency", confidence=0.3) for name in ("ledger", "cart", "fourth")
    ]
    publish(to_slack(), incident(), report(suspects=suspects, gaps=["No memory metrics for cart."]))
    [message] = slack.messages
    assert message["text"] == f"🎯 {SUMMARY}"
    assert shown(message).splitlines() == [
        f"*🎯 {SUMMARY}*",
        "",
        "Cause: *payments in shop* · CPU · since 14:02 UTC",
        "• None of its dependencies is anomalous.",
        "",
        f"*Recent change:* {change}",
        "*Where:* version=v2",
        "*Path to the alert:* payments → checkout → frontend",
        "*KPI cluster:* daily-3",
        "",
        "Other suspects:",
        "• *ledger in shop* · latency · since 14:02 UTC",
        "• *cart in shop* · latency · since 14:02 UTC",
        "… and 1 more in the report.",
        "",
        REPORT_LINK,
        "",
        "SlowFrontend · fired 14:05 UTC · Incident a1",
        "Gaps: No memory metrics for cart.",
    ]


@pytest.mark.parametrize(
    ("kind", "expected"), [("node", "*node n7* ·"), ("traffic", "*traffic into payments")]
)
def test_a_cause_that_is_no_service_is_called_what_it_is(slack, to_slack, kind, expected):
    publish(to_slack(), incident(), report(suspects=[suspect(kind=kind, slice={"node": "n7"})]))
    assert f"Cause: {expected}" in shown(slack.messages[0])


def test_a_second_cause_is_no_mere_suspect(slack, to_slack):
    suspects = [suspect(), suspect("ledger", confidence=0.7), suspect("cart", confidence=0.3)]
    publish(to_slack(), incident(), report(suspects=suspects))
    causes, others = shown(slack.messages[0]).split("Other suspects:")
    assert "Also a cause: *ledger in shop*" in causes
    assert ("cart" in others, "ledger" in others) == (True, False)


def test_the_verdicts_differ_from_the_first_character(slack, to_slack):
    for verdict in VERDICTS:
        publish(to_slack(), incident(id=verdict), report(verdict))
    assert len({message["text"][0] for message in slack.messages}) == 4
    assert ["Cause:" in shown(message) for message in slack.messages] == [True] + [False] * 3


def test_resolving_marks_the_message_and_keeps_the_diagnosis(slack, to_slack):
    exporter = to_slack()
    past = "payments was short of CPU from 14:02 UTC; checkout and frontend waited on it."
    found = report(past_summary=past)
    publish(exporter, incident(resolved=True), found, publish(exporter, incident(), found))
    [message] = slack.messages
    assert message["text"] == f"✅ Resolved after 12 min: {past}"
    assert "payments → checkout → frontend" in shown(message)


def test_a_long_shot_is_not_named_unless_it_is_first(slack, to_slack):
    suspects = [suspect(name, confidence=0.01) for name in ("ledger", "cart")]
    publish(to_slack(), incident(), report("unclear", suspects=suspects))
    assert ["ledger" in shown(slack.messages[0]), "cart" in shown(slack.messages[0])] == [
        True,
        False,
    ]


def test_the_grafana_link_spans_the_incident_on_the_alerts_panel(slack, to_slack):
    def link():
        return re.search(r"<(\S*)\|Open in Grafana>", shown(slack.messages[0]))[1]

    exporter = to_slack(grafana_url="https://g.example/sub/")
    start, end = int(ONSET.timestamp() - 1800) * 1000, int(RESOLVED.timestamp() + 900) * 1000
    receipt = publish(exporter, incident(), report())
    assert link() == f"https://g.example/sub/d/rootward-incidents?from={start}&amp;to=now"
    named = alert(annotations={"dashboard_url": "https://x.example/d/shop/a?viewPanel=4&var-ns=|>"})
    publish(exporter, incident(resolved=True, alerts=[named]), report(), receipt)
    query = [f"from={start}", f"to={end}", "viewPanel=4", "var-ns=%7C%3E"]
    assert link() == "https://g.example/sub/d/shop?" + "&amp;".join(query)


def test_a_reopened_incident_says_so_and_counts_its_alert_once(slack, to_slack):
    exporter, first = to_slack(), alert(end=RESOLVED)
    receipt = publish(exporter, incident(resolved=True, alerts=[first]), report())
    again = alert(start=RESOLVED + timedelta(minutes=2))
    publish(exporter, incident(alerts=[again, first]), report(), receipt)
    [message] = slack.messages
    assert message["text"] == f"🎯 Firing again: {SUMMARY}"
    assert "SlowFrontend · fired 14:05 UTC · again 14:19 UTC" in shown(message)


def test_an_alert_that_joins_a_firing_one_is_no_reopening(slack, to_slack):
    late = alert(fingerprint="2", start=RESOLVED + timedelta(minutes=2))
    steady = alert(fingerprint="1", start=FIRED + timedelta(minutes=1))
    publish(to_slack(), incident(alerts=[alert(end=RESOLVED), steady, late]), report())
    assert "again" not in shown(slack.messages[0])


def test_a_storm_is_one_short_message(slack, to_slack):
    alerts = [alert(f"Alert{number % 40}", f"{number:04}") for number in range(2000)]
    publish(to_slack(), incident(alerts=alerts), report())
    [message] = slack.messages
    assert "Alert0 ×50, Alert1 ×50, Alert2 ×50 and 1,850 more" in shown(message)
    assert len(shown(message)) < 600


@pytest.mark.parametrize("verdict", VERDICTS)
def test_very_long_names_fit_and_no_entity_is_cut(slack, to_slack, verdict):
    publish(to_slack(), *filled_with("&" * 5000, verdict, count=30))
    assert "&" not in shown(slack.messages[0]).replace("&amp;", "")


@pytest.mark.parametrize("verdict", VERDICTS)
def test_mentions_links_and_emphasis_stay_text(slack, to_slack, verdict):
    text = "it's <!channel> <https://x.example|here> *loud*\n\n```"
    publish(to_slack(), *filled_with(text, verdict))
    [message] = slack.messages
    assert re.findall("<.*?>", message["text"] + shown(message)) == [REPORT_LINK]
    assert "it's &lt;!channel&gt;" in message["text"]
    assert not re.search(r"\*loud|`", shown(message))
    assert all(each["verbatim"] for each in text_objects(message))


def test_any_text_is_accepted(slack, to_slack):
    exporter = to_slack()

    @given(st.text(st.sampled_from(AWKWARD)), st.sampled_from(VERDICTS))
    def check(text, verdict):
        slack.clear()
        publish(exporter, *filled_with(text, verdict))
        assert re.findall("<.*?>", shown(slack.messages[0])) == [REPORT_LINK]

    check()


def test_without_the_history_scope_it_posts_and_warns_once(slack, to_slack, caplog):
    slack.scopes = {"chat:write"}
    exporter = to_slack()
    for each in "ab":
        publish(exporter, incident(id=each), report())
    assert len(slack.messages) == 2
    assert caplog.text.count("channels:history") == 1


def test_a_channel_given_by_name_is_edited_by_its_id(slack, to_slack):
    receipt = publish(to_slack(channel="#incidents"), incident(), report())
    publish(to_slack(channel="#incidents"), incident(resolved=True), report(), receipt)
    assert [message["text"][0] for message in slack.messages] == ["✅"]


def test_an_earlier_message_is_found_beyond_the_first_page(slack, to_slack):
    receipt = publish(to_slack(), incident(), report())
    for _ in range(250):
        slack.say("chatter")
    assert publish(to_slack(), incident(), report()) == receipt


@pytest.mark.parametrize(
    ("code", "retryable"),
    [("channel_not_found", False), ("not_in_channel", False), ("internal_error", True)],
)
def test_a_refusal_is_named_and_judged(slack, to_slack, code, retryable):
    slack.refuse(code)
    with pytest.raises(DeliveryError, match=code) as caught:
        publish(to_slack(), incident(), report())
    assert caught.value.retryable is retryable
