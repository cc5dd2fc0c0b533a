"""What the daily jobs share: their period, their subprocess, their outcome and their retries."""

import json
import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from prometheus_client import Counter

from rootward.model.wording import scope_text
from rootward.service import store
from rootward.service.jobs.job import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.process import SubprocessError, run_in_subprocess
from rootward.service.store import Database, models
from rootward.sources.prometheus.settings import PrometheusSettings

_log = logging.getLogger(__name__)

# Each takes a process and its own queries.
_MOST_SCOPES = 50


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
    from rootward.sources.prometheus.client.session import QueryError
    from rootward.sources.prometheus.collector import Collector

    try:
        return Collector(settings).scopes(now)
    except QueryError:
        return []  # The training on the whole store says what is wrong with Prometheus.


def model_name(model: str, scope: Mapping[str, str]) -> str:
    """The whole store's model has the bare name."""
    return model + json.dumps(dict(scope), sort_keys=True) if scope else model


DAY = 86_400
# Rootward often starts together with an empty Prometheus, and should not wait a day to retry.
_RETRY_AFTER = (60, 600, 3600)
# The model of a scope that has gone, such as a preview environment, is kept for this long.
_KEPT_SECONDS = 14 * DAY


class TrainingResult(NamedTuple):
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
    scopes: Callable[[float], Sequence[Mapping[str, str]]] = field(
        default=lambda _: (), kw_only=True
    )

    def handlers(self) -> dict[str, JobHandler]:
        return {self.queue: JobHandler(self.run, threads=1, every=DAY)}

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
    def _train(self, now: float, scope: Mapping[str, str]) -> str:
        """Return the outcome, as `_runs` counts it."""

    @abstractmethod
    def _runs(self) -> Counter: ...

    def _learn_and_store(
        self, what: str, learn: Callable[[], TrainingResult], now: float, scope: Mapping[str, str]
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
            store.save_model(connection, model_name(self.model, scope), packed, now)
        return "done"
