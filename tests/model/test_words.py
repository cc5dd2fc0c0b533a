from importlib.resources import files
from re import findall

import pytest

from rootward.diagnosis.report.suspects import MECHANISMS
from rootward.model import Report
from rootward.model.report import past_summary
from rootward.model.signals import spoken


def past(summary, verdict="cause"):
    return past_summary(Report(verdict=verdict, summary=summary))


@pytest.mark.parametrize(
    ("signal", "words"),
    [
        ("latency_alerted", "alerted latency"),
        ("errors_alerted", "alerted error rate"),
        ("latency_p95", "p95 latency"),
        ("node_filesystem_avail", "node free disk space"),
        ("queue_messages_ready_alerted", "alerted queue messages ready"),
        ("_", "_"),
    ],
)
def test_a_signal_is_put_into_words(signal, words):
    assert spoken(signal) == words


@pytest.mark.parametrize(
    ("present", "expected"),
    [
        (
            "queue logs of redis is backing up since 14:02 UTC; calls and runs wait on it.",
            "queue logs of redis was backing up from 14:02 UTC; calls and runs waited on it.",
        ),
        (
            "Node n1 is full since 14:02 UTC; it runs a.",
            "Node n1 was full from 14:02 UTC; it ran a.",
        ),
        ("Nothing that is linked stands out.", "Nothing that was linked stood out."),
    ],
)
def test_the_past_tense_changes_verbs_and_no_name(present, expected):
    assert past(present) == expected


def test_an_error_that_may_still_hold_keeps_its_tense():
    assert past("No diagnosis. It is down.", "no_data") == "No diagnosis. It is down."


def test_every_built_in_condition_has_a_past_tense():
    presets = [
        each for each in files("rootward.sources.prometheus.presets").iterdir() if each.is_file()
    ]
    texts = (each.read_text() for each in presets if each.name.endswith(".yaml"))
    conditions = {found for text in texts for found in findall(r"condition: ([^,}\n]+)", text)}
    assert len(conditions) > 10
    conditions |= {text for m in MECHANISMS.values() for text in (m.condition, m.exhausted) if text}
    assert [each for each in conditions if past(f"db {each}.").split()[1] == each.split()[0]] == []
