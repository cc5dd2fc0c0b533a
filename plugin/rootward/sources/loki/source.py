"""Reads the logs of a snapshot's components in the background, while the metrics are diagnosed."""

import logging
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from threading import Thread

import networkx as nx

from rootward.http import MALFORMED, HttpError
from rootward.integration import SetupCheck
from rootward.logs import AFTERMATH, LogEntry, count_patterns
from rootward.model import Gap, GapKind, Log, Service, Snapshot
from rootward.model.links import explore_url
from rootward.model.wording import listing
from rootward.sources import Additions, SourceRequest
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.loki.client import LokiClient, explore_source, find_loki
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

_log = logging.getLogger(__name__)

_SECONDS = 10.0
# How long a diagnosis in a hurry waits for the logs, once it has nothing else left to do.
_SECONDS_IN_A_HURRY = 1.0
_CONCURRENT_QUERIES = 4
_MOST_SERVICES = 50
_LINK_SECONDS = 900


def start(settings: LokiSettings, grafana: GrafanaSettings, request: SourceRequest) -> Additions:
    return Additions(late=LogFetch(settings, grafana, request).finish)


def check(
    settings: LokiSettings, grafana: GrafanaSettings, components: Sequence[Service]
) -> Iterator[SetupCheck]:
    """Whether Loki answers, and whether its labels name the components."""
    try:
        with _translating_errors(), ThreadPoolExecutor(_CONCURRENT_QUERIES) as pool:
            loki = LokiClient.open(settings, grafana, time.monotonic() + _SECONDS)
            labels = find_labels(loki, pool, components, {}, time.time())
    except HttpError as error:
        yield SetupCheck("loki", "problem", str(error), "Check the `loki` settings.")
        return
    if labels:
        named = f"{len(labels.values)} of {len(components)} components"
        text = f"The label {labels.label} names {named}."
        if missing := [each.name for each in components if each not in labels.values]:
            text += f" There are no logs of {listing(missing)}."
        yield SetupCheck("loki", "ok", text)
    elif components:
        text = "Loki answers, but none of its labels names a component that Prometheus has."
        fix = "Give the streams a label, such as service_name, with the names that metrics use."
        yield SetupCheck("loki", "warning", text, fix)


class LogFetch:
    """The queries of one diagnosis, which share a deadline."""

    def __init__(
        self, settings: LokiSettings, grafana: GrafanaSettings, request: SourceRequest
    ) -> None:
        snapshot, alerts, now, self._in_a_hurry = request
        self._settings, self._grafana = settings, grafana
        self._end = min([now, *(moment + AFTERMATH for moment in snapshot.moments)])
        common = common_labels([alert.labels for alert in alerts])
        services, scope = _nearest_first(snapshot), ScopeLabels().of(common) | dict(snapshot.scope)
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
        self._thread.join(min(left, _SECONDS_IN_A_HURRY) if self._in_a_hurry else left)
        late = [_failure("Loki did not answer in time.")] if self._thread.is_alive() else []
        gaps, stretches = dict.fromkeys([*self._gaps, *late]), list(self._stretches)
        self._pool.shutdown(wait=False, cancel_futures=True)

        spans = defaultdict(list)
        entries: dict[Service, list[LogEntry]] = defaultdict(list)
        for stretch in sorted(stretches, key=lambda each: each.span, reverse=True):
            for service, own in stretch.entries.items():
                spans[service].append(stretch.span)
                entries[service] += own
        count = partial(count_patterns, names=snapshot.names, quote=self._settings.quote)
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
            loki = LokiClient.open(self._settings, self._grafana, self._deadline)
            self._uid = loki.uid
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
            with suppress(HttpError):
                _, source = find_loki(self._grafana, self._settings.datasource, self._deadline)
                self._uid = source.uid

    def _link(self, service: Service) -> str | None:
        if not (self._labels and (url := self._grafana.browser_url)):
            return None
        query, source = self._labels.selector([service]), self._settings.datasource
        source = explore_source(self._uid or source)
        return explore_url(url, "loki", source, query, self._end - _LINK_SECONDS, self._end)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            with _translating_errors():
                yield
        except HttpError as error:
            self._gaps.append(_failure(str(error)))
        except Exception as error:
            # As when `finish` has closed the pool. The text of an error may quote a log line.
            _log.debug("Reading the logs ended with %s", type(error).__name__)
            self._gaps.append(_failure(f"Reading them ended with {type(error).__name__}."))


@contextmanager
def _translating_errors() -> Iterator[None]:
    try:
        yield
    except MALFORMED:
        raise HttpError("An answer is not Loki's. Check the `loki` settings.") from None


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
