"""A possible cause, with all that speaks for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from rootward.diagnosis.graph._alignment import Alignment
from rootward.diagnosis.graph._causal_graph import Vertex
from rootward.methods.easyrca import Cause
from rootward.model import Change, Kpi


class Host(NamedTuple):
    """A node that stands in for the suspects that it runs."""

    node: str
    tenants: tuple[Vertex, ...]


class Peers(NamedTuple):
    """The KPIs of other services in the cluster of a suspect's KPI, and how many of them moved."""

    kpi: Kpi
    tag: str
    size: int
    moved: int


@dataclass(frozen=True, eq=False)
class Candidate:
    """A service, or a surge at one, with its anomalies that nothing elsewhere explains."""

    vertices: tuple[Vertex, ...]  # The likeliest origin first.
    cause: Cause[Vertex] | None
    alignment: Alignment
    route: tuple[Vertex, ...]  # From the origin to the symptom; empty when there is none.
    share: float  # Of the symptom, along that route.
    belief: float  # That something really went wrong here, whether or not it raised the alert.
    score: float
    change: Change | None = None
    host: Host | None = None
    peers: Peers | None = None
    shock: float | None = None

    @property
    def origin(self) -> Vertex:
        return self.vertices[0]


def reweighed(candidates: Iterable[Candidate]) -> list[Candidate]:
    """The ranking after some scores have changed. Equals keep their order."""
    return sorted(candidates, key=lambda candidate: -round(candidate.score, 9))
