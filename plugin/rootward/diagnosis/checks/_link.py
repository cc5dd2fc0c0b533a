"""Is there evidence that the component raised this alert, and is not just unwell beside it?"""

from collections.abc import Iterator
from math import log

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._relevance import may_serve_the_alerted
from rootward.model import Role

_HARM = (Role.LATENCY, Role.ERRORS, Role.AVAILABILITY)
# Ordinary work, such as a batch job, seldom multiplies a process's use of a resource by this much.
_RUNAWAY = log(10)


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        if not _is_linked(candidate, context):
            is_doubtful = not _is_runaway(candidate, context)
            yield Finding(candidate, "unlinked", 1, is_only_a_lead=is_doubtful)


def _is_linked(candidate: Candidate, context: Context) -> bool:
    graph, detection = context.graph, context.detection
    if symptom := candidate.route.symptom:
        # A call that is only guessed, to a signal whose meaning is only guessed.
        is_call = context.snapshot.kind(candidate.service).edge == "calls"
        is_guess = is_call and candidate.service != symptom.service and symptom.role is Role.OTHER
        return graph.topology.is_complete or not is_guess
    is_measured = any(kpi in detection.baselines for kpi in detection.alerted)
    is_harmed = any(vertex.role in _HARM for vertex in candidate.vertices)
    return is_harmed and (bool(graph.symptoms) or not is_measured)


def _is_runaway(candidate: Candidate, context: Context) -> bool:
    """Whether its CPU or memory ran away, where the alerted service may depend on it."""
    lead = context.graph.lead(candidate.key)
    if lead.signal.mechanism not in ("cpu", "memory") or lead.size < _RUNAWAY:
        return False
    return may_serve_the_alerted(candidate.service, context.graph, context.snapshot)
