"""The results of the analysis, which the checks and the report read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rootward.diagnosis._wording import Wording
from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.detect._detect import Detection
from rootward.diagnosis.detect._normalize import RawSignal
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.methods.easyrca import Findings
from rootward.model import Snapshot


@dataclass(frozen=True)
class Context:
    snapshot: Snapshot
    raw_signals: Mapping[str, RawSignal]
    detection: Detection
    graph: CausalGraph
    root_causes: Findings[Vertex]
    candidates: Sequence[Candidate]

    def anomalies_of(self, candidate: Candidate) -> list[Anomaly]:
        """Those of its origin come first, and the strongest first among those."""
        return [each for vertex in candidate.vertices for each in self.graph.anomalies[vertex]]

    @cached_property
    def words(self) -> Wording:
        services = [*self.graph.topology.calls, *(kpi.service for kpi in self.snapshot.series)]
        split = {part.kpi.service for part in self.snapshot.slices}
        partly_affected = {
            vertex.service
            for vertex in self.graph.anomalies
            if vertex.service in split
            and any(each.siblings for each in self.graph.affected_slices([vertex]).values())
        }
        baselines = self.detection.baselines
        return Wording(self.snapshot, services, self.raw_signals, baselines, partly_affected)
