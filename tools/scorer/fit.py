"""Fits the weights of the softmax by maximum likelihood, with a Gaussian prior."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from rootward.diagnosis.analysis import analyse, run_checks
from rootward.diagnosis.context import Answer, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.report.suspects import describe
from rootward.model import Values
from tools.scorer.labelled import Labelled
from tools.scorer.priors import PRIORS

# How hard each weight is pulled toward its prior, against the mean loss of a system.
PENALTY = 0.002
_WITHOUT_CULPRIT = {"fault": [Answer.UNMEASURED], "faint": list(Answer), "quiet": [Answer.NOTHING]}
_COLUMNS = {feature: column for column, feature in enumerate(PRIORS)}


class Example(NamedTuple):
    """One diagnosis: a row of features for each possible answer, and which of them are right."""

    system: str
    weight: float
    features: Values
    is_right: Values


def example(incident: Labelled) -> Example:
    """If the culprit is no suspect, the right answer is that the cause is not measured."""
    context = analyse(incident.snapshot)
    found: dict[Candidate | Answer, list[tuple[str, Finding]]] = {each: [] for each in Answer}
    for method, finding in run_checks(context):
        found.setdefault(finding.component, []).append((method, finding))
    features = np.zeros((len(found), len(PRIORS)))
    for row, findings in enumerate(found.values()):
        for _, finding in findings:
            features[row, _COLUMNS[finding.feature]] += finding.value
    right: Collection[Candidate | Answer] = [
        each
        for each, findings in found.items()
        if isinstance(each, Candidate)
        and incident.is_culprit(describe(each, 0, findings, context).suspect)
    ]
    marks = [each in (right or _WITHOUT_CULPRIT[incident.kind]) for each in found]
    return Example(incident.system, incident.weight, features, np.array(marks, dtype=np.float64))


def fit_weights(examples: Sequence[Example], penalty: float = PENALTY) -> Mapping[str, float]:
    """Each system counts equally, however many incidents it has."""
    totals: Counter[str] = Counter()
    for each in examples:
        totals[each.system] += each.weight
    shares = np.array([each.weight / totals[each.system] / len(totals) for each in examples])
    features = np.vstack([each.features for each in examples])
    is_right = np.concatenate([each.is_right for each in examples])
    sizes = np.array([len(each.features) for each in examples])
    starts = np.cumsum(sizes) - sizes
    prior = np.array(list(PRIORS.values()))

    def loss(weights: Values) -> tuple[float, Values]:
        odds = features @ weights
        masses = np.exp(odds - np.repeat(np.maximum.reduceat(odds, starts), sizes)) + 1e-300
        total, right = np.add.reduceat(masses, starts), np.add.reduceat(masses * is_right, starts)
        slopes = masses * (
            np.repeat(shares / total, sizes) - is_right * np.repeat(shares / right, sizes)
        )
        pull = weights - prior
        value = shares @ np.log(total / right) + penalty * pull @ pull
        return float(value), features.T @ slopes + 2 * penalty * pull

    bounds = [(0 if each > 0 else None, 0 if each < 0 else None) for each in prior]
    fitted = minimize(loss, prior, jac=True, method="L-BFGS-B", bounds=bounds).x
    return {
        feature: round(float(weight), 2) for feature, weight in zip(PRIORS, fitted, strict=True)
    }
