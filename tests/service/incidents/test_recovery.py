import numpy as np
import pytest

from rootward.model import Reading, Report, Snapshot, snapshot_to_bytes
from rootward.service.incidents._recovery import with_recovery
from rootward.service.worker import DiagnosisResult
from tests.support.reports import blame, shown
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


@pytest.mark.parametrize("later", [DOWN, Report(verdict="unclear", summary="No clear cause.")])
def test_the_message_says_so_while_other_alerts_linger(bench, later):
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
    bench.run(until=1010)
    incident, _, report, _ = bench.chat.published[-1]
    assert (incident.status, report.verdict) == ("firing", "cause")
    assert report.recovered_at.timestamp() == STARTED + 90

    answer(DOWN, "0001110")
    bench.run(until=2000)
    assert bench.chat.published[-1][2].recovered_at is None
    assert list(shown(bench)) == [root]
