import json

import numpy as np

from benchmarks import record
from rootward.cases import read_case
from rootward.model import CallGraph, Kpi, Service, Snapshot


def test_plans_are_seeded_and_put_each_scenario_on_three_topologies():
    plans = [record.plan_case(number, 0) for number in range(66)]
    assert plans == [record.plan_case(number, 0) for number in range(66)]
    assert plans != [record.plan_case(number, 1) for number in range(66)]
    for scenario in record.SCENARIOS:
        assert len({plan.system for plan in plans if plan.name.endswith(scenario)}) >= 3


def test_a_culprit_can_reach_the_users_and_a_distraction_cannot():
    for plan in (record.plan_case(number, 0) for number in range(330)):
        felt, truth = record.awaited(record.TOPOLOGIES[plan.system]), plan.truth
        assert (truth["service"] in felt) == (truth["kind"] == "fault")
        assert truth.get("also", "") != truth["service"]
        assert truth.get("distraction", {}).get("service") not in felt


def test_a_written_case_reads_back(tmp_path):
    web, db = Service("web"), Service("db")
    series = {
        Kpi(web, "latency"): np.array([0.1, np.nan, 0.3]),
        Kpi(db, "latency", web): np.array([1.0, 2.0, 3.0]),
    }
    written = Snapshot(1_700_000_000.25 + np.arange(3), series, CallGraph("file", ((web, db),)))
    alert = record.make_alert("web", "latency", 1_700_000_002)
    record.write_case(tmp_path, written, alert, {"kind": "quiet"})
    read = read_case(tmp_path)
    np.testing.assert_equal(dict(read.series), series)
    np.testing.assert_equal(read.times, written.times)
    assert read.graph == written.graph
    assert (read.symptoms[0].service, read.symptoms[0].fired_at) == (web, 1_700_000_002)
    assert json.loads((tmp_path / "truth.json").read_text()) == {"kind": "quiet"}
