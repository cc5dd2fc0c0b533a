"""The daily jobs that learn KPI clusters and a call graph, and the use of what they store.

Learning runs in subprocesses. Its code is imported late, to keep it out of the service's process.
"""

import json
import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import sqlalchemy as sa
from prometheus_client import Counter

from rootward.learning.clusters.model import KpiClusters
from rootward.model import InputError, Snapshot
from rootward.model.wording import scope_text
from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import Database
from rootward.service.store.records import KPI_CLUSTERS, packed_model, save_model
from rootward.service.store.schema import episodes, models
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.settings import PrometheusSettings
from rootward.subprocesses import SubprocessError, run_in_subprocess

if TYPE_CHECKING:
    from rootward.sources.prometheus.collector import Collector

_log = logging.getLogger(__name__)

# Each takes a process and its own queries.
_MOST_SCOPES = 50

_DAY = 86_400
# Rootward often starts together with an empty Prometheus, and should not wait a day to retry.
_RETRY_AFTER = (60, 600, 3600)
# The model of a scope that has gone, such as a preview environment, is kept for this long.
_KEPT_SECONDS = 14 * _DAY

_CALL_GRAPH = "services"
# Services times steps. A large fleet gets less than a day, which spares Prometheus and memory.
_MOST_SAMPLES = 1_500_000
# A fault begins before its alert and fades after it. What outlasts `_LONGEST` counts as normal.
_BEFORE, _AFTER, _LONGEST = 1800, 600, 4 * 3600

Span = tuple[float, float]
# The labels of a cluster or environment. Empty for the whole store.
Scope = Mapping[str, str]


class _TrainingResult(NamedTuple):
    """The encoded model, or None if there was too little history, and a line for the log."""

    packed: bytes | None
    summary: str


@dataclass(frozen=True)
class DailyJob(ABC):
    """Trains a model of the whole store and of each scope. One stays until a new one is stored."""

    queue: ClassVar[str]
    model: ClassVar[str]

    database: Database
    enqueue: Enqueue
    metrics: ServiceMetrics
    scopes: Callable[[float], Sequence[Scope]] = field(default=lambda _: (), kw_only=True)

    def handlers(self) -> dict[str, JobHandler]:
        return {self.queue: JobHandler(self.run, threads=1, every=_DAY)}

    def run(self, retry: int = 0) -> None:
        now = time.time()
        outcome = self._train(now, {})
        self._runs().labels(outcome).inc()
        self._train_scopes(now)
        if outcome == "no_data" and retry < len(_RETRY_AFTER):
            again = Job(self.queue, self.model, {"retry": retry + 1}, _RETRY_AFTER[retry])
            with self.database.writing() as connection:
                self.enqueue(connection, again)

    def _train_scopes(self, now: float) -> None:
        for scope in self.scopes(now):
            _log.info("Training within %s.", scope_text(scope))
            self._runs().labels(self._train(now, scope)).inc()
        is_scoped = models.c.name.startswith(self.model + "{", autoescape=True)
        is_old = models.c.fitted_at < now - _KEPT_SECONDS
        with self.database.writing() as connection:
            connection.execute(models.delete().where(is_scoped, is_old))

    @abstractmethod
    def _train(self, now: float, scope: Scope) -> str:
        """Return the outcome, as `_runs` counts it."""

    @abstractmethod
    def _runs(self) -> Counter: ...

    def _learn_and_store(
        self, what: str, learn: Callable[[], _TrainingResult], now: float, scope: Scope
    ) -> str:
        """Call `learn` in a subprocess, store its model, and return the outcome."""
        try:
            packed, summary = run_in_subprocess(learn)
        except SubprocessError as error:
            _log.error("%s failed. %s", what, error)
            return "failed"
        _log.info("%s", summary)
        if packed is None:
            return "no_data"
        with self.database.writing() as connection:
            save_model(connection, _model_name(self.model, scope), packed, now)
        return "done"


def find_scopes(settings: PrometheusSettings, now: float) -> list[dict[str, str]]:
    try:
        scopes = run_in_subprocess(_read_scopes, settings, now)
    except SubprocessError as error:
        _log.error("Looking for clusters and environments failed. %s", error)
        return []
    if len(scopes) > _MOST_SCOPES:
        _log.warning("Only the first %d of %d scopes get models.", _MOST_SCOPES, len(scopes))
    return scopes[:_MOST_SCOPES]


def _read_scopes(settings: PrometheusSettings, now: float) -> list[dict[str, str]]:
    try:
        return _collector(settings).scopes(now)
    except QueryError:
        return []  # The training on the whole store says what is wrong with Prometheus.


def _collector(settings: PrometheusSettings) -> "Collector":
    from rootward.sources.prometheus.collector import Collector

    return Collector(settings)


def _model_name(model: str, scope: Scope) -> str:
    """The whole store's model has the bare name."""
    return model + json.dumps(dict(scope), sort_keys=True) if scope else model


@dataclass(frozen=True)
class ClusteringJob(DailyJob):
    """Learns and stores the clusters. `history` runs in a subprocess, so it must be picklable."""

    queue = "cluster"
    model = KPI_CLUSTERS

    history: Callable[[float, Scope], Snapshot]

    def _runs(self) -> Counter:
        return self.metrics.clusterings

    def _train(self, now: float, scope: Scope) -> str:
        with self.database.reading() as connection:
            previous = packed_model(connection, _model_name(KPI_CLUSTERS, scope))
        learn = partial(_learn_clusters, self.history, now, scope, previous)
        return self._learn_and_store("Clustering the KPIs", learn, now, scope)


def last_week(settings: PrometheusSettings, now: float, scope: Scope) -> Snapshot:
    return _collector(settings).fleet_history(now, span=7 * _DAY, scope=scope)


def _learn_clusters(
    read: Callable[[float, Scope], Snapshot],
    now: float,
    scope: Scope,
    stored: bytes | None,
) -> _TrainingResult:
    from rootward.learning.clusters.clustering import learn_clusters

    history = read(now, scope)
    if not history.series:
        return _TrainingResult(
            None, " ".join(["No KPIs to cluster.", *(gap.text for gap in history.gaps)])
        )
    remarks = [gap.text for gap in history.gaps]
    try:
        previous = KpiClusters.from_bytes(stored) if stored else None
    except InputError:
        previous = None
        remarks.append("The earlier clusters could not be read, so the tags start afresh.")
    clusters = learn_clusters(history, previous)
    counts = (
        f"Of {len(history.series)} KPIs, {len(clusters.tags)} belong to a cluster"
        f" and {len(clusters.seasonalities)} are seasonal."
    )
    return _TrainingResult(clusters.to_bytes(), " ".join([counts, *remarks]))


class StoredClusters:
    """The latest stored clusters of each scope, decoded once for each version."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._decoded: dict[str, tuple[float, KpiClusters | None]] = {}

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """A `pipeline.FitStep`. If it fails, the diagnosis goes ahead without clusters."""
        try:
            clusters = self._current(_model_name(KPI_CLUSTERS, snapshot.scope))
            return clusters.apply(snapshot) if clusters else snapshot
        except Exception:
            _log.exception("The stored KPI clusters cannot be used")
            return snapshot

    def _current(self, name: str) -> KpiClusters | None:
        with self._database.reading() as connection:
            query = sa.select(models.c.fitted_at).where(models.c.name == name)
            if (fitted_at := connection.scalar(query)) is None:
                return None
            if (decoded := self._decoded.get(name)) and decoded[0] == fitted_at:
                return decoded[1]
            packed = packed_model(connection, name)
        try:
            clusters = KpiClusters.from_bytes(packed or b"")
        except InputError as error:
            _log.warning("%s", error)
            clusters = None
        self._decoded[name] = fitted_at, clusters
        return clusters


class HistorySource(NamedTuple):
    """A reader of the training history, or else the job's outcome and the reason for it."""

    # Called in another process, so it must be picklable.
    read: Callable[[], Snapshot] | None
    outcome: str = ""
    summary: str = ""


@dataclass(frozen=True)
class CallGraphJob(DailyJob):
    """Trains and stores the call graph model, on the history outside incidents."""

    queue = "learn"
    model = _CALL_GRAPH

    source: Callable[[float, Scope], HistorySource]

    def _runs(self) -> Counter:
        return self.metrics.learnings

    def _train(self, now: float, scope: Scope) -> str:
        source = self.source(now, scope)
        if source.read is None:
            _log.info("%s", source.summary)
            return source.outcome
        with self.database.reading() as connection:
            incidents = _incident_spans(connection, now)
        # Fall back to the VAR if torch is broken or runs out of memory.
        for neural in (True, False) if find_spec("torch") else (False,):
            learn = partial(_learn_calls, source.read, incidents, neural)
            outcome = self._learn_and_store(
                f"Learning calls with {_method_name(neural)}", learn, now, scope
            )
            if outcome != "failed":
                break
        return outcome


def find_history(settings: PrometheusSettings, now: float, scope: Scope) -> HistorySource:
    try:
        # In a subprocess, or a large fleet's overview would grow the service's heap permanently.
        return run_in_subprocess(_find_history, settings, now, scope)
    except SubprocessError as error:
        _log.error("Looking for a call graph failed. %s", error)
        return HistorySource(None, "failed", "No calls were learned.")


def _find_history(settings: PrometheusSettings, now: float, scope: Scope) -> HistorySource:
    try:
        overview = _collector(settings).overview(now, scope)
    except QueryError as error:
        return HistorySource(None, "no_data", f"No history to learn calls from. {error}")
    if overview.calls:
        return HistorySource(None, "not_needed", "Labels give the call graph, so none is learned.")
    if len(overview.services) < 2 or not overview.interval:
        return HistorySource(None, "no_data", "Too few services to learn calls between.")
    span = min(_DAY, overview.interval * _MOST_SAMPLES / len(overview.services))
    return HistorySource(partial(_read_history, settings, now, span, scope))


def _read_history(settings: PrometheusSettings, now: float, span: float, scope: Scope) -> Snapshot:
    return _collector(settings).fleet_history(now, span=span, step=None, scope=scope)


def _incident_spans(connection: sa.Connection, now: float) -> list[Span]:
    began = episodes.c.starts_at_ms
    recent = began > int(1000 * (now - _DAY - _LONGEST - _AFTER))
    rows = connection.execute(sa.select(began, episodes.c.ends_at).where(recent).distinct())
    return [
        (ms / 1000 - _BEFORE, min(ended or now, ms / 1000 + _LONGEST) + _AFTER)
        for ms, ended in rows
    ]


def _learn_calls(
    read: Callable[[], Snapshot], incidents: list[Span], neural: bool
) -> _TrainingResult:
    from rootward.learning.callgraph.fit import learn

    history = read()
    if not (learned := learn(history, incidents, neural=neural)):
        lacking = "Too little normal history to learn calls from."
        return _TrainingResult(None, " ".join([lacking, *(gap.text for gap in history.gaps)]))
    found = f"Learned {len(learned.calls)} calls with {_method_name(learned.method == 'aerca')}."
    return _TrainingResult(
        learned.to_bytes(), " ".join([found, *(gap.text for gap in history.gaps)])
    )


def _method_name(neural: bool) -> str:
    return "AERCA" if neural else "the VAR"


@dataclass(frozen=True)
class StoredCallGraph:
    database: Database

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """A `pipeline.FitStep`. If it fails, the diagnosis goes ahead without a graph."""
        from rootward.learning.callgraph.fit import fit

        if snapshot.calls or not snapshot.series:
            return snapshot
        try:
            with self.database.reading() as connection:
                packed = packed_model(connection, _model_name(_CALL_GRAPH, snapshot.scope))
            return fit(snapshot, packed)
        except Exception:
            _log.exception("No call graph could be learned")
            return snapshot
