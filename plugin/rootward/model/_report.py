"""The answer. Its JSON form is what `analyze --json` prints and the API serves."""

from typing import Literal

from pydantic import AwareDatetime, BaseModel

from rootward.model._snapshot import Kpi, Service

_LONG_SHOT = 0.05


class Evidence(BaseModel, frozen=True):
    """A sentence that an engineer can check on a graph, and the method behind it."""

    method: str
    text: str


class Reading(BaseModel, frozen=True):
    """Points at one of the snapshot's series, and gives the range that was normal for it."""

    service: str
    namespace: str | None = None
    signal: str
    caller: str | None = None
    caller_namespace: str | None = None
    normal_low: float
    normal_high: float

    @property
    def kpi(self) -> Kpi:
        caller = Service(self.caller, self.caller_namespace or "") if self.caller else None
        return Kpi(Service(self.service, self.namespace or ""), self.signal, caller)


class Suspect(BaseModel, frozen=True):
    """A possible cause. `confidence` estimates the chance that it is a true one."""

    kind: Literal["service", "node", "traffic"] = "service"
    service: str
    namespace: str | None = None
    signal: str
    onset: AwareDatetime
    confidence: float
    slice: dict[str, str] = {}
    kpi_cluster: str | None = None
    evidence: tuple[Evidence, ...] = ()
    # A sentence on the rollout, restart or OOM kill that came just before the onset.
    change: str | None = None
    reading: Reading | None = None


class Cleared(BaseModel, frozen=True):
    """A service that looks bad and is not to blame."""

    service: str
    namespace: str | None = None
    reason: str


class Graph(BaseModel, frozen=True):
    """The calls that were examined, as pairs of caller and callee."""

    source: str = "none"
    calls: tuple[tuple[str, str], ...] = ()


class Report(BaseModel, frozen=True):
    """A diagnosis. `suspects` has the likeliest first; `path` leads from it to the alert."""

    verdict: Literal["cause", "unclear", "normal", "no_data"]
    summary: str
    suspects: tuple[Suspect, ...] = ()
    path: tuple[str, ...] = ()
    symptom: Reading | None = None
    cleared: tuple[Cleared, ...] = ()
    graph: Graph = Graph()
    gaps: tuple[str, ...] = ()

    @property
    def contenders(self) -> tuple[Suspect, ...]:
        """The suspects that are worth a person's time: the first, and no long shots."""
        return (*self.suspects[:1], *(s for s in self.suspects[1:] if s.confidence >= _LONG_SHOT))
