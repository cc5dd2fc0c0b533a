"""The snapshot: the series, edges, logs and gaps around an alert. A diagnosis knows no more."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Literal, NamedTuple, Self

import numpy as np
import numpy.typing as npt
from pydantic import BaseModel, ValidationInfo, model_validator

from rootward.model.components import Change, Component, ComponentKind, Edge, Service
from rootward.model.masking import MASKING, Masker
from rootward.model.signals import Signal, classify

# Lines are counted in bins of this many seconds.
LOG_BIN = 10

# A `failed_call` is an error that blames something else, such as a timeout or a refused connection.
LogKind = Literal["error", "failed_call", "routine"]

Values = npt.NDArray[np.float64]
# A sample beyond this is taken for missing: it is no measurement, and its square would overflow.
MAX_VALUE = 1e100


class Kpi(NamedTuple):
    """One signal of a component, or, with `caller`, of one call as that caller sees it.

    A signal is any name. `Snapshot.signal` gives its meaning.
    """

    service: Service
    signal: str
    caller: Service | None = None


class Slice(NamedTuple):
    """The part of a KPI with one value of one label, such as `pod`, `route` or `database`."""

    kpi: Kpi
    key: str
    value: str


class Metric(NamedTuple):
    """A series of a component that no preset reads, so that only its name hints at its meaning.

    `form` says how it was read: a counter as a `rate`, a histogram or summary as a `mean`, or a
    `gauge` as it is. `limit` is the latest value of the metric that evidently is its maximum.
    """

    service: Service
    name: str
    labels: tuple[tuple[str, str], ...] = ()
    form: Literal["gauge", "rate", "mean"] = "gauge"
    limit: float | None = None
    help: str = ""
    query: str = ""


@dataclass(frozen=True)
class Symptom:
    """What one alert is about, as far as that is known.

    The series behind the alert's rule, when it could be read, is among the snapshot's series as
    `Kpi(service, signal)`, and `query` is its expression.
    """

    fired_at: float
    service: Service | None = None
    signal: str | None = None
    # How long before `fired_at` the trouble may have begun: the rule's `for` plus its range.
    lookback: float | None = None
    # Whether the rule fires on too little, rather than too much.
    falls: bool = False
    query: str | None = None

    @property
    def kpi(self) -> Kpi | None:
        return Kpi(self.service, self.signal) if self.service and self.signal else None

    @property
    def watched(self) -> Kpi | None:
        """As `kpi`. The series of an alert about no component is kept under its own name."""
        return Kpi(self.service or Service(self.signal), self.signal) if self.signal else None


@dataclass(frozen=True)
class OtherAlert:
    """An alert that fires, or is about to, and is not one of the incident's own.

    `since` is when its condition became true, or the snapshot's start if that was earlier.
    `signal` is what its rule tests, where that is known.
    """

    service: Service
    name: str
    since: float
    signal: str | None = None


class GapKind(StrEnum):
    FAILED = "failed"  # A query, a file or a rule could not be read.
    UNANSWERED = "unanswered"  # A query failed whose series could have changed the answer.
    PARTIAL = "partial"  # The server said that its answer is incomplete.
    TRUNCATED = "truncated"  # There was more than Rootward reads.
    UNMEASURED = "unmeasured"  # There are no series for something.
    SHORT_HISTORY = "short_history"
    NO_TOPOLOGY = "no_topology"  # The calls are unknown, or only some of them are known.
    NOT_LEARNED = "not_learned"  # Learning the calls from the series was tried, in vain.
    MIXED_SCOPES = "mixed_scopes"  # The series may be those of another cluster, or of several.
    OTHER = "other"  # Format 1 could store a gap without a kind.


@dataclass(frozen=True)
class Gap:
    """Something that could not be seen. People read `text`; code tells gaps apart by `kind`.

    `names` is the whole of a list that `text` cuts short.
    """

    kind: GapKind
    text: str
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class LogPattern:
    """The lines that one statement wrote.

    `counts` has the start of each bin that holds any, in epoch seconds, with their number.
    `sample` is one of them, masked. It is empty if quoting is turned off.
    """

    kind: LogKind
    counts: tuple[tuple[int, int], ...]
    sample: str = ""


@dataclass(frozen=True)
class Log:
    """`spans` are the periods of which every line was read. `url` shows the log in Grafana."""

    spans: tuple[tuple[float, float], ...]
    patterns: tuple[LogPattern, ...]
    url: str | None = None


class LogQuote(BaseModel, frozen=True):
    """A masked line that `service` has begun to log, or with `has_stopped`, no longer logs.

    `text` is empty if quoting is turned off. `url` shows the log in Grafana.
    """

    service: str
    text: str
    has_stopped: bool = False
    url: str | None = None
    # The version of the rules that masked `text`.
    masking: int = MASKING

    @model_validator(mode="before")
    @classmethod
    def _mask_anew_if_older(cls, fields: Any, info: ValidationInfo) -> Any:
        if info.mode == "json" and isinstance(fields, dict) and fields.get("masking", 1) < MASKING:
            text = Masker([fields["service"]])(fields["text"])
            return fields | {"text": text, "masking": MASKING}
        return fields


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The series around an alert, each with one value for each of `times`.

    Times are epoch seconds, evenly spaced. NaN is a missing sample. A snapshot without series
    says in `gaps` why it has none.
    """

    times: Values = field(default_factory=lambda: np.empty(0))
    series: Mapping[Kpi, Values] = field(default_factory=dict)
    symptoms: tuple[Symptom, ...] = ()
    gaps: tuple[Gap, ...] = ()
    kpi_clusters: Mapping[Kpi, str] = field(default_factory=dict)
    queries: tuple[str, ...] = ()
    slices: Mapping[Slice, Values] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    # What a KPI with daily seasonality reads at each of `times` on an ordinary day, in its unit.
    usual: Mapping[Kpi, Values] = field(default_factory=dict)
    # The part of each sample that a learned model cannot put down to any series' past, as a
    # multiple of that KPI's threshold: beyond 1 or -1, something hit the KPI from outside.
    shocks: Mapping[Kpi, Values] = field(default_factory=dict)
    # By name, the signals whose meaning or unit is declared.
    signals: Mapping[str, Signal] = field(default_factory=dict)
    # What is not listed is a service.
    components: Mapping[Service, Component] = field(default_factory=dict)
    edges: tuple[Edge, ...] = ()
    # Where the call graph came from: a preset's name, `file`, `learned` or `none`. A known graph
    # may have no calls.
    graph_source: str = "none"
    # The most that a KPI can reach, such as a database's maximum of connections.
    limits: Mapping[Kpi, float] = field(default_factory=dict)
    other_alerts: tuple[OtherAlert, ...] = ()
    logs: Mapping[Service, Log] = field(default_factory=dict)
    # The start and end of earlier incidents, whose samples are not normal.
    incidents: tuple[tuple[float, float], ...] = ()
    # The labels of the cluster, region or environment that was read, if the store has several.
    scope: Mapping[str, str] = field(default_factory=dict)
    # The signals of each component that a coarse look found quiet, and that has no `series`.
    screened: Mapping[Service, tuple[str, ...]] = field(default_factory=dict)
    # When an earlier cause recovered, if the question is what has kept the alerts firing since.
    ongoing_since: float | None = None
    # For the series that the report shows, a query that gives just that one, or a slice's siblings.
    series_queries: Mapping[Kpi, str] = field(default_factory=dict)
    slice_queries: Mapping[Slice, str] = field(default_factory=dict)
    # Of a few components, the series outside the presets that may have moved.
    other_metrics: Mapping[Metric, Values] = field(default_factory=dict)
    # The scrape jobs that no preset understands. Any service may depend on one.
    unknown_jobs: tuple[Service, ...] = ()

    def __post_init__(self) -> None:
        tables = (self.series, self.slices, self.usual, self.shocks, self.other_metrics)
        for key, values in (pair for table in tables for pair in table.items()):
            if values.shape != self.times.shape:
                raise ValueError(
                    f"{key} has {values.size} values for {self.times.size} times."
                    " Fill what is missing with NaN."
                )

    @property
    def step(self) -> float:
        """Seconds between samples; 0 when there are fewer than two."""
        return float(self.times[1] - self.times[0]) if len(self.times) > 1 else 0.0

    @property
    def names(self) -> set[str]:
        """The names of its components."""
        return {each.name for each in (*(kpi.service for kpi in self.series), *self.screened)}

    @property
    def moments(self) -> list[float]:
        """What a diagnosis explains: when each alert fired, or that they still fire at the end."""
        if self.ongoing_since:
            return [float(time) for time in self.times[-1:]]
        return [symptom.fired_at for symptom in self.symptoms]

    @property
    def calls(self) -> tuple[tuple[Service, Service], ...]:
        """The call graph, as pairs of caller and callee."""
        return tuple((edge.source, edge.target) for edge in self.edges if edge.basis == "graph")

    def with_calls(self, source: str, calls: Iterable[tuple[Service, Service]]) -> Self:
        """The same snapshot with another call graph."""
        graph = (Edge(caller, callee, "calls", "graph") for caller, callee in calls)
        others = (edge for edge in self.edges if edge.basis != "graph")
        return replace(self, edges=(*graph, *others), graph_source=source)

    def signal(self, name: str) -> Signal:
        """The declared meaning of a signal, or else a guess from its name."""
        return self.signals.get(name) or classify(name)

    def kind(self, service: Service) -> ComponentKind:
        component = self.components.get(service)
        return component.kind if component else ComponentKind.SERVICE

    def limit(self, kpi: Kpi) -> float | None:
        return self.limits.get(kpi, self.signal(kpi.signal).limit)

    def has_gap(self, kind: GapKind) -> bool:
        return any(gap.kind is kind for gap in self.gaps)
