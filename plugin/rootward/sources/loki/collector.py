"""Reads the logs of a snapshot's components in the background, while the metrics are diagnosed."""

import logging
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from threading import Thread

import networkx as nx

from rootward.logs import AFTERMATH, LogEntry, count_patterns
from rootward.model import Alert, Gap, GapKind, Log, Service, Snapshot
from rootward.sources.loki.client import LokiClient, LokiError, explore_url, find_loki
from rootward.sources.loki.settings import LokiSettings
from rootward.sources.loki.streams import (
    StreamLabels,
    Stretch,
    by_volume,
    find_labels,
    read_stretch,
    spans_before,
)
from rootward.sources.prometheus.alerts.labels import common_labels
from rootward.sources.prometheus.scope_index import ScopeLabels
from rootward_exporters.settings import GrafanaSettings

_log = logging.getLogger(__name__)

_SECONDS = 10.0
# How long a diagnosis in a hurry waits for the logs, once it has nothing else left to do.
_SECONDS_IN_A_HURRY = 1.0
_CONCURRENT_QUERIES = 4
_MOST_SERVICES = 50
_LINK_SECONDS = 900
_MALFORMED = (AttributeError, LookupError, RecursionError, TypeError, ValueError)


@dataclass(frozen=True)
class LogCollector:
    """Reads from one Loki. One `in_a_hurry` leaves out what has not arrived when it is needed."""

    settings: LokiSettings
    grafana: GrafanaSettings
    in_a_hurry: bool = False

    def start(self, snapshot: Snapshot, alerts: Sequence[Alert], now: float) -> "LogFetch | None":
        """Returns at once. Without Loki or without metrics, there is nothing to wait for."""
        if not (self.settings.is_set and snapshot.series):
            return None
        end = min([now, *(moment + AFTERMATH for moment in snapshot.moments)])
        scope = ScopeLabels().of(common_labels([alert.labels for alert in alerts])) | dict(
            snapshot.scope
        )
        return LogFetch(self, _nearest_first(snapshot), scope, end)

    def stream_labels(self, services: Sequence[Service], now: float) -> StreamLabels | None:
        """How Loki names these components, for a check of the set-up. Raises `LokiError`."""
        with _translating_errors(), ThreadPoolExecutor(_CONCURRENT_QUERIES) as pool:
            loki, _ = self.connect(time.monotonic() + _SECONDS)
            return find_labels(loki, pool, services, {}, now)

    def connect(self, deadline: float) -> tuple[LokiClient, str | None]:
        """A client, and the UID of the data source if it reads through Grafana."""
        if self.settings.url:
            return LokiClient.direct(self.settings, deadline), None
        return find_loki(self.grafana, self.settings.datasource, deadline)


class LogFetch:
    """The queries of one diagnosis, which share a deadline."""

    def __init__(
        self,
        collector: LogCollector,
        services: Sequence[Service],
        scope: Mapping[str, str],
        end: float,
    ) -> None:
        self._collector, self._end = collector, end
        self._deadline = time.monotonic() + _SECONDS
        self._pool = ThreadPoolExecutor(_CONCURRENT_QUERIES, thread_name_prefix="loki")
        self._labels: StreamLabels | None = None
        self._uid: str | None = None
        self._stretches: list[Stretch] = []
        self._gaps: list[Gap] = []
        self._thread = Thread(target=self._run, args=(services, scope), daemon=True)
        self._thread.start()

    def finish(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with the logs that were read, and a gap for what went wrong."""
        left = self._deadline - time.monotonic()
        self._thread.join(min(left, _SECONDS_IN_A_HURRY) if self._collector.in_a_hurry else left)
        late = [_failure("Loki did not answer in time.")] if self._thread.is_alive() else []
        gaps, stretches = dict.fromkeys([*self._gaps, *late]), list(self._stretches)
        self._pool.shutdown(wait=False, cancel_futures=True)

        spans = defaultdict(list)
        entries: dict[Service, list[LogEntry]] = defaultdict(list)
        for stretch in sorted(stretches, key=lambda each: each.span, reverse=True):
            for service, own in stretch.entries.items():
                spans[service].append(stretch.span)
                entries[service] += own
        count = partial(count_patterns, names=snapshot.names, quote=self._collector.settings.quote)
        logs = {
            each: Log(tuple(spans[each][::-1]), count(own), self._link(each))
            for each, own in sorted(entries.items())
            if own
        }
        return replace(
            snapshot,
            logs=logs,
            gaps=(*snapshot.gaps, *gaps),
            queries=(*snapshot.queries, *sorted({stretch.query for stretch in stretches})),
        )

    def _run(self, services: Sequence[Service], scope: Mapping[str, str]) -> None:
        with self._noting_failure():
            loki, self._uid = self._collector.connect(self._deadline)
            labels = find_labels(loki, self._pool, services, scope, self._end)
            if not labels:
                text = "No label in Loki names any of the components, so no log was read."
                self._gaps.append(Gap(GapKind.UNMEASURED, text))
                return
            self._labels, named = labels, list(labels.values)
            if len(named) > _MOST_SERVICES:
                text = f"Only the logs of the {_MOST_SERVICES} nearest components were read."
                self._gaps.append(Gap(GapKind.TRUNCATED, text))
            link = self._pool.submit(self._find_uid)
            groups = by_volume(loki, labels, named[:_MOST_SERVICES], self._end)
            reads = [
                self._pool.submit(self._read, loki, labels, group, span)
                for span in spans_before(self._end)
                for group in groups
            ]
            for each in (*reads, link):
                each.result()

    def _read(
        self,
        loki: LokiClient,
        labels: StreamLabels,
        services: Sequence[Service],
        span: tuple[float, float],
    ) -> None:
        with self._noting_failure():
            self._stretches.append(read_stretch(loki, labels, services, span))

    def _find_uid(self) -> None:
        """Without it links go by name, which is no gap in the diagnosis."""
        if not self._uid:
            grafana, name = self._collector.grafana, self._collector.settings.datasource
            with suppress(LokiError):
                _, self._uid = find_loki(grafana, name, self._deadline)

    def _link(self, service: Service) -> str | None:
        if not (self._labels and (url := self._collector.grafana.browser_url)):
            return None
        query, source = self._labels.selector([service]), self._collector.settings.datasource
        return explore_url(url, self._uid or source, query, self._end - _LINK_SECONDS, self._end)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            with _translating_errors():
                yield
        except LokiError as error:
            self._gaps.append(_failure(str(error)))
        except Exception as error:
            # As when `finish` has closed the pool. The text of an error may quote a log line.
            _log.debug("Reading the logs ended with %s", type(error).__name__)
            self._gaps.append(_failure(f"Reading them ended with {type(error).__name__}."))


@contextmanager
def _translating_errors() -> Iterator[None]:
    try:
        yield
    except _MALFORMED:
        raise LokiError("An answer is not Loki's. Check the `loki` settings.") from None


def _failure(reason: str) -> Gap:
    return Gap(GapKind.FAILED, f"Some logs could not be read. {reason}")


def _nearest_first(snapshot: Snapshot) -> list[Service]:
    """The alerted components, what they depend on, and then all others but machines."""
    graph = nx.DiGraph([edge[:2] for edge in snapshot.edges if not edge.pod])
    alerted = [symptom.service for symptom in snapshot.symptoms if symptom.service]
    graph.add_nodes_from(alerted)
    reached = (each for layer in nx.bfs_layers(graph, alerted) for each in sorted(layer))
    read = sorted({kpi.service for kpi in snapshot.series})
    services = dict.fromkeys([*reached, *read, *snapshot.screened])
    return [each for each in services if snapshot.kind(each).edge != "runs_on"]
