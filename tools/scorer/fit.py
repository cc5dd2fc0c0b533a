"""Fits the weights of `probabilities` by maximum likelihood, with a Gaussian prior."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from rootward.diagnosis.analysis import analyse
from rootward.diagnosis.checks import FEATURES, run_checks
from rootward.diagnosis.context import Answer
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.report.suspects import describe
from rootward.diagnosis.score import FeatureTable, Weights, probabilities, tabulate
from rootward.model import Suspect, Values
from tools.scorer.labelled import Labelled

# How hard each weight is pulled toward its prior, against the mean loss of a system.
PENALTY = 0.002
_WITHOUT_CULPRIT = {"fault": [Answer.UNKNOWN], "faint": list(Answer), "quiet": [Answer.NOTHING]}


class Example(NamedTuple):
    """One diagnosis: its table, the suspect or other answer of each row, and which are right."""

    system: str
    weight: float
    table: FeatureTable
    answers: Sequence[Suspect | Answer]
    is_right: Values


def example(incident: Labelled) -> Example:
    """If the culprit is no suspect, the right answer is that the cause is unknown."""
    context = analyse(incident.snapshot)
    findings = list(run_checks(context))
    rows, table = tabulate(findings, context.graph)
    answers = [
        describe(row, 0, [each for each in findings if each.component == row], context).suspect
        if isinstance(row, Candidate)
        else row
        for row in rows
    ]
    right = [isinstance(each, Suspect) and incident.is_right(each) for each in answers]
    if not any(right):
        right = [each in _WITHOUT_CULPRIT[incident.kind] for each in answers]
    return Example(incident.system, incident.weight, table, answers, np.array(right, dtype=float))


def fit_weights(examples: Sequence[Example], penalty: float = PENALTY) -> Weights:
    """Each system counts equally, however many incidents it has."""
    totals: Counter[str] = Counter()
    for each in examples:
        totals[each.system] += each.weight
    shares = np.array([each.weight / totals[each.system] / len(totals) for each in examples])
    table, is_right = (
        _joined([each.table for each in examples]),
        np.concatenate([each.is_right for each in examples]),
    )
    is_suspect = np.array([isinstance(a, Suspect) for each in examples for a in each.answers])
    has_no_culprit = np.add.reduceat(is_right * is_suspect, table.starts) == 0
    prior = np.array([each.prior for each in FEATURES])

    def loss(weights: Values) -> float:
        chances = probabilities(table, weights)
        # What the doubts took counts for "none of the suspects".
        doubted = np.maximum(1 - np.add.reduceat(chances, table.starts), 0)
        right = np.add.reduceat(chances * is_right, table.starts) + doubted * has_no_culprit
        return float(-shares @ np.log(right + 1e-9) + penalty * np.sum((weights - prior) ** 2))

    bounds = [
        (0 if each.prior > 0 else None, each.at_most or (0 if each.prior < 0 else None))
        for each in FEATURES
    ]
    fitted = minimize(loss, prior, method="L-BFGS-B", bounds=bounds, tol=1e-7).x
    return {each.name: round(float(w), 3) for each, w in zip(FEATURES, fitted, strict=True)}


def left_out(examples: Sequence[Example]) -> dict[str, Weights]:
    """For each system, the weights that are fitted without it."""
    systems = {each.system for each in examples}
    return {name: fit_weights([e for e in examples if e.system != name]) for name in systems}


def _joined(tables: Sequence[FeatureTable]) -> FeatureTable:
    starts = np.cumsum([0, *(len(each.features) for each in tables[:-1])])
    features, sides, _ = map(np.concatenate, zip(*tables, strict=True))
    return FeatureTable(features, sides, starts)
