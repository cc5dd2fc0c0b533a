"""Alerts on a backlog, a lag or an age, where no request fails and no metric shows a call."""

import numpy as np
import pytest

from rootward.model import Change, Component, ComponentKind, Metric, Service, Symptom
from tests.support.scene import ALERT, LENGTH, ONSET, Scene, causes, kpi

WORKER, FEEDER, DB, BROKER = map(Service, ("worker", "feeder", "db", "broker"))
FAILING = {Metric(WORKER, "worker_failures_total", form="rate"): (0, 5)}
STALLED = {Metric(WORKER, "worker_rows_total", form="rate"): (40, 0)}


def step(before, after, at=ONSET):
    return np.where(np.arange(LENGTH) < at, float(before), after)


def report_on(alert, metrics=(), series=(), **fields):
    scene = Scene(calls=[], alert=alert).add("worker/cpu", 0.1).add("feeder/cpu", 0.1)
    scene.add(alert, 2).raise_by(900, alert)
    scene.series |= {kpi(name): values for name, values in dict(series).items()}
    symptom = Symptom(scene.times[ALERT], *kpi(alert)[:2], lookback=300)
    return scene.report(
        symptoms=(symptom,),
        components={DB: Component(ComponentKind.DATABASE), BROKER: Component(ComponentKind.QUEUE)},
        other_metrics={metric: step(*levels) for metric, levels in dict(metrics).items()},
        unknown_jobs=(WORKER, FEEDER),
        **fields,
    )


ALERTS = pytest.mark.parametrize("alert", ["broker/backlog", "broker/stream_size", "feeder/age"])


@ALERTS
def test_the_trail_ends_at_the_job_that_fails(alert):
    report = report_on(alert, FAILING)

    assert (causes(report), report.suspects[0].extent) == (["worker"], "here_or_behind")
    assert report.summary.endswith("in worker, or in something behind it that has no metrics.")


@ALERTS
def test_a_job_that_stands_still_comes_first(alert):
    assert report_on(alert, STALLED).suspects[0].service == "worker"


@ALERTS
def test_of_two_jobs_that_fail_alike_neither_is_sure(alert):
    both = FAILING | {Metric(FEEDER, "feeder_failures_total", form="rate"): (0, 5)}

    assert causes(report_on(alert, both)) == []


@ALERTS
def test_a_job_is_not_blamed_while_a_store_is_down(alert):
    assert "worker" not in causes(report_on(alert, FAILING, {"db/up": step(1, 0)}))


@ALERTS
def test_a_store_that_counts_failures_comes_before_the_job_that_fails_with_it(alert):
    report = report_on(alert, FAILING | {Metric(DB, "db_rollbacks_total", form="rate"): (0, 5)})

    assert (causes(report), report.suspects[0].service) == ([], "db")


@ALERTS
def test_a_job_is_not_blamed_for_sure_while_a_store_stands_still(alert):
    report = report_on(alert, FAILING | {Metric(DB, "db_inserts_total", form="rate"): (40, 0)})

    assert (causes(report), report.suspects[0].service) == ([], "worker")


def test_a_job_is_not_blamed_for_what_another_jobs_release_may_send_it():
    release = Change(FEEDER, "rollout", Scene().times[ONSET] - 20, "v2", "v1")

    assert "worker" not in causes(report_on("worker/rejects", FAILING, changes=(release,)))


@pytest.mark.parametrize("alert", ["broker/stream_size", "feeder/age"])
def test_a_store_that_failed_within_the_rules_range_is_the_cause(alert):
    assert causes(report_on(alert, series={"db/up": step(1, 0, ONSET - 4)})) == ["db"]


def test_a_dead_job_explains_what_piles_up_in_a_store():
    report = report_on("broker/stream_size", series={"worker/up": step(1, 0)})

    assert causes(report) == ["worker"]


def test_the_alerted_series_alone_is_no_cause_until_a_release_precedes_it():
    release = Change(FEEDER, "rollout", Scene().times[ONSET] - 20, "v2", "v1")

    assert causes(report_on("feeder/age")) == []
    assert causes(report_on("feeder/age", changes=(release,))) == ["feeder"]
