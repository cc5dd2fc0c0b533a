"""How much latency, and how many errors, does the component have that nothing else explains?"""

from collections.abc import Iterator

from rootward.diagnosis.checks.measures import HARM, unexplained
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.causal_graph import Vertex


def check(context: Context) -> Iterator[Finding]:
    for role in HARM:
        for candidate in context.candidates:
            if Vertex(candidate.service, role) in candidate.origins:
                yield Finding(candidate, f"own_{role}", unexplained(candidate, role, context))
