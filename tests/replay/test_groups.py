from datetime import UTC, datetime

import pytest

from rootward.model import Alert, Truth
from rootward.replay import (
    AlertGroup,
    ReplayResult,
    StoredFeedback,
    group_alerts,
    merge_results,
    nearest,
    summarise,
)
from tests.support.exporting import report, suspect


def episode(start, end, name="Slow", **labels):
    """From one minute to another."""
    labels = {"alertname": name, **labels}
    return Alert(
        fingerprint=str(labels),
        status="resolved" if end else "firing",
        labels=labels,
        starts_at=datetime.fromtimestamp(60 * start, UTC),
        ends_at=end and datetime.fromtimestamp(60 * end, UTC),
    )


@pytest.mark.parametrize(
    ("episodes", "sizes"),
    [
        pytest.param([episode(n / 100, 20, pod=str(n)) for n in range(1000)], [1000], id="storm"),
        pytest.param([episode(4 * n, 4 * n + 1) for n in range(100)], [100], id="flapping"),
        pytest.param([episode(0, 10), episode(26, 30)], [1, 1], id="again"),
        pytest.param([episode(0, 10), episode(1, 10, "Down")], [1, 1], id="another rule"),
        pytest.param(
            [episode(0, None), episode(50, 55, pod="a"), episode(120, 125, pod="b")],
            [1, 1, 1],
            id="beside one that never ends",
        ),
        pytest.param([episode(0, None, "Watchdog")], [], id="heartbeat"),
    ],
)
def test_episodes_that_share_a_message(episodes, sizes):
    groups = group_alerts(episodes, ["alertname"])

    merged = merge_results([ReplayResult(group, report("normal")) for group in groups])

    assert [len(result.group.alerts) for result in merged] == sizes


def test_an_alert_that_returns_with_another_cause_is_another_incident():
    groups = group_alerts([episode(0, 5), episode(10, 15), episode(20, 25)], ["alertname"])
    reports = [report(suspects=[suspect(name)]) for name in ("ledger", "ledger", "index")]

    merged = merge_results(list(map(ReplayResult, groups, reports)))

    found = [(each.report.suspects[0].service, len(each.group.alerts)) for each in merged]
    assert found == [("ledger", 2), ("index", 1)]


def test_rules_are_diagnosed_apart_and_merge_by_their_cause_as_in_the_service():
    groups = group_alerts([episode(0, 9), episode(0, 9, "Backup"), episode(2, 9, "Errors")], [])
    reports = {"Backup": report("normal")}
    results = [ReplayResult(each, reports.get(each.alerts[0].name, report())) for each in groups]

    names = [[alert.name for alert in each.group.alerts] for each in merge_results(results)]

    assert sorted(names) == [["Backup"], ["Slow", "Errors"]]


@pytest.mark.parametrize(("minute", "start"), [(59, 0), (70, 0), (95, 100), (900, 100)])
def test_the_incident_that_a_time_means(minute, start):
    groups = group_alerts([episode(0, 60), episode(100, 110)], ["alertname"])

    assert nearest(groups, 60 * minute).start == 60 * start


def test_an_alerts_name_cannot_lead_out_of_the_folder():
    name = AlertGroup.of([episode(1, 2, "../a b")]).folder_name

    assert name.startswith("19700101T000100Z-___a_b-")


def test_a_mark_belongs_to_the_same_alert_at_the_same_time():
    truth = Truth(service="db")
    feedback = StoredFeedback([(episode(10, 20, pod="a", region="eu"), truth)])

    assert feedback.of(AlertGroup.of([episode(10.5, 20, pod="a")])) == truth
    assert feedback.of(AlertGroup.of([episode(10.5, 20, pod="b")])) is None
    assert feedback.of(AlertGroup.of([episode(30, 40, pod="a")])) is None


def test_accuracy_counts_only_what_was_marked():
    answer = report(suspects=[suspect("payments"), suspect("db", confidence=0.3)])
    labelled = [
        (answer, Truth(service="payments")),
        (answer, Truth(service="db")),
        (report("normal"), Truth(service="db")),
        (answer, Truth(kind="quiet")),
        (report("unclear"), Truth(kind="quiet")),
        (answer, Truth()),
        (answer, None),
    ]

    summary = summarise([ReplayResult(AlertGroup.of([episode(0, 1)]), *pair) for pair in labelled])

    assert summary.causes == {"shop/payments": 5}
    assert vars(summary.accuracy) == {
        "faults": 3,
        "first": 1,
        "top_three": 2,
        "quiet": 2,
        "stayed_quiet": 1,
        "claims": 3,
        "right_claims": 1,
    }
