"""What the steps of one diagnosis have established, for those that put it into words."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from rootward.diagnosis._causal_graph import CausalGraph, Vertex
from rootward.diagnosis._detect import Detection
from rootward.diagnosis._restate import Source
from rootward.diagnosis._wording import Wording
from rootward.methods.easyrca import Findings
from rootward.model import Snapshot


@dataclass(frozen=True)
class Inquiry:
    snapshot: Snapshot
    sources: Mapping[str, Source]
    detection: Detection
    graph: CausalGraph
    findings: Findings[Vertex]

    @cached_property
    def words(self) -> Wording:
        services = [*self.graph.calls, *(kpi.service for kpi in self.snapshot.series)]
        scales = {kpi.signal: course.unit for kpi, course in self.detection.courses.items()}
        return Wording(self.snapshot, services, self.sources, scales)
