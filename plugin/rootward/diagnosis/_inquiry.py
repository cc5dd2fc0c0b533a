"""What the steps of one diagnosis have established, for those that put it into words."""

from dataclasses import dataclass
from functools import cached_property

from rootward.diagnosis._causal_graph import CausalGraph, Vertex
from rootward.diagnosis._detect import Detection
from rootward.diagnosis._wording import Wording
from rootward.methods.easyrca import Findings
from rootward.model import Snapshot


@dataclass(frozen=True)
class Inquiry:
    snapshot: Snapshot
    detection: Detection
    graph: CausalGraph
    findings: Findings[Vertex]

    @cached_property
    def words(self) -> Wording:
        services = [*self.graph.calls, *(kpi.service for kpi in self.snapshot.series)]
        return Wording(self.snapshot, services)
