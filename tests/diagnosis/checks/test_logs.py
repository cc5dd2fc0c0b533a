import json
from dataclasses import replace

import pytest

from rootward.cases import read_case
from rootward.diagnosis import diagnose
from rootward.model import Service, Symptom
from tests.support.logs import BEGAN, CRASH, FIRST, TIMEOUT, ShopLogs
from tests.support.scene import Scene, causes, evidence

QUOTED = "Charge failed: KeyError: <…> for <…>"


def report(logs, scene=None, **fields):
    return (scene or Scene()).report(logs=logs.logs(), **fields)


def test_a_new_error_brings_in_a_suspect_when_no_series_moved():
    found = report(ShopLogs().add("payments", CRASH))

    first = found.suspects[0]
    assert (found.verdict, first.service, first.mechanism) == (
        "unclear",
        "payments",
        "logged_errors",
    )
    assert found.summary.endswith("payments logs an unusual error since 14:02 UTC.")
    assert [quote.text for quote in first.logs] == [QUOTED]
    assert "payments logs a new error since 14:02 UTC" in evidence(found)
    assert found.path == ("payments", "checkout", "web")


def test_an_error_that_multiplies_counts():
    found = report(ShopLogs().add("cart", CRASH, 0.5, since=FIRST).add("cart", CRASH))
    assert "cart logs an error far more often" in evidence(found)


def test_a_service_that_logs_only_errors_counts():
    logs = ShopLogs()
    logs.lines["cart"].clear()
    assert report(logs.add("cart", CRASH)).suspects[0].service == "cart"


def test_a_routine_line_that_stops_counts():
    first = report(ShopLogs().stop("cart", "Answer")).suspects[0]
    assert (first.service, first.mechanism) == ("cart", "missing_logs")
    assert [(q.text, q.has_stopped) for q in first.logs] == [("Answer was sent in <…> ms", True)]


def test_a_line_that_one_of_two_replicas_leaves_out_counts():
    logs = ShopLogs()
    logs.lines["cart"] = [
        (at, line)
        for place, (at, line) in enumerate(logs.lines["cart"])
        if at < BEGAN or place % 4 != 1
    ]
    assert report(logs).suspects[0].service == "cart"


@pytest.mark.parametrize(("complains", "culprit"), [(True, "payments"), (False, "checkout")])
def test_when_a_call_no_longer_arrives_the_callers_log_decides(complains, culprit):
    logs = ShopLogs()
    for at in logs.moments(20):
        logs.lines["checkout"] += [(at, "INFO A refund was asked for"), (at, "INFO Refund is done")]
        logs.lines["payments"].append((at, "INFO Paying the money back"))
    logs.stop("checkout", "Refund is done").stop("payments", "money back")
    if complains:
        logs.add("checkout", "ERROR The refund has failed")
    assert report(logs).suspects[0].service == culprit


def test_a_failing_caller_is_no_sure_cause_when_its_dependency_logs_a_new_error():
    scene = Scene(alert="web/errors").raise_by(0.3, "web/errors")
    assert causes(scene.report()) == ["web"]
    assert report(ShopLogs().add("cart", CRASH), scene).suspects[0].service == "cart"


def test_nor_when_a_service_that_it_may_call_has_only_its_log_to_show_failures():
    scene = Scene(calls=[], alert="web/errors").raise_by(0.3, "web/errors")
    found = report(ShopLogs().add("cart", CRASH), scene)
    assert (causes(found), found.suspects[0].service) == ([], "cart")


def test_the_deepest_of_several_that_log_errors_comes_first():
    logs = ShopLogs().add("web", CRASH, 30).add("checkout", CRASH, 30).add("payments", CRASH)
    assert report(logs).suspects[0].service == "payments"


def test_a_cause_in_the_metrics_is_listed_once_and_quotes_its_error():
    scene = Scene(alert="web/errors").raise_by(
        0.3, "payments/errors", "checkout/errors", "web/errors"
    )
    found = report(ShopLogs().add("payments", CRASH), scene)

    assert causes(found) == ["payments"]
    [first] = [each for each in found.suspects if each.service == "payments"]
    assert (first.mechanism, first.logs[0].text) == ("errors", QUOTED)


@pytest.mark.parametrize("line", [TIMEOUT, CRASH])
def test_the_errors_of_its_callers_do_not_displace_a_slow_service(line):
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(1, "payments/cpu")
    found = report(ShopLogs().add("checkout", line, 30).add("web", line, 30), scene)

    assert causes(found) == ["payments"]
    assert [quote.service for quote in found.suspects[0].logs] == ["checkout"]


def test_an_unrelated_new_error_does_not_displace_a_slow_service():
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    assert causes(report(ShopLogs().add("cart", CRASH), scene)) == ["payments"]


def habit(logs):
    for minutes in (50, 40, 30, 20):
        logs.add("cart", CRASH, since=BEGAN - 60 * minutes, until=BEGAN - 60 * minutes + 360)
    return logs.add("cart", CRASH)


@pytest.mark.parametrize(
    "noise",
    [
        lambda logs: logs.add("cart", CRASH, 5, since=FIRST),
        lambda logs: logs.add("cart", "WARN The cache is slow"),
        lambda logs: logs.add("cart", TIMEOUT),
        lambda logs: logs.add("cart", CRASH, 30, since=BEGAN - 240, until=BEGAN - 120),
        lambda logs: logs.stop("cart", "INFO"),
        lambda logs: (
            logs.add("cart", CRASH, 2, since=FIRST)
            .add("cart", CRASH, 18)
            .add("cart", "INFO Request 1 was received", 180)
            .add("cart", "INFO Answer was sent in 1 ms", 180)
        ),
        habit,
    ],
    ids=["steady", "warning", "failed call", "over", "no traffic", "more traffic", "habit"],
)
def test_the_usual_noise_changes_nothing(noise):
    assert report(noise(ShopLogs())) == Scene().report()


def test_an_alert_that_is_not_about_requests_ignores_the_logs_of_strangers():
    scene = Scene()
    backup = Symptom(scene.snapshot().symptoms[0].fired_at, Service("email"), "memory")
    assert not report(ShopLogs().add("cart", CRASH), scene, symptoms=(backup,)).suspects


def test_a_service_with_nothing_but_a_log_can_be_named():
    snapshot = Scene(calls=()).snapshot(logs=ShopLogs().add("ledger", CRASH).logs())
    assert diagnose(snapshot).suspects[0].service == "ledger"
    assert diagnose(replace(snapshot, series={})).verdict == "no_data"


def test_recorded_code_faults(reference_data):
    right = wrong = 0
    cases = sorted(reference_data.glob("log-incidents/*/*/truth.json"))
    if not cases:
        pytest.skip("The reference data has no log-incidents")
    for truth in cases:
        found = diagnose(read_case(truth.parent))
        is_right = [s.service for s in found.suspects[:1]] == [
            json.loads(truth.read_text())["service"]
        ]
        right += is_right
        wrong += found.verdict == "cause" and not is_right
    assert right >= 0.8 * len(cases)
    assert wrong <= 0.1 * len(cases)
