"""Ways to be sure and wrong, or to miss an outage, each of which has been seen."""

from dataclasses import replace

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.model import Change, Service, Slice, Symptom
from tests.support.scene import ALERT, CALLS, LENGTH, ONSET, Scene, causes, evidence, kpi


def without(scene, *signals):
    scene.series = {key: row for key, row in scene.series.items() if key.signal not in signals}
    return scene


def test_a_call_that_is_made_many_times_a_request_explains_a_far_larger_delay():
    scene = without(Scene(), "traffic").add("payments/latency", 0.012).slow(0.25, "payments")
    assert causes(scene.slow(2, "checkout", "web").report()) == ["payments"]


def test_a_call_that_is_slow_for_only_some_requests_is_sized_by_its_percentile():
    scene = Scene().add("payments/latency_p90", 0.08).add("checkout/latency_p90", 0.15)
    scene.raise_by(2, "payments/latency_p90", "checkout/latency_p90")
    assert causes(scene.slow(0.1, "payments").slow(1, "checkout", "web").report()) == ["payments"]


def test_a_callee_whose_cpu_explodes_ranks_before_the_entry_service():
    scene = Scene().add("email/cpu", 0.002).raise_by(0.8, "email/cpu").slow(0.02, "email")
    assert scene.slow(0.2, "web").report().suspects[0].service == "email"


def test_a_call_that_only_one_of_two_callers_finds_slow_points_at_that_caller():
    scene = Scene([*CALLS, ("cart", "payments")]).slow(0.5, "checkout", "web")
    scene.add("cart->payments/latency", 0.06).add("checkout->payments/latency", 0.06)
    assert causes(scene.raise_by(0.5, "checkout->payments/latency").report()) == ["checkout"]


def test_a_spike_like_those_in_the_history_gets_no_sure_cause():
    scene = Scene()
    for start in (10, 33, 58, 81, 100, ALERT - 2):
        for name in ("web", "checkout", "payments"):
            scene.series[kpi(f"{name}/latency")][start : start + 3] += 0.3
    assert scene.report().verdict != "cause"


def test_a_slow_service_that_calls_nothing_is_its_own_cause():
    snapshot = Scene(alert="email/latency").slow(0.46, "email").snapshot().with_calls("istio", ())
    own = {key: row for key, row in snapshot.series.items() if key.service.name == "email"}
    assert causes(diagnose(replace(snapshot, series=own))) == ["email"]


def test_a_bad_replica_is_named_without_a_graph():
    scene, after = Scene(calls=[], alert="web/errors"), np.arange(LENGTH) >= ONSET
    slices = {
        Slice(kpi("web/errors"), "pod", pod): errors * after
        for pod, errors in (("10.0.0.7", 0.7), ("10.0.0.8", 0.0))
    }
    report = scene.raise_by(0.35, "web/errors").report(slices=slices)
    assert (causes(report), report.suspects[0].mechanism) == (["web"], "bad_replica")
    assert report.summary.startswith("replica 10.0.0.7 of web is failing requests")


def test_a_service_that_waits_on_something_unmeasured_is_not_blamed_for_it():
    report = Scene([*CALLS, ("payments", "db")]).slow(0.5, "payments", "checkout", "web").report()
    assert report.verdict == "unclear"
    assert [suspect.service for suspect in report.suspects[:2]] in (
        ["payments", "db"],
        ["db", "payments"],
    )
    assert "payments is slow" in report.summary
    assert " db" in report.summary


@pytest.mark.parametrize("is_known", [False, True])
def test_earlier_bursts_of_errors_do_not_make_the_next_one_normal(is_known):
    scene, starts = Scene(alert="web/errors"), (40, 80)
    names = ("payments/errors", "checkout/errors", "web/errors")
    for start in starts:
        for name in names:
            scene.series[kpi(name)][start : start + 4] = 0.9
    known = tuple((scene.times[start], scene.times[start + 4]) for start in starts if is_known)
    assert causes(scene.raise_by(0.9, *names).report(incidents=known)) == ["payments"]


def test_known_incidents_are_no_habit_however_many_there_were():
    scene, starts = Scene(), range(10, 110, 14)
    for start in starts:
        for name in ("web", "checkout", "payments"):
            scene.series[kpi(f"{name}/latency")][start : start + 6] += 0.5
    scene.slow(0.5, "payments", "checkout", "web")
    known = tuple((scene.times[start], scene.times[start + 6]) for start in starts)
    assert causes(scene.report(incidents=known)) == ["payments"]
    assert (
        scene.report().suspects[0].confidence < scene.report(incidents=known).suspects[0].confidence
    )


def test_a_history_that_is_all_incidents_loses_only_its_peaks():
    scene = Scene()
    for start in range(10, 110, 14):
        for name in ("web", "checkout", "payments"):
            scene.series[kpi(f"{name}/latency")][start : start + 6] += 0.5
    scene.slow(0.5, "payments", "checkout", "web")
    assert causes(scene.report(incidents=((scene.times[0], scene.times[115]),))) == ["payments"]


def test_an_alert_that_is_taken_for_normal_says_why():
    assert Scene().report().summary.endswith("The latency of web is about where it usually is.")


def test_a_missing_alerted_series_is_a_gap_and_is_not_called_unchanged():
    scene = Scene().slow(0.5, "payments", "checkout")
    del scene.series[kpi("web/latency")]
    report = scene.report()
    assert "The series that would show the symptom of web is missing." in report.gaps
    assert "no clear change" not in evidence(report)


def test_a_mild_surge_does_not_hide_a_service_that_burns_cpu():
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(1.5, "payments/cpu")
    scene.raise_by(12, *(f"{key.service.name}/traffic" for key in scene.series if key[1] == "cpu"))
    report = scene.report()
    assert (causes(report), report.suspects[0].mechanism) == (["payments"], "cpu")


def test_a_restart_does_not_make_a_bystander_the_cause():
    scene = Scene().raise_by(1.5, "email/cpu")
    restart = Change(Service("email"), "restart", scene.times[ONSET])
    assert scene.report(changes=(restart,)).verdict == "unclear"


def test_a_slowdown_that_began_after_the_alert_is_not_its_cause():
    scene = Scene().slow(0.5, "web").slow(0.6, "cart", "web", since=ALERT + 1)
    assert scene.report().suspects[0].service == "web"
    assert "cart" not in causes(scene.report())


def test_one_impossible_error_ratio_in_the_history_hides_no_outage():
    scene = Scene(alert="web/errors").raise_by(
        0.03, "payments/errors", "checkout/errors", "web/errors"
    )
    scene.series[kpi("email/errors")][20] = 2.0
    report = scene.report(units={})
    assert causes(report) == ["payments"]
    assert "rose from 0% to " in evidence(report)


def test_the_latency_of_a_services_own_calls_is_not_its_latency():
    scene = Scene().add("email/client_latency_p90", 0.01).raise_by(2, "email/client_latency_p90")
    report = scene.slow(0.5, "checkout", "web").report()
    assert causes(report) == ["checkout"]
    assert "email" not in [suspect.service for suspect in report.suspects]


def test_an_alert_on_a_services_own_calls_is_still_followed():
    scene = Scene().add("checkout/client_latency", 0.06).raise_by(0.5, "checkout/client_latency")
    symptom = Symptom(scene.times[ALERT], Service("checkout"), "client_latency")
    assert causes(scene.slow(0.5, "payments", "checkout").report(symptoms=(symptom,))) == [
        "payments"
    ]


def test_a_slow_service_is_only_a_lead_while_the_alerted_series_stays_as_it_was():
    scene = Scene().slow(0.5, "email")
    scene.series[kpi("web/latency")][:] = 0.2
    report = scene.report()
    assert (report.verdict, report.suspects[0].service) == ("unclear", "email")


@pytest.mark.parametrize(
    ("alert", "named"), [("checkout/latency", ["email"]), ("cart/latency", [])]
)
def test_cpu_that_runs_away_convinces_only_where_the_alerted_service_depends_on_it(alert, named):
    assert causes(Scene(alert=alert).raise_by(8, "email/cpu").report()) == named


def test_three_services_that_slow_down_at_once_are_not_three_causes():
    scene = Scene([("web", each) for each in ("cart", "payments", "email")])
    report = scene.slow(0.3, "cart", "payments", "email").slow(0.9, "web").report()
    assert (report.verdict, len(report.contenders)) == ("unclear", 3)


@pytest.mark.parametrize("calls", [CALLS, []])
@pytest.mark.parametrize(("signal", "level"), [("age_seconds", 90_000), ("job_failed", 1)])
def test_an_alert_that_is_not_about_requests_gets_no_lead_from_elsewhere(calls, signal, level):
    scene = Scene(calls).slow(0.5, "payments", "checkout", "web")
    scene.series[kpi(f"backup/{signal}")] = np.full(LENGTH, float(level))
    symptom = Symptom(scene.times[ALERT], Service("backup"), signal, query=f"backup_{signal}")
    report = scene.report(symptoms=(symptom,))
    assert {suspect.service for suspect in report.suspects} <= {"backup"}
    assert report.summary.startswith("Nothing that is linked to this alert stands out.")
