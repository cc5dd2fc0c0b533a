"""How much of the alerted series does the component account for?"""

from collections.abc import Collection, Iterator

from rootward.diagnosis.checks.measures import new_share
from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.model import Service


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        yield Finding(candidate, "reach", log_of(candidate.reach))
        yield Finding(candidate, "explanation", _explanation(candidate, context))


def best_explanation(context: Context, *, besides: Collection[Service] = ()) -> float:
    """How well any suspect explains the alert. Without a topology, that rules out no other."""
    if not context.graph.topology.is_complete:
        return 0.0
    linked = (c for c in context.candidates if c.route.symptom and c.service not in besides)
    return max((_explanation(each, context) for each in linked), default=0.0)


def _explanation(candidate: Candidate, context: Context) -> float:
    """Near 1 only if the anomaly is real, new, began there, reaches the alert and moved with it."""
    new = max(map(new_share, context.graph.anomalies[candidate.key]))
    fit = candidate.alignment.fit(candidate.key.role)
    return new * (candidate.belief * candidate.reach * fit) ** 3
