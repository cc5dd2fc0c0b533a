"""The report of a diagnosis, as it is stored, published and served as JSON."""

from typing import Literal, Self, get_args

from pydantic import AwareDatetime, BaseModel, field_validator, model_validator

from rootward.credentials import all_without_credentials
from rootward.model.components import Service
from rootward.model.signals import spoken
from rootward.model.snapshot import Kpi, LogQuote, Metric

_LONG_SHOT = 0.05
# From this confidence on, a suspect is named as a cause.
SURE = 0.6

Verdict = Literal["cause", "unclear", "normal", "no_data"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)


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


class MetricName(BaseModel, frozen=True):
    """Points at one of the snapshot's series outside the presets."""

    metric: str
    labels: dict[str, str] = {}
    service: str
    namespace: str | None = None

    @classmethod
    def of(cls, metric: Metric, **more: object) -> Self:
        name, namespace = metric.service
        own = {"metric": metric.name, "labels": dict(metric.labels), "service": name}
        return cls.model_validate({**own, "namespace": namespace or None, **more})

    def is_about(self, metric: Metric) -> bool:
        service = Service(self.service, self.namespace or "")
        return (service, self.metric, self.labels) == (*metric[:2], dict(metric.labels))


class Evidence(BaseModel, frozen=True):
    """A sentence that an engineer can check on a graph, and the method behind it.

    `reading` is the series that it speaks of, if any, `slice` the part of that series, and `onset`
    when it moved, if it did.
    """

    method: str
    text: str
    reading: Reading | None = None
    slice: dict[str, str] = {}
    onset: AwareDatetime | None = None
    # In place of `reading`, for a series outside the presets.
    metric: MetricName | None = None


class Suspect(BaseModel, frozen=True):
    """A possible cause. `confidence` estimates the chance that it is a true one.

    `component` is the kind of thing that broke, `mechanism` how it broke, and `advice` a sentence
    on what to look at first. The values of the first two are open lists.
    """

    kind: Literal["service", "node", "traffic"] = "service"
    service: str
    namespace: str | None = None
    signal: str
    onset: AwareDatetime
    confidence: float
    slice: dict[str, str] = {}
    kpi_cluster: str | None = None
    evidence: tuple[Evidence, ...] = ()
    # A sentence on the change, restart or OOM kill that came just before the onset.
    change: str | None = None
    reading: Reading | None = None
    logs: tuple[LogQuote, ...] = ()
    component: str = "service"
    mechanism: str | None = None
    advice: str | None = None
    # `here` if the evidence is in the suspect itself. With `here_or_behind` the trail only ends
    # there, and the cause may be in something behind it that has no metrics.
    extent: Literal["here", "here_or_behind"] | None = None
    # A sentence on why it ranks below the first suspect. A second cause has none.
    why_not_first: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _component_follows_kind(cls, fields: object) -> object:
        """Stored reports may lack `component`."""
        if isinstance(fields, dict) and fields.get("kind") == "node":
            return {"component": "node", **fields}
        return fields

    @property
    def node(self) -> str | None:
        """The node, if that is what is suspected. `service` then only runs on it."""
        return self.slice.get("node", self.service) if self.kind == "node" else None

    @property
    def host(self) -> str | None:
        """Such as "node db-2" or "zone eu-west-1b", if one of those is suspected."""
        return self.node and f"{'zone' if self.component == 'zone' else 'node'} {self.node}"

    @property
    def fault(self) -> str:
        """A few words for what is wrong: the mechanism, or the signal where that says as much."""
        if self.mechanism in (None, "latency", "errors", "cpu", "memory"):
            return spoken(self.signal)
        return str(self.mechanism).replace("_", " ")


class Cleared(BaseModel, frozen=True):
    """A service that looks bad and is no suspect."""

    service: str
    namespace: str | None = None
    reason: str


class Moved(MetricName, frozen=True):
    """A series outside the presets that moved with the alert, from `before` to `after`.

    `alike` counts the other series of its component that have the same shape, and are not listed.
    """

    sentence: str
    before: float
    after: float
    help: str | None = None
    alike: int = 0


class Graph(BaseModel, frozen=True):
    """The calls that were examined, as pairs of caller and callee."""

    source: str = "none"
    calls: tuple[tuple[str, str], ...] = ()


class Recovery(BaseModel, frozen=True):
    """What was blamed, and when its series returned to normal."""

    name: str
    at: AwareDatetime


class Report(BaseModel, frozen=True):
    """A diagnosis. `suspects` has the likeliest first; `path` leads from it to the alert."""

    verdict: Verdict
    summary: str
    suspects: tuple[Suspect, ...] = ()
    path: tuple[str, ...] = ()
    symptom: Reading | None = None
    cleared: tuple[Cleared, ...] = ()
    graph: Graph = Graph()
    gaps: tuple[str, ...] = ()
    # The labels of the cluster, region or environment that it is about, if the store has several.
    scope: dict[str, str] = {}
    # Whether Prometheus gave only some of the series. Such a report is sure of nothing.
    partial: bool = False
    # When the causes, or else the first suspect, returned to normal while alerts still fired.
    recovered_at: AwareDatetime | None = None
    # What was blamed before, if it recovered and this report says what kept the alerts firing.
    earlier_cause: Recovery | None = None
    # The summary for when the trouble is over, where that differs.
    past_summary: str | None = None
    # What looks bad, and is neither among the suspects nor among the cleared.
    outranked: tuple[Cleared, ...] = ()
    # The instant of each time in the sentences, by how it is written there, such as "14:02 UTC".
    times: dict[str, AwareDatetime] = {}
    # The whole of each list that a sentence cuts short, by the words that stand for it.
    lists: dict[str, tuple[str, ...]] = {}
    # Those of the first suspect come first.
    also_moved: tuple[Moved, ...] = ()

    _hide_credentials = field_validator("*")(all_without_credentials)

    def has_scope_of(self, other: "Report") -> bool:
        """Whether both are about one cluster or environment. One may name more of its labels."""
        if shared := self.scope.keys() & other.scope.keys():
            return all(self.scope[name] == other.scope[name] for name in shared)
        return self.scope == other.scope

    @property
    def sentences(self) -> list[str]:
        evidence = (each.text for suspect in self.suspects for each in suspect.evidence)
        reasons = (each.reason for each in (*self.cleared, *self.outranked))
        moved = (each.sentence for each in self.also_moved)
        return [self.summary, *evidence, *reasons, *moved, *self.gaps]

    @property
    def first_step(self) -> str | None:
        """What to do first. A responder needs that most when there is no clear cause."""
        first = self.suspects[0] if self.suspects else None
        if self.verdict != "unclear":
            return first.advice if first and self.verdict == "cause" else None
        if first:
            return f"Start with {suspect_title(self, first)}. {first.advice or ''}".rstrip()
        return "Find when the trouble began, and what was released or changed just before."

    @property
    def causes(self) -> tuple[Suspect, ...]:
        """The suspects that are claimed as causes: none unless that is the verdict."""
        if self.verdict != "cause":
            return ()
        return (*self.suspects[:1], *(s for s in self.suspects[1:] if s.confidence >= SURE))

    @property
    def contenders(self) -> tuple[Suspect, ...]:
        """The suspects that are worth a person's time: the first, and no long shots."""
        return (*self.suspects[:1], *(s for s in self.suspects[1:] if s.confidence >= _LONG_SHOT))

    def name_of(self, subject: Suspect | Cleared | Reading) -> str:
        """Its service as `path` and `graph` spell it: `namespace/name` where two share a name."""
        full = f"{subject.namespace}/{subject.service}"
        if full in self.path or any(full in call for call in self.graph.calls):
            return full
        named: list[Suspect | Cleared] = [*self.suspects, *self.cleared, *self.outranked]
        namespaces = {each.namespace for each in named if each.service == subject.service}
        return full if subject.namespace and namespaces - {subject.namespace} else subject.service


def blamed(report: Report) -> tuple[Suspect, ...]:
    """The suspects that the report's summary speaks of."""
    return report.suspects[:1] if report.verdict == "unclear" else report.causes


def service_of(subject: Suspect | Cleared) -> Service:
    return Service(subject.service, subject.namespace or "")


def qualified_name(service: Service) -> str:
    """Such as "shop/cart", or "cart" if it has no namespace."""
    return f"{service.namespace}/{service.name}" if service.namespace else service.name


def culprit_name(report: Report, suspect: Suspect) -> str:
    """The name with which feedback confirms the suspect: that of its node or its service."""
    return suspect.node or report.name_of(suspect)


def suspect_title(report: Report, suspect: Suspect) -> str:
    """Such as "cart" or "node n1"."""
    return suspect.host or report.name_of(suspect)


Identity = tuple[str | None, ...]


def identity(suspect: Suspect | None) -> Identity:
    """What is blamed, however and whenever it broke. Empty for no suspect."""
    if suspect is None:
        return ()
    if suspect.node:
        return suspect.kind, suspect.node, suspect.slice.get("mountpoint")
    return suspect.kind, suspect.service, suspect.namespace
