"""A victim's, a witness's or a bystander's metric moves with the alert too."""

import numpy as np
import pytest

from rootward.model import Metric, Service
from tests.support.scene import LENGTH, ONSET, Scene, causes, evidence

TOOL, CART = Service("tool"), Service("cart")


def step(before, after, at=ONSET):
    return np.where(np.arange(LENGTH) < at, float(before), after)


def report_with(metric, values, scene=None):
    scene = scene or Scene().slow(0.5, "cart", "web")
    return scene.report(other_metrics={metric: values}, unknown_jobs=(TOOL,))


def test_a_job_that_stopped_first_is_the_cause():
    assert causes(report_with(Metric(TOOL, "tool_up"), step(1, 0))) == ["tool"]


@pytest.mark.parametrize(
    ("metric", "values"),
    [
        (Metric(TOOL, "tool_up"), step(1, 0, ONSET + 3)),
        (Metric(TOOL, "tool_up", (("site", "shop"),)), step(1, 0)),
        (Metric(TOOL, "tool_backends_available"), step(2, 0)),
        (Metric(TOOL, "tool_errors_total", form="rate"), step(0, 50)),
        (Metric(TOOL, "tool_queue_pending"), step(1, 500)),
        (Metric(TOOL, "tool_sessions", limit=100), step(5, 100)),
    ],
)
def test_what_a_victim_or_a_witness_would_show_too_is_listed_and_no_proof(metric, values):
    report = report_with(metric, values)
    assert [each.metric for each in report.also_moved] == [metric.name]
    assert "tool" not in causes(report)


@pytest.mark.parametrize("after", [0, 60])
def test_more_or_less_work_in_a_bystander_changes_nothing(after):
    report = report_with(Metric(TOOL, "tool_jobs_total", form="rate"), step(10, after))
    assert (causes(report), report.also_moved) == (["cart"], ())


def test_what_only_follows_traffic_is_dropped():
    metric, scene = Metric(CART, "cart_lock_waits_total", form="rate"), Scene()
    assert report_with(metric, step(2, 6), scene.slow(0.5, "cart", "web")).also_moved
    scene.raise_by(40, "cart/traffic", "web/traffic")
    assert not report_with(metric, step(2, 6), scene).also_moved


def test_threads_that_slow_requests_fill_do_not_put_the_cause_in_the_service():
    report = report_with(Metric(CART, "cart_threads", limit=100), step(5, 100))
    assert (causes(report), report.suspects[0].extent) == (["cart"], "here_or_behind")


def test_a_service_that_reports_its_database_down_is_not_the_end_of_the_trail():
    report = report_with(Metric(CART, "db_up"), step(1, 0))
    assert report.suspects[0].extent == "here_or_behind"
    assert "points at something that it calls" in evidence(report)
