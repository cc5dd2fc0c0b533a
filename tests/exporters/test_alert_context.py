"""What messages and annotations carry beside the diagnosis."""

import numpy as np
import pytest

from rootward.model import Evidence, Snapshot
from rootward.model.alert import PastIncident
from tests.support.exporting import (
    FIRED,
    ONSET,
    RESOLVED,
    VERDICTS,
    alert,
    incident,
    publish,
    report,
    shown,
    suspect,
)

NOTE = "It left its cluster daily-3: 41 other KPIs share its daily shape; only this one moved."


@pytest.mark.parametrize("verdict", VERDICTS)
def test_the_alerts_own_words_reach_slack(slack, to_slack, verdict):
    annotations = {"summary": "The disk is <90%> full.", "runbook_url": "https://w.example/a b"}
    full = alert("DiskFull", annotations=annotations, mountpoint="/var", severity="page")
    publish(to_slack(), incident(alerts=[full]), report(verdict))
    line = "*DiskFull* · The disk is &lt;90%&gt; full. · mountpoint=/var"
    assert f"{line} · <https://w.example/a%20b|Runbook>" in shown(slack.messages[0]).splitlines()


def test_a_runbook_that_is_no_web_address_is_left_out(slack, to_slack):
    odd = alert(annotations={"runbook_url": "javascript:alert(1)"})
    publish(to_slack(), incident(alerts=[odd]), report())
    assert "Runbook" not in shown(slack.messages[0])


def test_of_many_alerts_one_that_fires_is_described(slack, to_slack):
    alerts = [
        alert(fingerprint=f"{n:04}", pod=f"web-{n}", end=None if n >= 1990 else RESOLVED)
        for n in range(2000)
    ]
    publish(to_slack(), incident(alerts=alerts), report())
    assert "*SlowFrontend* (one of 2,000) · pod=web-1990" in shown(slack.messages[0])
    assert "10 of 2,000 still firing" in shown(slack.messages[0])


def test_earlier_incidents_are_linked_with_their_feedback(slack, to_slack):
    past = PastIncident(id="b2", opened_at=ONSET, feedback="Confirmed: ask <!here>")
    publish(to_slack(), incident(seen_before=[past]), report())
    line = (
        "14:02 UTC · Confirmed: ask &lt;!here&gt; · <https://rootward.example/incidents/b2|Report>"
    )
    assert f"*Seen before:*\n• {line}" in shown(slack.messages[0])


def test_the_message_says_how_far_its_answer_reaches(slack, to_slack):
    snapshot = Snapshot(FIRED.timestamp() + np.array([0.0, 120]))
    publish(to_slack(), incident(), report(), snapshot=snapshot)
    assert "fired 14:05 UTC · answer as of 14:07 UTC · Incident a1" in shown(slack.messages[0])


def test_a_right_to_left_name_is_closed_before_its_count(slack, to_slack):
    alerts = [alert("زمن الاستجابة", str(n)) for n in range(2)]
    publish(to_slack(), incident(alerts=alerts), report())
    assert "زمن الاستجابة\u200e ×2" in shown(slack.messages[0])


def test_the_fault_and_its_cluster_are_in_both(slack, to_slack, grafana, to_grafana):
    evidence = [Evidence(method="labels", text=f"Reason {n}.") for n in range(12)]
    evidence.append(Evidence(method="rocka", text=NOTE))
    cause = suspect("postgres", component="database", mechanism="slow_queries", evidence=evidence)
    for exporter in (to_slack(), to_grafana()):
        publish(exporter, incident(), report(suspects=[cause]))
    annotation = grafana.annotations[0]["text"]
    assert "component: database · mechanism: slow queries" in annotation
    for text in (shown(slack.messages[0]), annotation):
        assert text.count(NOTE) == 1
        assert "Reason 2. (9 more in the report)" in text
