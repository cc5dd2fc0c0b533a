from lab.live.outcomes import FinalMessage, describe, judge
from lab.truth import Culprit, Injection
from tests.support.webhooks import stamp


def injection(fault, target, start):
    culprit = Culprit(names=(target,), component="service", mechanisms=("down",))
    return Injection(fault=fault, target=target, start=start, end=start + 35, culprits=(culprit,))


FAULTS = [injection("table-lock", "db", 100), injection("app-killed", "catalog", 170)]


def message(service, onset, *starts, verdict="cause", merged_into=None):
    suspect = {"kind": "service", "service": service, "slice": {}, "onset": stamp(onset)}
    incident = {
        "alerts": [{"starts_at": stamp(start)} for start in starts],
        "merged_into": merged_into,
        "report": {"verdict": verdict, "suspects": [suspect]},
    }
    return FinalMessage(service, incident)


def endings(*messages):
    return [[ending for ending, _ in result.messages] for result in judge(FAULTS, messages)]


def test_a_message_that_two_outages_share_is_stale_for_one():
    assert endings(message("db", 102, 110, 180)) == [["right"], ["stale"]]
    assert endings(message("catalog", 172, 110, 180)) == [["stale"], ["right"]]


def test_each_message_of_an_outage_counts():
    messages = [
        message("catalog", 172, 180, 184),
        message("web", 172, 182),
        message("web", 172, 183, verdict="unclear"),
        message("web", 172, 184, merged_into="a1"),
    ]
    assert endings(*messages) == [[], ["right", "wrong", "unsure", "link"]]
    assert "With one message: 0 of 2 outages." in describe(judge(FAULTS, messages))
