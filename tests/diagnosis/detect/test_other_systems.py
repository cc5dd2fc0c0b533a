"""The same trouble, as other systems record it."""

from dataclasses import replace

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.diagnosis.detect.normalize import normalize
from rootward.model import Symptom
from tests.support.scene import ALERT, LENGTH, ONSET, Scene, causes, evidence, kpi

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def failing():
    scene = Scene(alert="web/errors")
    return scene.raise_by(0.2, "payments/errors", "checkout/errors", "web/errors")


def recorded_as(scene, old, new, convert=np.copy):
    """As from a table, which has no units."""
    for key in [key for key in scene.series if key.signal == old]:
        scene.series[key._replace(signal=new)] = convert(scene.series.pop(key))
    if scene.alert.signal == old:
        scene.alert = scene.alert._replace(signal=new)
    return scene.report(units={})


def counter(rates):
    totals = 60 * np.cumsum(rates)
    totals[40:] -= totals[39]  # A restart.
    return totals


@pytest.mark.parametrize(("signal", "whole"), [("success_rate", 1), ("availability", 100)])
def test_fewer_successes_are_more_errors_and_are_told_as_graphed(signal, whole):
    report = recorded_as(failing(), "errors", signal, lambda errors: whole * (1 - errors))
    assert causes(report) == ["payments"]
    assert f"The {signal.replace('_', ' ')} of payments fell from 100% to " in evidence(report)
    assert report.suspects[0].signal == signal
    assert report.symptom.kpi == kpi(f"web/{signal}")
    assert 0.99 * whole < report.symptom.normal_low < report.symptom.normal_high == whole


def test_errors_that_are_no_ratio_are_told_in_their_own_unit():
    report = recorded_as(failing(), "errors", "errors", lambda errors: 40.0 * (errors > 0))
    assert "The error rate of payments rose from 0 to 40 at" in evidence(report)


@pytest.mark.parametrize(
    ("signal", "words"), [("cpu_seconds_total", "CPU seconds"), ("cpu", "CPU")]
)
def test_a_raw_counter_is_read_as_its_rate(signal, words):
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(0.7, "payments/cpu")
    report = recorded_as(scene, "cpu", signal, counter)
    assert (causes(report), report.suspects[0].signal) == (["payments"], signal)
    assert f"The rate of {words} of payments rose from 0.2" in evidence(report)


def test_a_counter_that_only_grows_in_the_incident_is_read_as_its_rate():
    report = recorded_as(failing(), "errors", "errors_total", lambda errors: counter(20 * errors))
    assert causes(report) == ["payments"]
    assert "The rate of errors of payments rose from 0/s" in evidence(report)


def test_gauges_are_left_as_they_are():
    scene = failing().add("web/sessions_total", 50).add("web/successful_logins", 500)
    scene.series[kpi("web/errors")][ONSET:] = np.linspace(0.1, 0.5, LENGTH - ONSET)
    scene.series[kpi("web/memory")] = np.linspace(1e8, 2e8, LENGTH)
    scene.series[kpi("web/availability")] = 1.0 * (np.arange(LENGTH) < ONSET)
    assert normalize(scene.snapshot(units={}))[1] == {}


def test_cpu_is_judged_net_of_traffic_whatever_that_is_called():
    scene = Scene().raise_by(8, "web/traffic").raise_by(0.08, "web/cpu")
    assert recorded_as(scene, "traffic", "rps").verdict == "normal"


def test_what_begins_long_after_the_alert_did_not_raise_it():
    scene = Scene().slow(0.3, "payments", "checkout", "web", since=60)
    scene.slow(3, "cart", "web", since=100).raise_by(0.7, "cart/cpu", since=100)
    early, late = (Symptom(scene.times[at], *scene.alert[:2]) for at in (64, 104))
    assert "cart" not in [each.service for each in scene.report(symptoms=(early,)).suspects]
    assert "cart" in causes(scene.report(symptoms=(early, late)))


def test_an_alert_on_a_signal_that_is_not_there_is_about_latency_and_errors():
    snapshot = Scene().slow(0.5, "payments", "checkout", "web", since=ALERT - 30).snapshot()
    symptom = replace(snapshot.symptoms[0], signal="slo_burn")
    report = diagnose(replace(snapshot, symptoms=(symptom,)))
    assert report.summary == diagnose(snapshot).summary
    assert causes(report) == ["payments"]


def test_without_its_rule_the_series_tells_that_an_alert_fired_on_too_little():
    scene = Scene(alert="checkout/orders").add("checkout/orders", 10)
    report = scene.raise_by(-7, "checkout/orders").raise_by(0.7, "payments/errors").report()
    assert causes(report) == ["payments"]
    assert "The orders of checkout fell" in evidence(report)
