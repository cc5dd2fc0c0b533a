"""Every figure and time of a report is borne out by its snapshot."""

import numpy as np
import pytest

from benchmarks.accuracy import SAMPLE
from benchmarks.scoring import saved_cases
from rootward.diagnosis import diagnose
from rootward.model import Slice
from tests.support.figures import faults
from tests.support.scene import LENGTH, ONSET, Scene, evidence, kpi


def faults_in(folder):
    found = {
        case.name: faults(diagnose(case.snapshot), case.snapshot) for case in saved_cases(folder)
    }
    assert found
    return {name: each for name, each in found.items() if each}


def test_the_recordings():
    assert faults_in(SAMPLE) == {}


@pytest.mark.parametrize("folder", ["incidents", "more-incidents", "log-incidents"])
def test_the_published_incidents(reference_data, folder):
    assert faults_in(reference_data / folder) == {}


def test_a_level_that_came_later_has_its_own_time():
    scene = Scene().slow(0.4, "payments", "checkout", "web")
    snapshot = scene.slow(0.6, "payments", "checkout", "web", since=ONSET + 4).snapshot()
    report = diagnose(snapshot)

    assert " ms at 14:02 UTC and to 1." in report.suspects[0].evidence[0].text
    assert faults(report, snapshot) == []


def test_a_series_below_zero_is_told_as_it_reads():
    scene = Scene(alert="web/clock_offset").add("web/clock_offset", -5)
    snapshot = scene.raise_by(20, "web/clock_offset").snapshot()
    report = diagnose(snapshot)

    assert "The clock offset of web rose from -" in evidence(report)
    assert faults(report, snapshot) == []


def test_the_slow_versions_own_figure_comes_first():
    old, new = np.full(LENGTH, 0.06), np.where(np.arange(LENGTH) < ONSET, 0.06, 1.06)
    slices = {
        Slice(kpi("payments/latency"), "version", v): s for v, s in [("v1", old), ("v2", new)]
    }
    snapshot = Scene().slow(0.5, "payments", "checkout", "web").snapshot(slices=slices)
    report = diagnose(snapshot)

    assert report.summary.startswith("payments v2 is slow")
    assert "averaged 1.06 s there" in report.suspects[0].evidence[0].text
    assert "The latency of payments as a whole rose" in evidence(report)
    assert faults(report, snapshot) == []


@pytest.mark.parametrize(
    "text",
    [
        "The latency of payments rose from 60 ms to 560 ms at 13:50 UTC.",
        "The latency of payments rose from 60 ms to 900 ms at 14:02 UTC.",
        "The latency of nobody rose from 60 ms to 560 ms at 14:02 UTC.",
        "The latency of web rose from 200 ms to 700 ms at 14:02 UTC, 7 min later.",
        "payments is slow since 14:01 UTC.",
        "payments serves 12 customers.",
    ],
)
def test_a_false_or_unknown_figure_is_found(text):
    scene = Scene()
    for name, usual in (("payments", 0.06), ("checkout", 0.12), ("web", 0.2)):
        scene.series[kpi(f"{name}/latency")] = usual + 0.5 * (np.arange(LENGTH) >= ONSET)
    report = scene.report()

    assert faults(report, scene.snapshot()) == []
    assert len(faults(report.model_copy(update={"summary": text}), scene.snapshot())) == 1
