"""What the daily jobs share: their period, their subprocess, their outcome and their retries."""

import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from prometheus_client import Counter

from rootward.service import store
from rootward.service.jobs import Enqueue, Job, JobHandler
from rootward.service.metrics import ServiceMetrics
from rootward.service.process import SubprocessError, run_in_subprocess
from rootward.service.store import Database

_log = logging.getLogger(__name__)

DAY = 86_400
# Rootward often starts together with an empty Prometheus, and should not wait a day to retry.
_RETRY_AFTER = (60, 600, 3600)


class TrainingResult(NamedTuple):
    """The encoded model, or None if there was too little history, and a line for the log."""

    packed: bytes | None
    summary: str


@dataclass(frozen=True)
class DailyJob(ABC):
    """Trains one model a day. The earlier one stays until a new one is stored."""

    queue: ClassVar[str]
    model: ClassVar[str]

    database: Database
    enqueue: Enqueue
    metrics: ServiceMetrics

    def handlers(self) -> dict[str, JobHandler]:
        return {self.queue: JobHandler(self.run, threads=1, every=DAY)}

    def run(self, retry: int = 0) -> None:
        outcome = self._train(time.time())
        self._runs().labels(outcome).inc()
        if outcome == "no_data" and retry < len(_RETRY_AFTER):
            again = Job(self.queue, self.model, {"retry": retry + 1}, _RETRY_AFTER[retry])
            with self.database.writing() as connection:
                self.enqueue(connection, again)

    @abstractmethod
    def _train(self, now: float) -> str:
        """Return the outcome, as `_runs` counts it."""

    @abstractmethod
    def _runs(self) -> Counter: ...

    def _learn_and_store(self, what: str, learn: Callable[[], TrainingResult], now: float) -> str:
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
            store.save_model(connection, self.model, packed, now)
        return "done"
