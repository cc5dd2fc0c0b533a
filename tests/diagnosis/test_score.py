"""The scorer, on findings that are written by hand."""

import json
from importlib.resources import files

import pytest

from rootward.diagnosis.analysis import analyse
from rootward.diagnosis.checks import FEATURES
from rootward.diagnosis.checks.anomalies import ANOMALY, RESOURCE
from rootward.diagnosis.context import INDIRECT, Answer, Finding
from rootward.diagnosis.score import score
from rootward.model import Service
from tests.support.scene import Scene

CONTEXT = analyse(Scene().slow(0.5, "payments", "checkout", "web").snapshot())
PAYMENTS, CHECKOUT = CONTEXT.candidates[:2]
DATABASE = PAYMENTS.behind(Service("db"), "unseen")
WEIGHTS = {each.name: each.prior for each in FEATURES} | {"anomaly": 1, "resource": 1}


def chances(*findings):
    rivals = [Finding(each, RESOURCE, -50) for each in Answer]
    found = score([*findings, *rivals], CONTEXT.graph, WEIGHTS).suspects
    return {each.service.name: round(chance, 2) for each, chance in found.items()}


def test_suspects_compete_by_their_weighted_sums():
    found = chances(Finding(CHECKOUT, ANOMALY, 0), Finding(PAYMENTS, ANOMALY, 2))
    assert list(found.items()) == [("payments", 0.88), ("checkout", 0.12)]


def test_what_is_behind_a_suspect_shares_its_trail_but_not_its_own_evidence():
    hidden = Finding(DATABASE, sentence="It has no metrics")
    assert chances(Finding(PAYMENTS, ANOMALY, 5), hidden) == {"payments": 0.5, "db": 0.5}
    assert chances(Finding(PAYMENTS, RESOURCE, 5), hidden) == {"payments": 0.99, "db": 0.01}


def test_the_ways_to_suspect_one_component_add_up():
    ways = (Finding(PAYMENTS.behind(Service("db"), reason)) for reason in "abc")
    assert chances(Finding(PAYMENTS), *ways) == {"db": 0.75, "payments": 0.25}


@pytest.mark.parametrize("doubted", [PAYMENTS, Answer.UNKNOWN])
def test_no_evidence_outweighs_a_doubt(doubted):
    found = chances(Finding(PAYMENTS, ANOMALY, 100), Finding(CHECKOUT), Finding(doubted, INDIRECT))
    assert found == {"payments": 0.55, "checkout": 0}


def test_the_shipped_weights_are_those_of_the_checks_and_within_their_bounds():
    fitted = json.loads((files("rootward.diagnosis") / "weights.json").read_text())
    assert fitted.keys() <= {each.name for each in FEATURES}
    for each in (each for each in FEATURES if each.name in fitted):
        assert fitted[each.name] * each.prior >= 0
        assert each.at_most is None or fitted[each.name] <= each.at_most + 0.001
