"""How much latency, and how many errors, does the component have that nothing else explains?"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.checks._measures import HARM, unexplained
from rootward.diagnosis.graph._causal_graph import Vertex


def check(context: Context) -> Iterator[Finding]:
    for role in HARM:
        for candidate in context.candidates:
            if Vertex(candidate.service, role) in candidate.origins:
                yield Finding(candidate, f"own_{role}", unexplained(candidate, role, context))
