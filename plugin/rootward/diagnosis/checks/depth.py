"""Without a topology: trouble is diluted at each caller, so the largest is the deepest."""

from collections.abc import Iterator
from math import sqrt

from rootward.diagnosis.checks.measures import HARM, relative_size
from rootward.diagnosis.context import Context, Finding, log_of


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    for candidate in context.candidates:
        service, role = key = candidate.key
        if role in HARM and not graph.topology.knows_calls_of(service):
            yield Finding(candidate, "depth", log_of(sqrt(relative_size(key, context))))
            # It may be waiting on something that nothing measures.
            yield Finding(candidate, "calls_unknown", candidate.origin.role in HARM)
