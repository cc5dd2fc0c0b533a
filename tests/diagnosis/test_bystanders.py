"""What is unusual beside an outage, or left over from an earlier one, is not its cause."""

import numpy as np
import pytest

from rootward.model import Edge, Metric, Service
from tests.diagnosis.test_unseen import report_of, step
from tests.support.scene import CALLS, LENGTH, ONSET, START, Scene, causes, evidence, kpi

CHAIN = ("payments", "checkout", "web")
EARLIER = ((START + 60 * 100, START + 60 * (ONSET - 2)),)


def with_a_database(alert="web/latency"):
    return Scene([*CALLS, ("payments", "db")], alert)


@pytest.mark.parametrize(("since", "is_first"), [(102, False), (ONSET, True)])
def test_what_an_earlier_incident_left_full_explains_nothing_new(since, is_first):
    scene = step(with_a_database(), "db/memory", 1e8, 3e8, since).slow(0.5, *CHAIN)
    report = report_of(scene, incidents=EARLIER)

    assert (report.suspects[0].mechanism == "memory") == is_first
    onsets = [each.onset.timestamp() for each in report.suspects if each.mechanism == "memory"]
    assert set(onsets) <= {scene.times[since]}


@pytest.mark.parametrize(("since", "sure_of"), [(ONSET - 3, []), (ONSET, ["tool"])])
def test_a_job_that_stopped_in_an_earlier_incident_is_not_blamed_again(since, sure_of):
    scene, tool = Scene().slow(0.5, "cart", "web"), Service("tool")
    values = step(Scene(), "tool/up", 1, 0, since).series[kpi("tool/up")]
    report = scene.report(
        other_metrics={Metric(tool, "tool_up"): values}, unknown_jobs=(tool,), incidents=EARLIER
    )

    assert [each for each in causes(report) if each == "tool"] == sure_of


def test_a_store_that_answers_as_ever_is_not_blamed_for_its_memory():
    scene = with_a_database().add("db/latency", 0.01).add("db/errors", 0)
    report = report_of(step(scene, "db/memory", 1e8, 3e8).slow(0.5, *CHAIN))

    assert causes(report) == ["payments"]


def test_a_busy_disk_fails_no_request_that_it_does_not_delay():
    scene = step(Scene(alert="web/errors"), "n1/disk_busy", 0.01, 0.8).raise_by(0.3, "web/errors")
    report = report_of(scene, Edge(Service("web"), Service("n1"), "runs_on", pod="web-0"))

    assert (report.suspects[0].kind, report.suspects[0].service) == ("service", "web")


@pytest.mark.parametrize(("connections", "sure_of"), [(60, []), (1000, ["db"])])
def test_a_resource_far_from_its_limit_is_no_sure_cause(connections, sure_of):
    scene = step(with_a_database("db/connections"), "db/connections", 3, connections)

    assert causes(report_of(scene, limits={kpi("db/connections"): 1000})) == sure_of


def test_what_is_still_filling_is_not_called_far_from_its_limit():
    scene = with_a_database("db/connections").add("db/connections", 30)
    scene.series[kpi("db/connections")][ONSET:] = np.linspace(100, 930, LENGTH - ONSET)

    assert "far from" not in evidence(report_of(scene, limits={kpi("db/connections"): 1000}))


def test_memory_near_its_limit_explains_failures():
    scene = with_a_database("web/errors").add("db/latency", 0.01).add("db/errors", 0)
    step(scene, "db/memory", 3e8, 9.4e8).raise_by(0.4, *(f"{each}/errors" for each in CHAIN))

    assert causes(report_of(scene, limits={kpi("db/memory"): 1e9})) == ["db"]


def with_failing_calls_to_cart():
    scene = Scene([*CALLS, ("checkout", "cart")], "web/errors")
    scene.add("web->cart/errors", 0).add("checkout->cart/errors", 0)
    return scene.raise_by(0.4, "web/errors", "web->cart/errors")


def test_failures_that_one_caller_alone_sees_are_blamed_on_its_call():
    report = report_of(with_failing_calls_to_cart())

    assert (causes(report), report.suspects[0].slice) == (["web"], {"call": "web → cart"})
    assert "while those of other callers do not" in evidence(report)


@pytest.mark.parametrize(
    ("series", "level"),
    [
        ("checkout->cart/errors", 0.08),
        ("checkout->cart/errors", np.nan),
        ("cart/errors", np.nan),
    ],
)
def test_only_samples_that_show_all_is_well_clear_the_callee(series, level):
    assert causes(report_of(step(with_failing_calls_to_cart(), series, 0, level))) == ["cart"]


def test_a_callee_that_measures_a_fraction_of_the_delay_leaves_it_on_the_call():
    scene = Scene().add("web->cart/latency", 0.03).slow(0.8, "web->cart", "web").slow(0.03, "cart")

    assert report_of(scene).suspects[0].slice == {"call": "web → cart"}


def test_a_store_that_does_not_count_what_it_refuses_still_explains_the_failures():
    scene = step(Scene([*CALLS, ("cart", "db")], "cart/errors"), "db/traffic", 20, 4)
    scene.add("db/errors", 0).raise_by(0.8, "db/errors", "cart/errors")

    assert causes(report_of(scene)) == ["db"]


def test_a_probe_of_the_front_door_leads_to_the_proxy():
    scene = Scene([], "door/latency").add("door/latency", 0.05).add("lb/latency", 0.02)
    report = report_of(step(scene, "door/reachable", 1, 1).slow(3, "door", "lb"))

    assert report.suspects[0].service == "lb"
