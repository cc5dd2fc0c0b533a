import time
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from rootward.model import Reading, Recovery, Report, Service, Snapshot, Symptom
from rootward.model.codec import snapshot_to_bytes
from rootward.pipeline import PipelineResult
from rootward.service.incidents.periodic import RecoveryJob
from rootward.service.store.answers import answers_of
from rootward.service.worker import DiagnosisResult
from rootward.service.worker.following import Follower
from rootward.service.worker.recovery import with_recovery
from tests.support.reports import blame, shown, suspect
from tests.support.webhooks import STARTED, alert, webhook

UP = Reading(service="catalog", signal="up", normal_low=1, normal_high=1)
DOWN = blame("catalog", mechanism="down", reading=UP, at=STARTED)


def since_onset(samples):
    """A sample each 30 seconds. A question mark is a missing one."""
    values = np.array([np.nan if each == "?" else float(each) for each in f"1111{samples}"])
    return Snapshot(STARTED + 30.0 * np.arange(-4, len(samples)), {UP.kpi: values})


@pytest.mark.parametrize(
    ("samples", "recovered"),
    [
        ("000111", 90),
        ("???111", 90),
        ("000222", 90),
        ("000000", None),
        ("000011", None),
        ("000???", None),
        ("0110111", None),
        ("0111111110111", None),
        ("011011111", 120),
    ],
)
def test_a_cause_has_recovered_once_its_series_stays_normal(samples, recovered):
    found = with_recovery(DOWN, since_onset(samples)).recovered_at
    assert (found and found.timestamp() - STARTED) == recovered


def test_a_crash_loop_has_not_recovered_between_two_crashes():
    looping = blame("catalog", mechanism="crash_loop", reading=UP, at=STARTED)
    assert with_recovery(looping, since_onset("000111")).recovered_at is None
    assert with_recovery(looping, since_onset("000" + "1" * 62)).recovered_at


@pytest.mark.parametrize(("samples", "has_recovered"), [(2, True), (8, False)])
def test_noise_does_not_undo_a_recovery_but_a_lasting_remainder_does(samples, has_recovered):
    snapshot = since_onset("000" + "1" * 100)
    snapshot.series[UP.kpi][-samples:] = 0.95
    assert bool(with_recovery(DOWN, snapshot).recovered_at) == has_recovered


@pytest.mark.parametrize(
    ("began", "lookback", "is_successor"), [(0, 300, False), (60, 300, True), (0, 30, True)]
)
def test_what_began_with_an_earlier_cause_succeeds_it_only_past_the_rules_range(
    monkeypatch, began, lookback, is_successor
):
    symptom = Symptom(STARTED + 30, Service("web"), "errors", lookback=lookback, query="errors")
    snapshot = replace(since_onset("0" * 6), symptoms=(symptom,))
    found = PipelineResult(snapshot, blame("catalog", reading=UP, at=STARTED + began))
    monkeypatch.setattr("rootward.service.worker.following.investigate", lambda *_: found)
    earlier = Recovery(name="db", at=datetime.fromtimestamp(STARTED + 90, UTC))

    report = Follower(None, [], STARTED + 150).diagnose(earlier).report
    assert (report.earlier_cause == earlier) == is_successor


@pytest.fixture
def check(bench):
    job = bench.ingester.diagnosis_job
    return RecoveryJob(bench.database, bench.publisher, bench, job).check_some


def test_in_a_storm_the_outages_take_turns(bench, check, monkeypatch):
    bench.answer = lambda request: blame(request.alerts[0].labels["service"], reading=UP)
    roots = [bench.send(webhook(alert(f"s{n}"), group=str(n)))[0] for n in range(25)]
    bench.send(webhook(alert("over", end=STARTED), group="over"))
    bench.run(until=1000)
    asked, start = [], time.time()
    bench.answer = lambda request: asked.append(request.incident_id) or request.only_check
    for minute in range(1, 6):
        monkeypatch.setattr(time, "time", lambda now=start + 60 * minute: now)
        check()
        assert len(asked) == 10 * minute
    assert set(asked[:30]) == set(asked[20:]) == set(roots)


@pytest.mark.parametrize("later", [DOWN, Report(verdict="unclear", summary="No clear cause.")])
def test_the_message_says_so_while_other_alerts_linger(bench, check, later, monkeypatch):
    def answer(report, samples):
        result = DiagnosisResult(report, snapshot_to_bytes(since_onset(samples)))
        bench.diagnose = lambda _: result

    answer(DOWN, "000")
    [root] = bench.send(webhook(alert("catalog"), group="targets"))
    bench.send(webhook(alert("web"), group="errors"))
    bench.run(until=1000)
    assert bench.chat.published[-1][2].recovered_at is None

    answer(later, "000111")
    bench.send(webhook(alert("catalog", end=STARTED + 90), group="targets"))
    bench.run(until=1005)
    check()
    bench.run(until=1010)
    incident, _, report, _ = bench.chat.published[-1]
    assert (incident.status, report.verdict) == ("firing", "cause")
    assert report.recovered_at.timestamp() == STARTED + 90

    answer(DOWN, "0001110")
    a_minute_on = time.time() + 60
    monkeypatch.setattr(time, "time", lambda: a_minute_on)
    check()
    bench.run(until=2000)
    assert bench.chat.published[-1][2].recovered_at is None
    assert list(shown(bench)) == [root]


def test_an_alert_without_a_suspect_is_rechecked_ever_less_often_and_quietly(
    bench, check, monkeypatch
):
    start = time.time()
    monkeypatch.setattr(time, "time", lambda: start + bench.clock)
    bench.answer = Report(verdict="normal", summary="Nothing stands out.")
    bench.send(webhook())
    bench.run(until=300)
    published = len(bench.chat.published)
    for minute in range(5, 200):
        bench.run(until=60 * minute)
        check()
    assert [at // 60 for at, _ in bench.collected] == [0, 2, 5, 15, 25, 38, 57, 86, 129, 189]
    assert len(bench.chat.published) == published


@pytest.mark.parametrize("first_alert_is_explained", [True, False])
def test_of_two_causes_only_the_one_that_lasts_is_still_blamed(
    bench, check, first_alert_is_explained
):
    def answer(report, samples):
        snapshot = since_onset(samples)
        snapshot.series[ledger.reading.kpi] = since_onset("0" * len(samples)).series[UP.kpi]
        bench.diagnose = lambda _: DiagnosisResult(report, snapshot_to_bytes(snapshot))

    reading = UP.model_copy(update={"service": "ledger"})
    ledger = suspect("ledger", mechanism="down", reading=reading, at=STARTED)
    both = DOWN.model_copy(update={"suspects": (*DOWN.suspects, ledger)})
    answer(both if first_alert_is_explained else DOWN, "000")
    [root] = bench.send(webhook(alert("catalog"), group="targets"))
    bench.run(until=500)
    answer(both, "000")
    bench.send(webhook(alert("web"), group="errors"))
    bench.run(until=1000)
    assert len(bench.chat.published[-1][2].causes) == 2

    answer(Report(verdict="unclear", summary="No clear cause."), "000111")
    check()
    bench.run(until=2000)
    report = bench.chat.published[-1][2]
    assert (report.causes, report.recovered_at, report.path) == ((ledger,), None, ())
    assert report.summary.startswith("Remaining cause: ledger (down)")
    earlier = report.earlier_cause
    assert (earlier.name, earlier.at.timestamp()) == ("catalog", STARTED + 90)
    assert list(shown(bench)) == [root]


@pytest.mark.parametrize("extent", ["here", "here_or_behind", None])
def test_the_remaining_cause_claims_no_more_than_its_extent(extent):
    ledger = suspect("ledger", extent=extent)
    both = DOWN.model_copy(update={"suspects": (*DOWN.suspects, ledger), "past_summary": "Both."})
    report = with_recovery(both, since_onset("000111"))
    assert (report.causes, report.past_summary) == ((ledger,), None)
    assert ("something behind it" in report.summary) == (extent == "here_or_behind")


def test_a_recovery_and_a_relapse_are_on_record(bench, check, monkeypatch):
    bench.answer, start = DOWN, time.time()
    [incident_id] = bench.send(webhook(alert("catalog")))
    bench.run(until=1000)
    for minute, samples in enumerate(("000111", "0001111", "000111100")):
        result = DiagnosisResult(DOWN, snapshot_to_bytes(since_onset(samples)))
        bench.diagnose = lambda _, result=result: result
        monkeypatch.setattr(time, "time", lambda now=start + 60 * minute: now)
        check()
    with bench.database.reading() as connection:
        answers = answers_of(connection, incident_id)
    assert [bool(each.report.recovered_at) for each in answers] == [False, True, False]
