from rootward.model import Kpi, Report, Service
from tests.support.webhooks import STARTED, alert, webhook

NO_DATA = Report(verdict="no_data", summary="Prometheus cannot be read.")


def test_diagnoses_at_once_and_again_and_hands_back_the_receipt(bench):
    [incident_id] = bench.send(webhook())
    assert bench.incident(incident_id)["report"] is None
    bench.run(until=1000)
    assert bench.collected == [(0, 1), (120, 1), (300, 1)]
    assert [previous for *_, previous in bench.chat.published] == [None, {"edit": 1}, {"edit": 2}]


def test_alerts_that_join_start_the_schedule_anew_and_a_burst_is_diagnosed_once(bench):
    bench.send(webhook(alert("a")))
    bench.run(until=60)
    for name in "bcd":
        bench.send(webhook(alert(name)))
    bench.run(until=1000)
    assert bench.collected == [(0, 1), (60, 4), (180, 4), (360, 4)]


def test_no_data_never_replaces_an_answer_or_its_snapshot(bench):
    bench.send(webhook())
    bench.run()
    bench.answer = NO_DATA
    bench.run(until=1000)
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run(until=1000)
    incident, snapshot, report, _ = bench.chat.published[-1]
    assert (incident.status, report.verdict) == ("resolved", "cause")
    assert snapshot.series[bench.kpi].tolist() == [0]


def test_a_resolved_incident_is_diagnosed_until_it_has_an_answer_and_as_of_its_end(bench):
    answer, bench.answer = bench.answer, NO_DATA
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run()
    bench.answer = answer
    bench.run(until=1000)
    assert [report.verdict for _, _, report, _ in bench.chat.published] == ["no_data", "cause"]
    assert bench.chat.published[-1][1].times.tolist() == [STARTED + 60]


def test_a_crash_is_reported_as_one(bench):
    bench.answer = ZeroDivisionError("hunter2")
    bench.send(webhook())
    bench.run()
    [(_, snapshot, report, _)] = bench.chat.published
    assert report.verdict == "no_data"
    assert "Rootward itself failed" in report.summary
    assert "ZeroDivisionError" in report.gaps[0]
    assert "hunter2" not in report.model_dump_json()
    assert bench.kpi in snapshot.series


def test_the_snapshot_gets_its_cluster_tags_and_owns_up_to_missing_alerts(bench):
    bench.tags = {bench.kpi: "daily-3", Kpi(Service("elsewhere"), "cpu"): "daily-1"}
    bench.send(webhook(truncated=7))
    bench.run()
    snapshot = bench.chat.published[0][1]
    assert snapshot.kpi_clusters == {bench.kpi: "daily-3"}
    assert "left out 7" in snapshot.gaps[0]
