"""Fits the weights of the softmax by maximum likelihood, with a Gaussian prior."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from rootward.diagnosis._finding import Answer, Finding
from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import Values
from tools.scorer.priors import PRIORS

# How hard each weight is pulled toward its prior, against the mean loss of a system.
PENALTY = 0.002
_COLUMNS = {feature: column for column, feature in enumerate(PRIORS)}


class Example(NamedTuple):
    """One diagnosis: a row of features for each possible answer, and which of them are right."""

    system: str
    weight: float
    features: Values
    is_right: Values


def example(
    system: str,
    weight: float,
    findings: Iterable[Finding],
    is_right: Callable[[Candidate], bool],
    otherwise: Sequence[Answer],
) -> Example:
    """`otherwise` are the right answers if no measured suspect is right."""
    rows: dict[Candidate | Answer, Values] = defaultdict(lambda: np.zeros(len(PRIORS)))
    for finding in findings:
        rows[finding.component][_COLUMNS[finding.feature]] += finding.value
    culprits = [each for each in rows if isinstance(each, Candidate) and is_right(each)]
    right = {*culprits, *(() if culprits else otherwise)}
    features = np.array([rows[each] for each in {**dict.fromkeys(Answer), **rows}])
    marks = [each in right for each in {**dict.fromkeys(Answer), **rows}]
    return Example(system, weight, features, np.array(marks, dtype=np.float64))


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
