"""How much of the alerted series does the component account for?"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding, log_of
from rootward.diagnosis.graph._candidates import Candidate


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        yield Finding(candidate, "reach", log_of(candidate.reach))
        yield Finding(candidate, "explanation", _explanation(candidate, context))


def _explanation(candidate: Candidate, context: Context) -> float:
    """Near 1 only if the anomaly is real, new, began there, reaches the alert and moved with it."""
    anomalies = context.graph.anomalies[candidate.key]
    new = max(each.novelty / max(each.residual, 1e-9) for each in anomalies)
    return (
        new
        * (candidate.belief * candidate.reach * candidate.alignment.fit(candidate.key.role)) ** 3
    )
