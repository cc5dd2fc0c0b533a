"""What a check is given, and the one shape that its evidence has."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from math import log, log1p
from typing import Literal, NamedTuple

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.detect.normalize import RawSignal
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.diagnosis.moves import MetricMove, find_moves
from rootward.diagnosis.wording import Wording
from rootward.methods.easyrca import Findings
from rootward.model import Kpi, LogQuote, Metric, Role, Service, Slice, Snapshot
from rootward.model.report import SURE


@dataclass(frozen=True)
class Context:
    """The results of the analysis, which the checks and the report read."""

    snapshot: Snapshot
    raw_signals: Mapping[str, RawSignal]
    detection: Detection
    graph: CausalGraph
    root_causes: Findings[Vertex]
    candidates: Sequence[Candidate]

    def anomalies_of(self, candidate: Candidate) -> list[Anomaly]:
        """Those of its origin come first, and the strongest first among those."""
        return [each for vertex in candidate.vertices for each in self.graph.anomalies[vertex]]

    def unexplained(self, candidate: Candidate, role: Role) -> float:
        """The size of its anomaly in this role, as far as that began there."""
        vertex = Vertex(candidate.service, role)
        size = max((each.size for each in self.graph.anomalies.get(vertex, ())), default=0.0)
        return log1p(size) * candidate.origins.get(vertex, 0.0)

    @property
    def fired(self) -> float:
        """When the first alert fired. There must be one."""
        return min(symptom.fired_at for symptom in self.snapshot.symptoms)

    @property
    def began(self) -> float:
        """When the first alerted series left its baseline, or else `fired`."""
        onsets = map(self.graph.onset, self.graph.symptoms)
        return min((self.snapshot.times[each] for each in onsets), default=self.fired)

    @property
    def is_alert_measured(self) -> bool:
        return any(kpi in self.detection.baselines for kpi in self.detection.alerted)

    @cached_property
    def moves(self) -> Sequence[MetricMove]:
        """The series outside the presets that moved with the alert, the most telling first."""
        return find_moves(self.snapshot, self.detection, self.graph)

    @cached_property
    def traffic(self) -> Mapping[Service, Sequence[Kpi]]:
        """The series that count each component's requests, with or without a baseline."""
        counts = defaultdict(list)
        for kpi in self.snapshot.series:
            if self.snapshot.signal(kpi.signal).role is Role.TRAFFIC:
                counts[kpi.service].append(kpi)
        return dict(counts)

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


class Answer(Enum):
    """What the scorer weighs beside the suspects."""

    NOTHING = "nothing is wrong"
    UNKNOWN = "the cause is none of the suspects"


class Feature(NamedTuple):
    """A kind of measurement, which has one weight.

    The fit pulls the weight toward `prior`, and lets it neither change sign nor exceed `at_most`.
    `kind` says what the measurement is about:

    - `own`: the suspect itself.
    - `trail`: the trail that leads to the suspect, and so also whatever may lie behind it.
    - `doubt`: what cannot be seen. It takes confidence from the suspect, and gives it to no other.
      Found of `Answer.UNKNOWN`, it takes confidence from every suspect.

    `shortfall` says why a suspect ranks below `{first}`, if this feature cost it most.
    """

    name: str
    prior: float
    kind: Literal["own", "trail", "doubt"] = "own"
    at_most: float | None = None
    shortfall: str = ""


_NEVER_SURE = log(SURE - th.SURE_MARGIN)
# For a suspect that may rank first, but that only circumstances speak against.
INDIRECT = Feature(
    "indirect",
    _NEVER_SURE,
    "doubt",
    at_most=_NEVER_SURE,
    shortfall="the evidence on it is indirect",
)


class Finding(NamedTuple):
    """A measurement that speaks for or against a suspect, a sentence of evidence, or both.

    The scorer multiplies `value` by the weight of `feature`, so 0 says nothing either way.
    `mechanism` says what is broken, and `advice` replaces that mechanism's own. The report credits
    the sentence to `method`, or else to the method of the check. `series` is what the sentence
    speaks of, which the page charts beside it.
    """

    component: Candidate | Answer
    feature: Feature | None = None
    value: float = 1.0
    sentence: str = ""
    mechanism: str | None = None
    quote: LogQuote | None = None
    advice: str | None = None
    method: str = ""
    series: Kpi | Slice | Metric | None = None


def log_of(belief: float) -> float:
    """A belief from 0 to 1 as a finding's value: certainty is 0, and doubt is negative."""
    return log(max(belief, th.LEAST_BELIEF))
