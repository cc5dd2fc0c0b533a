"""Floors under the figures in docs/accuracy.md, so that no change lowers them unnoticed."""

import pytest

from benchmarks.accuracy import SAMPLE, run
from benchmarks.scoring import figures, saved_cases, simulated_cases


def assert_reaches(results, floors):
    reached = figures(results)
    assert reached.pop("quiet blamed") <= 0.05
    assert {name: reached[name] for name in floors if reached[name] < floors[name]} == {}


@pytest.fixture(scope="module")
def published(reference_data):
    sets = (reference_data / "incidents", reference_data / "more-incidents")
    return [case for each in sets for case in saved_cases(each)]


def test_published_incidents(published):
    floors = {"top-1": 0.92, "top-3": 0.97, "answered": 0.77, "precision": 0.94}
    assert_reaches(run(published), floors)


def test_published_incidents_without_their_graphs(published):
    floors = {"top-1": 0.83, "answered": 0.5, "precision": 0.92}
    assert_reaches(run(published, graph=False), floors)


def test_recorded_sample():
    assert_reaches(run(list(saved_cases(SAMPLE))), {"top-1": 0.85, "precision": 0.85})


def test_simulated_incidents():
    cases = list(simulated_cases([5, 30], range(4)))
    assert_reaches(run(cases), {"top-1": 0.9, "answered": 0.85, "precision": 0.9})
