"""The one shape that all evidence has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from math import log
from typing import NamedTuple

from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.detect.normalize import RawSignal
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.diagnosis.wording import Wording
from rootward.methods.easyrca import Findings
from rootward.model import LogQuote, Snapshot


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


# No single doubt may rule a suspect out.
_LEAST_BELIEF = 0.02


class Answer(Enum):
    """What the scorer weighs beside the suspects."""

    NOTHING = "nothing is wrong"
    UNMEASURED = "the cause is in something that is not measured"


class Finding(NamedTuple):
    """One measurement that speaks for or against a component being the cause.

    The scorer multiplies `value` by the weight of `feature`, so 0 says nothing either way.
    `sentence` is shown as evidence, and `mechanism` says what is broken. `advice` replaces that
    mechanism's own. With `is_only_a_lead`, no other evidence can make the component a sure cause.
    """

    component: Candidate | Answer
    feature: str
    value: float
    sentence: str = ""
    mechanism: str | None = None
    is_only_a_lead: bool = False
    quote: LogQuote | None = None
    advice: str | None = None


def log_of(belief: float) -> float:
    """A belief from 0 to 1 as a finding's value: certainty is 0, and doubt is negative."""
    return log(max(belief, _LEAST_BELIEF))
