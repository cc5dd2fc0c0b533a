import re

import numpy as np

from rootward.model import Service, Symptom
from tests.support.scene import ALERT, CALLS, ONSET, START, Scene, causes, evidence, kpi


def test_a_slow_dependency_is_named_with_its_onset_path_and_figures():
    report = Scene().slow(0.5, "payments", "checkout", "web").report()
    assert report.summary == "payments is slow since 14:02 UTC; checkout and web wait on it." + (
        " The cause is in payments, or in something behind it that has no metrics."
    )
    assert report.path == ("payments", "checkout", "web")
    assert re.search(r"payments rose from (59|60)\.?\d* ms to 5\d\d ms at 14:02", evidence(report))
    assert report.suspects[0].reading.normal_low < 0.06 < report.suspects[0].reading.normal_high
    assert report.symptom.kpi == kpi("web/latency")


def test_a_louder_service_is_cleared_with_the_reason():
    report = Scene().slow(0.3, "payments").slow(0.6, "checkout", "web").report()
    assert causes(report) == ["payments"]
    reasons = {cleared.service: cleared.reason for cleared in report.cleared}
    assert "because the latency of checkout rose" in reasons["web"]


def test_the_resource_behind_the_latency_is_the_signal():
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(1.5, "payments/cpu")
    assert scene.report().summary.startswith("payments is short of CPU since 14:02 UTC")


def test_the_alerted_service_can_be_its_own_cause():
    assert causes(Scene().slow(0.5, "web").report()) == ["web"]


def test_a_callee_that_is_too_small_explains_nothing():
    assert causes(Scene().slow(0.04, "email").slow(1, "checkout", "web").report()) == ["checkout"]


def test_a_callee_that_was_slow_long_before_explains_nothing():
    scene = Scene().slow(0.6, "email", since=ONSET - 7).slow(0.5, "checkout", "web")
    assert causes(scene.report()) == ["checkout"]


def failing_beside_a_delay(alert, *, slow_since=ONSET - 7):
    scene = Scene(alert=alert).slow(0.6, "payments", "checkout", "web", since=slow_since)
    return scene.raise_by(0.9, "web/errors")


def test_a_delay_explains_failures_only_if_they_began_with_it():
    assert causes(failing_beside_a_delay("web/errors").report()) == ["web"]
    timed_out = failing_beside_a_delay("web/errors", slow_since=ONSET).report()
    assert causes(timed_out) == ["payments"]
    assert [each.service for each in timed_out.cleared] == ["checkout"]


def test_a_delay_that_grows_until_requests_time_out_explains_them():
    scene = failing_beside_a_delay("web/errors").slow(2, "payments", "checkout", "web")
    assert causes(scene.report()) == ["payments"]


def test_alerts_on_two_kinds_of_trouble_can_have_a_cause_each_on_one_path():
    symptoms = (Symptom(START + 60 * ALERT, Service("web"), each) for each in ("latency", "errors"))
    report = failing_beside_a_delay("web/errors").report(symptoms=tuple(symptoms))
    assert sorted(causes(report)) == ["payments", "web"]


def test_two_independent_causes_are_both_named():
    scene = Scene().slow(0.4, "payments", "checkout").slow(0.3, "cart").slow(0.7, "web")
    assert causes(scene.report()) == ["cart"]  # payments may only be calling it, unseen.
    report = scene.raise_by(1.5, "payments/cpu", "cart/cpu").report()
    assert sorted(causes(report)) == ["cart", "payments"]
    assert report.summary.startswith("Two causes")


def test_a_proxy_that_echoes_the_cause_is_no_second_one():
    scene = Scene([*CALLS, ("web", "proxy")]).add("proxy/latency", 0.13).add("proxy/traffic", 4)
    report = scene.slow(0.5, "payments", "checkout", "proxy", "web").report()
    assert report.suspects[0].service == "payments"
    assert "proxy" not in causes(report)


def test_a_surge_is_not_blamed_on_the_slowest_service():
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    scene.raise_by(60, *(key.service.name + "/traffic" for key in scene.series if key[1] == "cpu"))
    report = scene.report()
    assert (report.suspects[0].kind, causes(report)) == ("traffic", ["web"])
    assert "a surge, not a fault" in report.summary


def test_retries_are_no_surge():
    scene = Scene(alert="web/errors").raise_by(40, "payments/traffic")
    report = scene.raise_by(0.4, "payments/errors", "checkout/errors", "web/errors").report()
    assert (report.suspects[0].kind, causes(report)) == ("service", ["payments"])


def test_a_dead_service_is_named_by_its_failed_scrapes():
    scene = Scene(alert="web/errors").raise_by(0.9, "checkout/errors", "web/errors")
    scene.series[kpi("payments/up")] = np.ones(len(scene.times))
    report = scene.kill("payments").report()
    assert report.summary.startswith("payments is down since 14:02 UTC")
    assert report.suspects[0].signal == "up"


def test_a_dead_service_without_any_series_left_is_named():
    scene = Scene(alert="web/errors").raise_by(0.9, "checkout/errors", "web/errors")
    assert causes(scene.kill("payments").report()) == ["payments"]


def test_a_hole_in_one_series_is_no_outage():
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    scene.series[kpi("web/cpu")][ONSET:] = np.nan
    assert causes(scene.report()) == ["payments"]


def test_a_delay_that_only_the_caller_sees_points_at_the_network():
    scene = Scene().add("checkout->payments/latency", 0.06).slow(0.5, "checkout", "web")
    report = scene.raise_by(0.5, "checkout->payments/latency").report()
    assert causes(report) == ["payments"]
    assert "points at the network" in evidence(report)


def test_a_caller_short_of_cpu_is_not_believed_about_its_callee():
    scene = Scene().add("checkout->payments/latency", 0.06).slow(0.5, "checkout", "web")
    scene.raise_by(0.4, "checkout->payments/latency").raise_by(1.5, "checkout/cpu")
    assert causes(scene.report()) == ["checkout"]


def test_a_cycle_of_calls_does_not_hide_the_cause():
    scene = Scene([*CALLS, ("payments", "checkout")]).slow(0.5, "payments", "checkout", "web")
    assert causes(scene.raise_by(1.5, "payments/cpu").report()) == ["payments"]


def test_one_failure_among_few_requests_is_no_evidence():
    scene = Scene().slow(0.5, "payments", "checkout", "web").add("payments/traffic", 0.02)
    scene.series[kpi("payments/errors")][ALERT : ALERT + 2] = 0.4
    assert "error rate" not in evidence(scene.report())
    assert "error rate" in evidence(scene.add("payments/traffic", 20).report())


def test_a_quiet_window_blames_nobody():
    report = Scene().report()
    assert (report.verdict, report.suspects) == ("normal", ())


def test_a_loud_anomaly_that_does_not_reach_the_alert_is_only_worth_a_look():
    report = Scene().raise_by(1.5, "email/cpu").report()
    assert report.verdict == "unclear"
    assert report.summary.startswith("No clear cause. Worth a look: email is short of CPU")


def test_an_earlier_fault_that_is_over_is_ignored():
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    scene.series[kpi("cart/latency")][100:110] += 5
    assert [suspect.service for suspect in scene.report().suspects] == ["payments"]


def test_an_alert_on_too_little_of_something_leads_to_the_failing_dependency():
    scene = Scene().add("checkout/orders", 10).raise_by(-8, "checkout/orders")
    symptom = Symptom(scene.times[ALERT], Service("checkout"), "orders", falls=True)
    report = scene.raise_by(0.8, "payments/errors").report(symptoms=(symptom,))
    assert causes(report) == ["payments"]


def test_the_onset_is_found_before_a_rule_that_waits_long():
    scene = Scene().slow(0.5, "payments", "checkout", "web", since=ALERT - 25)
    symptom = Symptom(scene.times[ALERT], Service("web"), "latency", lookback=1500)
    assert scene.report(symptoms=(symptom,)).suspects[0].onset.timestamp() == scene.times[-29]


def test_without_a_graph_it_still_ranks_and_says_so():
    report = Scene(calls=[]).slow(0.5, "payments", "checkout", "web").report()
    assert report.suspects[0].service == "payments"
    assert any("call graph is missing" in gap for gap in report.gaps)


def test_a_guessed_call_is_not_stated_as_a_fact():
    report = Scene(calls=[]).slow(0.5, "payments", "web").raise_by(1.5, "payments/cpu").report()
    assert report.summary.endswith("web probably waits on it.")


def test_without_a_graph_an_alert_of_unknown_meaning_is_not_pinned_on_a_slow_stranger():
    scene = Scene(calls=[], alert="cart/pending_pods").add("cart/pending_pods", 1)
    assert scene.raise_by(5, "cart/pending_pods").slow(0.5, "email").report().verdict == "unclear"


def test_what_retries_flood_on_their_way_is_no_cause():
    scene = Scene().slow(4, "web", "checkout").slow(0.08, "email")
    scene.raise_by(0.3, "web/errors").raise_by(40, "checkout/traffic", "email/traffic")
    report = scene.raise_by(0.1, "email/errors").report()
    assert causes(report) == ["checkout"]
    assert all(each.confidence < 0.1 for each in report.suspects[1:])
