"""What Rootward cannot see is unknown, and not healthy."""

from dataclasses import replace

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.model import Change, Component, ComponentKind, Edge, Service, Slice, Symptom
from rootward.sources.prometheus.presets.loading import load_presets
from tests.support.scene import ALERT, CALLS, LENGTH, ONSET, Scene, causes, kpi

SAMPLES = np.arange(LENGTH)
PRESETS = load_presets([])
KINDS = {"db": "database", "lb": "proxy", "door": "external", "n1": "node", "n2": "node"}


def report_of(scene, *edges, **fields):
    names = {key.signal for key in scene.series}
    snapshot = scene.snapshot(
        signals={name: p.signal(name) for p in PRESETS for name in names if p.signal(name)},
        components={Service(name): Component(ComponentKind(kind)) for name, kind in KINDS.items()},
    )
    return diagnose(replace(snapshot, edges=(*snapshot.edges, *edges), **fields))


def step(scene, name, before, after, start=ONSET, stop=LENGTH):
    scene.series[kpi(name)] = np.where((start <= SAMPLES) & (stop > SAMPLES), after, float(before))
    return scene


def listed(report):
    return [each.service for each in report.contenders]


def first(report):
    suspect = report.suspects[0]
    return suspect.service, suspect.mechanism, suspect.extent


class TestOnlyAMeasurementClears:
    def test_normal_cpu_does_not_clear_a_database_of_a_delay(self):
        scene = Scene([*CALLS, ("payments", "db")]).add("db/cpu", 0.3)
        report = report_of(scene.slow(0.5, "payments", "checkout", "web"))
        assert (causes(report), sorted(listed(report)[:2])) == ([], ["db", "payments"])

    def test_normal_latency_does(self):
        scene = Scene([*CALLS, ("payments", "db")]).add("db/latency", 0.01)
        assert causes(report_of(scene.slow(0.5, "payments", "checkout", "web"))) == ["payments"]

    @pytest.mark.parametrize(("before", "sure_of"), [(0, ["payments"]), (20, [])])
    def test_no_traffic_clears_a_dependency_only_if_it_has_none_as_a_rule(self, before, sure_of):
        scene = step(Scene([*CALLS, ("payments", "db")]), "db/traffic", before, 0)
        report = report_of(scene.slow(0.5, "payments", "checkout", "web"))
        assert [each for each in causes(report) if each != "db"] == sure_of

    def test_an_older_fault_of_a_stranger_casts_no_doubt(self):
        scene = Scene().add("reports/latency", 0.05).slow(0.9, "reports", since=ONSET - 4)
        assert causes(report_of(scene.slow(0.5, "payments", "checkout", "web"))) == ["payments"]

    @pytest.mark.parametrize(("counted", "sure_of"), [(20, ["payments"]), (10, [])])
    def test_counts_that_add_up_rule_out_another_caller(self, counted, sure_of):
        scene = Scene([*CALLS, ("reports", "files")]).add("reports->files/traffic", counted)
        scene.add("files/traffic", 20).add("files/latency", 0.05).add("reports/latency", 0.07)
        scene.slow(0.5, "payments", "checkout", "web", "files", "reports")
        assert causes(report_of(scene)) == sure_of

    def test_a_service_that_times_no_request_is_not_cleared(self):
        scene = step(step(Scene(), "payments/latency", 0.06, np.nan), "payments/traffic", 20, 0)
        report = report_of(scene.slow(5, "checkout", "web"))
        assert (causes(report), sorted(listed(report)[:2])) == ([], ["checkout", "payments"])

    def test_a_slow_stranger_does_not_explain_failures(self):
        scene = Scene(alert="web/errors").add("reports/latency", 0.05).slow(0.9, "reports")
        assert "reports" not in causes(report_of(scene.raise_by(0.9, "web/errors")))

    def test_a_service_without_a_known_caller_may_be_called_by_anything(self):
        scene = Scene([call for call in CALLS if call != ("checkout", "payments")])
        assert causes(report_of(scene.slow(0.5, "payments", "checkout", "web"))) == ["payments"]

    def test_a_known_caller_rules_out_no_other(self):
        scene = Scene([("web", "checkout"), ("web", "cart"), ("email", "payments")])
        assert "checkout" not in causes(report_of(scene.slow(0.5, "payments", "checkout", "web")))


class TestTroubleElsewhereInTheFleet:
    def scene(self, calls=CALLS, alert="web/errors"):
        scene = Scene(calls, alert).add("reports/latency", 0.05).add("reports/errors", 0)
        return scene.add("reports/cpu", 0.2).add("reports/traffic", 10)

    def died(self, scene, at):
        return step(scene, "reports/up", 1, 0, at).raise_by(0.9, "reports/errors", since=at)

    @pytest.mark.parametrize("calls", [CALLS, []])
    def test_an_outage_that_harmed_nobody_explains_no_later_fault(self, calls):
        scene = self.died(self.scene(calls), ONSET - 6)
        scene.raise_by(0.5, "cart/errors").raise_by(0.3, "web/errors")
        assert causes(report_of(scene)) == ["cart"]

    def test_an_outage_at_the_same_time_does(self):
        scene = self.died(self.scene(), ONSET).raise_by(0.5, "cart/errors", "web/errors")
        assert causes(report_of(scene)) == ["reports"]

    def test_but_not_for_sure_beside_a_known_dependency_that_broke(self):
        scene = self.died(self.scene([*CALLS, ("cart", "db")]), ONSET)
        step(scene, "db/connections", 30, 100).raise_by(0.5, "cart/errors", "web/errors")
        release = Change(Service("reports"), "rollout", scene.times[ONSET - 1], "v2")
        report = report_of(scene, limits={kpi("db/connections"): 100}, changes=(release,))
        assert "reports" not in causes(report)

    @pytest.mark.parametrize("calls", [CALLS, []])
    def test_a_busy_service_that_answers_as_ever_delays_nobody(self, calls):
        scene = self.scene(calls, "web/latency").raise_by(3, "reports/cpu")
        assert causes(report_of(scene.slow(1, "payments", "checkout", "web"))) == ["payments"]

    def test_nor_is_it_the_cause_of_a_false_alarm(self):
        assert causes(report_of(self.scene().raise_by(3, "reports/cpu"))) == []

    def test_a_slow_service_is_not_the_cause_of_a_few_failures(self):
        scene = step(self.scene().slow(3, "reports"), "web/errors", 0, 0.5, ONSET + 2, ONSET + 5)
        scene.series[kpi("web/traffic")] *= 0.001
        assert causes(report_of(scene)) == []


class TestExtent:
    def test_a_service_that_is_only_slow_is_where_the_trail_ends(self):
        report = report_of(Scene().slow(0.5, "cart", "web"))
        assert first(report) == ("cart", "latency", "here_or_behind")
        assert report.summary.endswith("in cart, or in something behind it that has no metrics.")
        assert "wait on something" in report.suspects[0].advice

    def test_evidence_in_the_service_makes_it_the_cause(self):
        report = report_of(Scene().slow(0.5, "cart", "web").raise_by(1.5, "cart/cpu"))
        assert first(report) == ("cart", "cpu", "here")
        assert "behind" not in report.summary

    def test_the_one_affected_route_is_named(self):
        scene = Scene().slow(0.5, "cart", "web")
        routes = {"/add": scene.series[kpi("cart/latency")] * 2, "/view": scene.noisy(0.03)}
        slices = {Slice(kpi("cart/latency"), "route", name): row for name, row in routes.items()}
        assert report_of(scene, slices=slices).summary.startswith("cart is slow on /add since")


class TestAWitnessIsNoDependency:
    def probed(self, status):
        scene = Scene([], "web/errors").raise_by(0.5, "web/errors")
        return step(step(scene, "door/reachable", 1, 0), "door/http_status", 200, status)

    def test_a_probe_that_gets_an_error_may_be_of_the_front_door(self):
        assert causes(report_of(self.probed(502))) == ["web"]

    def test_a_target_that_refuses_while_the_shop_answers_is_not(self):
        assert causes(report_of(self.probed(0))) == ["door"]

    def test_an_alert_on_the_probe_leads_to_what_is_behind_it(self):
        scene = self.probed(502)
        scene.alert = kpi("door/reachable")
        assert listed(report_of(scene))[0] == "web"

    def test_a_load_balancer_is_not_blamed_for_the_errors_that_it_passes_on(self):
        scene = Scene([], "web/errors").add("lb/errors", 0).add("lb/traffic", 20)
        scene.raise_by(0.9, "lb/errors").raise_by(0.1, "web/errors")
        report = report_of(scene, Edge(Service("lb"), Service("web"), "calls"))
        assert listed(report)[0] == "web"


class TestWhatTheAffectedShare:
    def test_a_service_whose_calls_all_slow_down_is_the_cause(self):
        scene = Scene().add("checkout->payments/latency", 0.06).add("checkout->email/latency", 0.02)
        scene.slow(0.06, "checkout->payments", "checkout->email").slow(0.12, "checkout", "web")
        assert first(report_of(scene)) == ("checkout", "network", "here")

    def test_where_either_end_fits_the_call_is_named(self):
        scene = Scene().add("checkout->payments/latency", 0.06).add("checkout->email/latency", 0.02)
        report = report_of(scene.slow(0.3, "checkout->payments", "checkout", "web"))
        assert report.suspects[0].slice == {"call": "checkout → payments"}
        assert "the call checkout → payments is slow" in report.summary

    def test_services_that_slow_down_together_point_at_the_database_that_they_share(self):
        apps = [f"app{n}" for n in range(15)]
        scene = Scene([*(("web", app) for app in apps), *((app, "db") for app in apps)])
        for app in apps:
            scene.add(f"{app}/latency", 0.03).slow(0.2, app)
        assert causes(report_of(scene.add("db/cpu", 0.3).slow(0.4, "web"))) == ["db"]

    def test_a_delay_that_all_callers_see_and_its_callee_does_not_is_on_the_way_there(self):
        scene = Scene([*CALLS, ("cart", "payments")]).slow(0.3, "cart", "checkout").slow(0.6, "web")
        scene.raise_by(0.4, "email/cpu")
        assert first(report_of(scene))[:2] == ("payments", "network")

    def test_a_node_is_suspected_when_all_that_it_runs_is_slow(self):
        places = {"cart": "n1", "email": "n1", "payments": "n2", "checkout": "n2", "web": "n2"}
        edges = [Edge(Service(s), Service(n), "runs_on", pod=s) for s, n in places.items()]
        scene = Scene().slow(0.3, "cart", "email", "checkout").slow(0.6, "web")
        assert report_of(scene, *edges).suspects[0].node == "n1"

    def test_a_call_that_the_caller_did_not_wait_for_is_not_blamed(self):
        scene = Scene().add("checkout->email/latency", 0.02).add("checkout->email/traffic", 20)
        scene.slow(3, "checkout->email", "email").slow(0.5, "checkout", "web")
        assert "email" not in causes(report_of(scene))

    def test_a_surge_that_has_ended_explains_no_new_fault(self):
        scene = Scene().slow(0.5, "cart", "web", since=ALERT - 1)
        for name in ("web", "cart"):
            scene.series[kpi(f"{name}/traffic")][ONSET - 4 : ALERT] *= 4
        assert first(report_of(scene))[:2] == ("cart", "latency")

    def test_nor_does_one_that_was_borne_unharmed(self):
        scene = Scene(alert="web/errors").raise_by(0.5, "cart/errors").raise_by(0.3, "web/errors")
        scene.raise_by(14, "web/traffic", "cart/traffic", since=ONSET - 8)
        assert causes(report_of(scene)) == ["cart"]

    def test_a_lack_of_traffic_comes_from_a_caller_that_is_down(self):
        scene = step(Scene().kill("checkout"), "payments/traffic", 20, 0)
        symptom = Symptom(scene.times[ALERT], Service("payments"), "traffic", falls=True)
        assert causes(report_of(scene, symptoms=(symptom,))) == ["checkout"]

    def test_an_app_that_crashes_because_its_database_is_down_is_not_the_cause(self):
        scene = Scene([], "web/errors").raise_by(0.5, "web/errors")
        step(step(scene, "db/up", 1, 0), "cart/up", 1, 0)
        restarts = (Change(Service("cart"), "restart", scene.times[ONSET + n]) for n in (1, 3, 5))
        assert first(report_of(scene, changes=tuple(restarts))) == ("db", "down", "here")


class TestNormalIsWhenAllWasWell:
    def test_a_fault_that_comes_and_goes_is_not_its_own_precedent(self):
        scene = Scene()
        for start in (ONSET - 24, ONSET - 16, ONSET - 8, ONSET + 1):
            burst = slice(start, start + 5 + 2 * (start > ONSET))
            for name, amount in (("cart/cpu", 1.5), ("cart/latency", 0.3), ("web/latency", 0.3)):
                scene.series[kpi(name)][burst] += amount
        report = report_of(scene)
        assert (causes(report), report.suspects[0].mechanism) == (["cart"], "cpu")

    @pytest.mark.parametrize("calm", [0, 40])
    def test_a_slow_leak_is_not_where_it_usually_is(self, calm):
        scene = Scene(alert="cart/memory")
        scene.series[kpi("cart/memory")] = np.interp(SAMPLES, [calm, LENGTH], [3e8, 9.4e8])
        report = report_of(scene, limits={kpi("cart/memory"): 1e9})
        assert first(report) == ("cart", "memory", "here")

    @pytest.mark.parametrize(("signal", "top"), [("latency", 0.25), ("errors", 0.2)])
    @pytest.mark.parametrize("rise", [(0, LENGTH), (5, 6)])
    def test_nor_is_harm_that_crept_up_or_began_early(self, signal, top, rise):
        scene = Scene(alert=f"web/{signal}")
        for name in ("payments", "checkout", "web"):
            scene.series[kpi(f"{name}/{signal}")] += np.interp(SAMPLES, rise, [0, top])
        assert listed(report_of(scene))[0] == "payments"

    @pytest.mark.parametrize("at_first", [0, 0.9])
    def test_failing_all_along_is_not_normal(self, at_first):
        scene = Scene(alert="web/errors")
        scene.series[kpi("web/errors")] = np.linspace(at_first, 0.9, LENGTH)
        report = report_of(scene)
        assert report.verdict == "unclear"
        assert report.summary.endswith("The error rate of web is high, and was so earlier too.")

    def test_a_leak_that_ends_in_a_restart_is_about_memory(self):
        scene = Scene().slow(0.3, "cart", "web", since=ALERT - 2)
        memory = np.interp(SAMPLES, [30, ALERT - 2], [1e8, 9e8])
        scene.series[kpi("cart/memory")] = np.where(SAMPLES < ALERT - 1, memory, 1e8)
        scene.series[kpi("cart/cpu")][ALERT - 1 :] += 1
        restart = Change(Service("cart"), "restart", scene.times[ALERT - 1])
        assert first(report_of(scene, changes=(restart,)))[:2] == ("cart", "memory")

    def test_a_hole_in_the_history_does_not_move_the_onset(self):
        scene = Scene().slow(0.5, "cart", "web")
        scene.series[kpi("cart/latency")][ONSET - 29] *= 8
        for values in scene.series.values():
            values[ONSET - 28 : ONSET] = np.nan
        symptom = Symptom(scene.times[ALERT], Service("web"), "latency")
        onset = report_of(scene, symptoms=(symptom,)).suspects[0].onset
        assert onset.timestamp() == scene.times[ONSET]


def test_one_rolling_restart_of_two_replicas_is_no_crash_loop():
    scene = Scene().slow(0.5, "cart", "web")
    restarts = (Change(Service("cart"), "restart", scene.times[ONSET + n], f"p{n}") for n in (0, 1))
    assert report_of(scene, changes=tuple(restarts)).suspects[0].mechanism != "crash_loop"


def test_a_service_that_makes_more_calls_for_each_request_is_the_cause():
    scene = Scene().add("checkout->payments/traffic", 20).slow(0.5, "checkout", "web")
    scene.raise_by(160, "checkout->payments/traffic", "payments/traffic")
    assert first(report_of(scene)) == ("checkout", "fan_out", "here")
