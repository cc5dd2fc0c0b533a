"""A sceptic can check a report: its sentences have their series, and its losers their reasons."""

import numpy as np

from rootward.diagnosis.checks import CHECKS, FEATURES
from tests.support.figures import faults
from tests.support.scene import ONSET, Scene, kpi


def test_each_component_that_looks_bad_says_why_it_is_not_first():
    noisy = [f"batch{number}" for number in range(12)]
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    for name in noisy:
        scene.add(f"{name}/errors", 0).raise_by(0.4, f"{name}/errors")
    report = scene.report()

    reasons = {each.service: each.reason for each in (*report.cleared, *report.outranked)}
    reasons |= {each.service: each.why_not_first for each in report.suspects[1:]}
    assert report.suspects[0].why_not_first is None
    assert reasons.keys() == {*noisy, "checkout", "web"}
    assert all(reasons.values())
    assert faults(report, scene.snapshot()) == []


def test_a_runner_up_that_moved_more_is_told_what_cost_it_first_place():
    scene = Scene().slow(0.3, "cart", "web").raise_by(0.4, "cart/cpu").raise_by(3, "email/cpu")
    [email] = [each for each in scene.report().suspects if each.service == "email"]
    assert email.why_not_first.startswith(
        "It ranks below cart: its trouble does not reach the symptom"
    )


def test_a_sentence_on_a_change_points_at_the_series_that_changed():
    report = Scene().slow(0.5, "cart", "web").raise_by(0.7, "cart/cpu").report()
    told = {each.reading.kpi: each for each in report.suspects[0].evidence if " rose " in each.text}

    assert told.keys() == {kpi("cart/cpu"), kpi("cart/latency"), kpi("web/latency")}
    assert all(f"of {series.service.name} rose" in each.text for series, each in told.items())
    assert {each.onset for each in told.values()} == {report.times["14:02 UTC"]}


def test_a_dead_service_is_first_told_by_its_failed_calls():
    scene = (
        Scene(alert="web/errors").kill("payments").raise_by(0.3, "web/errors", "checkout/errors")
    )
    scene.series[kpi("checkout->payments/errors")] = 1.0 * (np.arange(len(scene.times)) >= ONSET)
    first = scene.report().suspects[0]

    assert first.mechanism == "down"
    assert first.evidence[0].text.startswith("The error rate of calls from checkout to payments")


def test_the_figures_hold_across_midnight():
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    scene.times += (9 * 60 + 55) * 60
    assert list(scene.report().times) == ["23:57 UTC on Jan 5"]
    assert faults(scene.report(), scene.snapshot()) == []


def test_each_feature_of_a_suspect_has_its_own_words_for_a_runner_up():
    of_no_suspect = vars(CHECKS["alert"]).values()
    phrases = [each.shortfall.format(first="web") for each in FEATURES if each not in of_no_suspect]
    assert all(phrases)
    assert len(set(phrases)) == len(phrases)
