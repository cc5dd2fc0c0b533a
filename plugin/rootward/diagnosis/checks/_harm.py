"""How much latency, and how many errors, does the component have that nothing else explains?"""

from collections.abc import Iterator
from math import log1p

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import Vertex
from rootward.model import Role


def check(context: Context) -> Iterator[Finding]:
    for role in (Role.LATENCY, Role.ERRORS):
        for candidate in context.candidates:
            if Vertex(candidate.service, role) in candidate.origins:
                yield Finding(candidate, f"own_{role}", unexplained(candidate, role, context))


def unexplained(candidate: Candidate, role: Role, context: Context) -> float:
    vertex = Vertex(candidate.service, role)
    size = max((each.size for each in context.graph.anomalies.get(vertex, ())), default=0.0)
    return log1p(size) * candidate.origins.get(vertex, 0.0)
