import time

import pytest

from rootward.model import Gap, GapKind, Report, Snapshot
from rootward.model.codec import snapshot_to_bytes
from rootward.service.incidents.diagnosing import MOST_ATTEMPTS
from rootward.service.worker import DiagnosisResult
from tests.support.reports import blame, messages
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


def test_no_data_is_tried_until_prometheus_is_back_and_published_once(bench):
    answer, bench.answer = bench.answer, NO_DATA
    bench.send(webhook())
    bench.run(until=7200)
    assert 20 < len(bench.collected) < 40
    bench.answer = answer
    bench.run(until=7800)
    assert [report.verdict for _, _, report, _ in bench.chat.published[:2]] == ["no_data", "cause"]


def test_no_data_is_given_up_on_after_about_a_day(bench):
    bench.answer = NO_DATA
    bench.send(webhook())
    bench.run(until=10 * 86_400)
    assert bench.collected[-1][0] == pytest.approx(86_400, rel=0.1)


def test_a_crash_is_repeated_only_on_the_usual_schedule(bench):
    bench.answer = None
    bench.send(webhook())
    bench.run(until=86_400)
    assert [at for at, _ in bench.collected] == [0, 120, 300]
    assert "rootward_diagnosis_crashes_total 3.0" in bench.http.get("/metrics").text


def test_an_alert_that_comes_during_a_diagnosis_gets_another(bench):
    def answer_after_a_webhook(_):
        bench.answer = answer
        bench.send(webhook(alert("b")))
        return answer

    answer, bench.answer = bench.answer, answer_after_a_webhook
    bench.send(webhook(alert("a")))
    bench.run(until=1000)
    assert bench.collected == [(0, 1), (0, 2), (120, 2), (300, 2)]


def test_a_diagnosis_that_always_takes_the_service_down_is_dropped_and_reported(bench):
    def die(_):
        raise SystemExit

    bench.answer = die
    [incident_id] = bench.send(webhook())
    [entry] = bench.waiting
    for _ in range(MOST_ATTEMPTS):
        with pytest.raises(SystemExit):
            bench.run()
        bench.waiting.append(entry)
    bench.run(until=1000)
    assert "Rootward itself failed" in bench.incident(incident_id)["report"]["summary"]
    assert len(bench.chat.published) == 1


def test_the_snapshot_owns_up_to_missing_alerts(bench):
    bench.send(webhook(truncated=7))
    bench.run()
    assert "left out 7" in bench.chat.published[0][1].gaps[0].text


def partial(service):
    return blame(service, confidence=0.45).model_copy(update={"partial": True})


@pytest.mark.parametrize("worse", [partial("web"), NO_DATA], ids=["partial", "no data"])
def test_a_worse_last_diagnosis_changes_nothing_and_is_tried_again(bench, worse):
    bench.answer = blame("db")
    bench.send(webhook())
    bench.run(until=200)
    bench.answer = worse
    bench.run(until=400)
    assert len(bench.chat.published) == 2
    bench.answer = blame("db", mechanism="lock")
    bench.run(until=86_400)
    assert [at for at, _ in bench.collected] == [0, 120, 300, 310, 340, 430]
    assert bench.chat.published[-1][2] == bench.answer


def test_data_that_stays_partial_gives_the_latest_lead_and_is_given_up_on(bench):
    bench.answer = partial("web")
    bench.send(webhook())
    bench.run()
    bench.answer = partial("db")
    bench.run(until=86_400)
    assert messages(bench) == [("db", "firing", ["checkout"])]
    assert len(bench.collected) == 6


def test_only_what_fires_now_is_diagnosed(bench):
    asked = []
    bench.answer = lambda request: asked.append(request.alerts) or blame("db")
    bench.send(webhook(alert("months", start=STARTED - 9e6), alert("a"), alert("b")))
    bench.run(until=1000)
    bench.send(webhook(alert("a", end=STARTED + 1000)))
    bench.run(until=1000)
    names = [[each.labels["service"] for each in alerts] for alerts in asked]
    assert (names[0], names[-1]) == (["a", "b"], ["b"])


@pytest.mark.parametrize(
    ("age", "has_ended", "kind", "is_retried"),
    [
        (9e6, False, GapKind.UNMEASURED, False),
        (9e6, True, GapKind.UNMEASURED, False),
        (600, True, GapKind.UNMEASURED, False),
        (600, False, GapKind.UNMEASURED, True),
        (9e6, True, GapKind.FAILED, True),
    ],
)
def test_no_data_is_tried_again_only_while_data_may_come(bench, age, has_ended, kind, is_retried):
    result = DiagnosisResult(NO_DATA, snapshot_to_bytes(Snapshot(gaps=(Gap(kind, "Nothing."),))))
    bench.diagnose = lambda _: result
    now = time.time()
    bench.send(webhook(alert(start=now - age, end=now if has_ended else None)))
    bench.run()
    assert len(bench.chat.published) == 1
    assert bool(bench.waiting) == is_retried
