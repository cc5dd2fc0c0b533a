"""All that a diagnosis may know."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import numpy.typing as npt

Values = npt.NDArray[np.float64]


class Service(NamedTuple):
    """A vertex of the call graph. The same name in two namespaces is two services."""

    name: str
    namespace: str = ""


class Kpi(NamedTuple):
    """One signal of a service, or, with `caller`, of one call as that caller sees it.

    A signal is any name. Those built on `latency`, `errors` (a ratio), `traffic`, `cpu` and
    `memory`, such as `latency_p99`, are known to spread along calls in their own way.
    """

    service: Service
    signal: str
    caller: Service | None = None


class Slice(NamedTuple):
    """The part of a KPI with one value of one label: `pod`, `version`, `zone` or `route`."""

    kpi: Kpi
    key: str
    value: str


class NodeKpi(NamedTuple):
    """One signal of a machine. Higher is worse, except for `up`."""

    node: str
    signal: str


class Placement(NamedTuple):
    """Where one replica of a service ran during the window."""

    service: Service
    node: str
    pod: str = ""


@dataclass(frozen=True)
class Change:
    """Something that happened to a service. `detail` is a few words, such as the new image."""

    service: Service
    kind: Literal["rollout", "restart", "oom_kill"]
    at: float
    detail: str = ""


@dataclass(frozen=True)
class CallGraph:
    """Who calls whom. `source` is a preset's name, `file`, `learned` or `none`."""

    source: str = "none"
    calls: tuple[tuple[Service, Service], ...] = ()


@dataclass(frozen=True)
class Symptom:
    """What one alert complains of, as far as that is known.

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


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The series around an alert, each with one value for each of `times`.

    Times are epoch seconds, evenly spaced. NaN is a missing sample. A snapshot without series
    says in `gaps` why it has none.
    """

    times: Values = field(default_factory=lambda: np.empty(0))
    series: Mapping[Kpi, Values] = field(default_factory=dict)
    graph: CallGraph = CallGraph()
    symptoms: tuple[Symptom, ...] = ()
    gaps: tuple[str, ...] = ()
    # By signal, where known: `seconds`, `ratio`, `per_second`, `cores` or `bytes`.
    units: Mapping[str, str] = field(default_factory=dict)
    kpi_clusters: Mapping[Kpi, str] = field(default_factory=dict)
    queries: tuple[str, ...] = ()
    slices: Mapping[Slice, Values] = field(default_factory=dict)
    node_series: Mapping[NodeKpi, Values] = field(default_factory=dict)
    placements: tuple[Placement, ...] = ()
    changes: tuple[Change, ...] = ()
    # What a KPI with a daily rhythm reads at each of `times` on an ordinary day, in its own unit.
    usual: Mapping[Kpi, Values] = field(default_factory=dict)
    # The part of each sample that a learned model cannot put down to any series' past, as a
    # multiple of that KPI's threshold: beyond 1 or -1, something hit the KPI from outside.
    shocks: Mapping[Kpi, Values] = field(default_factory=dict)

    def __post_init__(self) -> None:
        tables = (self.series, self.slices, self.node_series, self.usual, self.shocks)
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
