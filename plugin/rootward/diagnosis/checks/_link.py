"""Is there evidence that the component raised this alert, and is not just unwell beside it?"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import Role

_HARM = (Role.LATENCY, Role.ERRORS, Role.AVAILABILITY)


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        if not _is_linked(candidate, context):
            yield Finding(candidate, "unlinked", 1, is_only_a_lead=True)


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
