"""Is there evidence that the component raised this alert, and is not just unwell beside it?"""

from collections.abc import Iterator
from math import log

from rootward.diagnosis.checks.measures import FELT, is_alert_measured
from rootward.diagnosis.checks.reach import best_explanation
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.candidates import Candidate, may_serve_the_alerted
from rootward.model import Role

# An anomaly that is believed less than this is noise.
_PERCEPTIBLE = 0.1
# Ordinary work, such as a batch job, seldom multiplies the use of a resource by this much.
_RUNAWAY = log(10)


def check(context: Context) -> Iterator[Finding]:
    best = best_explanation(context)
    for candidate in context.candidates:
        is_runaway = _is_runaway(candidate, context)
        if not _is_linked(candidate, context):
            yield Finding(candidate, "unlinked", 1, is_only_a_lead=not is_runaway)
        if not (candidate.route.symptom or is_runaway):
            yield Finding(candidate, "explained_elsewhere", best)


def _is_linked(candidate: Candidate, context: Context) -> bool:
    graph = context.graph
    has_moved = any(graph.lead(each).strength >= _PERCEPTIBLE for each in graph.symptoms)
    if has_moved and (symptom := candidate.route.symptom):
        # A call that is only guessed, to a signal whose meaning is only guessed.
        is_call = context.snapshot.kind(candidate.service).edge == "calls"
        is_guess = is_call and candidate.service != symptom.service and symptom.role is Role.OTHER
        return graph.topology.is_complete or not is_guess
    is_harmed = any(vertex.role in FELT for vertex in candidate.vertices)
    return is_harmed and (has_moved or not is_alert_measured(context))


def _is_runaway(candidate: Candidate, context: Context) -> bool:
    """Whether its CPU or memory ran away, where the alerted service may depend on it."""
    lead = context.graph.lead(candidate.key)
    if lead.mechanism not in ("cpu", "memory") or lead.size < _RUNAWAY:
        return False
    return may_serve_the_alerted(candidate.service, context.graph, context.snapshot)
