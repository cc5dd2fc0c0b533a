"""Floors under the accuracy, so that no change lowers it unnoticed."""

import random

import pytest

from benchmarks.accuracy import SAMPLE, run
from benchmarks.scoring import figures, saved_cases, simulated_cases
from rootward.diagnosis.score import WEIGHTS
from tools.scorer import evaluate
from tools.scorer.fit import example, left_out
from tools.scorer.labelled import public_incidents
from tools.scorer.variants import variants


def assert_reaches(results, floors):
    reached = figures(results)
    assert reached.pop("quiet blamed") <= 0.05
    assert {name: reached[name] for name in floors if reached[name] < floors[name]} == {}


@pytest.fixture(scope="module")
def published(reference_data):
    return [each for each in public_incidents(reference_data) if each.is_public]


def test_the_shipped_weights(published):
    judged = evaluate.judge(published, lambda _: WEIGHTS)
    first, _, answered, precision, _, quiet_blamed = evaluate.figures(judged)
    assert first >= 0.9
    assert answered >= 0.72
    assert precision >= 0.94
    assert quiet_blamed <= 0.04


def test_each_published_system_with_weights_that_were_fitted_without_it(published):
    """This quick fit lacks the variants, the lab and the stacks, so it blames more false alarms."""
    weights = left_out(list(map(example, published)))
    judged = evaluate.judge(published, weights.__getitem__)
    first, _, answered, precision, _, quiet_blamed = evaluate.figures(judged)
    assert first >= 0.87
    assert answered >= 0.6
    assert precision >= 0.9
    assert quiet_blamed <= 0.14


def test_true_information_seldom_makes_an_answer_sure_and_wrong(published):
    sample = random.Random(0).sample(published, 50)
    altered = [variant for each in sample for variant in variants(each)]
    assert len(altered) > 400
    assert evaluate.broken_share(evaluate.judge(altered, lambda _: WEIGHTS)) < 0.05


def test_recorded_sample():
    assert_reaches(run(list(saved_cases(SAMPLE))), {"top-1": 0.85, "precision": 0.85})


def test_simulated_incidents():
    cases = list(simulated_cases([5, 30], range(4)))
    assert_reaches(run(cases), {"top-1": 0.9, "answered": 0.85, "precision": 0.9})
