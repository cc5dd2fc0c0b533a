"""The daily job that learns a call graph where labels give none, and the use of its result."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import NamedTuple

import sqlalchemy as sa
from prometheus_client import Counter

from rootward.model import Snapshot
from rootward.service import store
from rootward.service.daily.job import DAY, DailyJob, TrainingResult, model_name
from rootward.service.process import SubprocessError, run_in_subprocess
from rootward.service.store import Database, episodes
from rootward.sources.prometheus.settings import PrometheusSettings

_log = logging.getLogger(__name__)

_MODEL = "services"
# Services times steps. A large fleet gets less than a day, which spares Prometheus and memory.
_MOST_SAMPLES = 1_500_000
# A fault begins before its alert and fades after it. What outlasts `_LONGEST` counts as normal.
_BEFORE, _AFTER, _LONGEST = 1800, 600, 4 * 3600

Span = tuple[float, float]


class HistorySource(NamedTuple):
    """A reader of the training history, or else the job's outcome and the reason for it."""

    # Called in another process, so it must be picklable.
    read: Callable[[], Snapshot] | None
    outcome: str = ""
    summary: str = ""


def find_history(
    settings: PrometheusSettings, now: float, scope: Mapping[str, str]
) -> HistorySource:
    try:
        # In a subprocess, or a large fleet's overview would grow the service's heap permanently.
        return run_in_subprocess(_find_history, settings, now, scope)
    except SubprocessError as error:
        _log.error("Looking for a call graph failed. %s", error)
        return HistorySource(None, "failed", "No calls were learned.")


def _find_history(
    settings: PrometheusSettings, now: float, scope: Mapping[str, str]
) -> HistorySource:
    from rootward.sources.prometheus.client.session import QueryError
    from rootward.sources.prometheus.collector import Collector

    try:
        overview = Collector(settings).overview(now, scope)
    except QueryError as error:
        return HistorySource(None, "no_data", f"No history to learn calls from. {error}")
    if overview.calls:
        return HistorySource(None, "not_needed", "Labels give the call graph, so none is learned.")
    if len(overview.services) < 2 or not overview.interval:
        return HistorySource(None, "no_data", "Too few services to learn calls between.")
    span = min(DAY, overview.interval * _MOST_SAMPLES / len(overview.services))
    return HistorySource(partial(_read, settings, now, span, scope))


@dataclass(frozen=True)
class CallGraphJob(DailyJob):
    """Trains and stores the call graph model, on the history outside incidents."""

    queue = "learn"
    model = _MODEL

    source: Callable[[float, Mapping[str, str]], HistorySource]

    def _runs(self) -> Counter:
        return self.metrics.learnings

    def _train(self, now: float, scope: Mapping[str, str]) -> str:
        source = self.source(now, scope)
        if source.read is None:
            _log.info("%s", source.summary)
            return source.outcome
        with self.database.reading() as connection:
            incidents = _incident_spans(connection, now)
        # Fall back to the VAR if torch is broken or runs out of memory.
        for neural in (True, False) if find_spec("torch") else (False,):
            learn = partial(_learn, source.read, incidents, neural)
            outcome = self._learn_and_store(
                f"Learning calls with {_name(neural)}", learn, now, scope
            )
            if outcome != "failed":
                break
        return outcome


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
                packed = store.packed_model(connection, model_name(_MODEL, snapshot.scope))
            return fit(snapshot, packed)
        except Exception:
            _log.exception("No call graph could be learned")
            return snapshot


def _incident_spans(connection: sa.Connection, now: float) -> list[Span]:
    began = episodes.c.starts_at_ms
    recent = began > int(1000 * (now - DAY - _LONGEST - _AFTER))
    rows = connection.execute(sa.select(began, episodes.c.ends_at).where(recent).distinct())
    return [
        (ms / 1000 - _BEFORE, min(ended or now, ms / 1000 + _LONGEST) + _AFTER)
        for ms, ended in rows
    ]


def _read(
    settings: PrometheusSettings, now: float, span: float, scope: Mapping[str, str]
) -> Snapshot:
    from rootward.sources.prometheus.collector import Collector

    return Collector(settings).fleet_history(now, span=span, step=None, scope=scope)


def _learn(read: Callable[[], Snapshot], incidents: list[Span], neural: bool) -> TrainingResult:
    from rootward.learning.callgraph.fit import learn

    history = read()
    if not (learned := learn(history, incidents, neural=neural)):
        lacking = "Too little normal history to learn calls from."
        return TrainingResult(None, " ".join([lacking, *(gap.text for gap in history.gaps)]))
    found = f"Learned {len(learned.calls)} calls with {_name(learned.method == 'aerca')}."
    return TrainingResult(
        learned.to_bytes(), " ".join([found, *(gap.text for gap in history.gaps)])
    )


def _name(neural: bool) -> str:
    return "AERCA" if neural else "the VAR"
