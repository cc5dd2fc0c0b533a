"""The single entry point for everything that Rootward reads from Prometheus."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.model import Alert, ComponentKind, Gap, GapKind, Service, Snapshot
from rootward.model.wording import scope_text
from rootward.sources.prometheus import history
from rootward.sources.prometheus.alerts.grafana import GrafanaRules
from rootward.sources.prometheus.client.client import Client
from rootward.sources.prometheus.client.responses import Axis, Series
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.builder import SnapshotBuilder
from rootward.sources.prometheus.collect.drill_down import FirstPass
from rootward.sources.prometheus.collect.neighbourhood import is_monitoring, warning_gaps
from rootward.sources.prometheus.collect.query_range import QueryRange
from rootward.sources.prometheus.discovery.capabilities import probe_capabilities
from rootward.sources.prometheus.discovery.catalog import build_catalog
from rootward.sources.prometheus.discovery.intervals import DAY, HOUR
from rootward.sources.prometheus.presets.loading import load_presets
from rootward.sources.prometheus.rules.signals import KnownMetrics
from rootward.sources.prometheus.scope import all_scopes, named_scope
from rootward.sources.prometheus.scope_index import ScopeLabels, read_scope_index
from rootward.sources.prometheus.settings import PrometheusSettings
from rootward.sources.prometheus.survey import Survey

_CONCURRENT_QUERIES = 4


class Overview(NamedTuple):
    """A summary of a server: the presets that match it, its topology and its sample interval."""

    presets: tuple[str, ...]
    services: tuple[Service, ...]
    calls: tuple[tuple[Service, Service], ...]
    nodes: tuple[str, ...]
    interval: float | None
    metrics: frozenset[str]
    gaps: tuple[Gap, ...]
    # The databases, caches, queues, proxies and probed targets.
    components: Mapping[Service, ComponentKind]
    # The data source that was read, if that was done through Grafana.
    data_source: str | None = None
    zones: frozenset[str] = frozenset()
    # Whether the requests of anything but the monitoring are measured.
    has_requests: bool = False


class Collector:
    """Reads from one Prometheus. Thread-safe.

    Methods that return a snapshot report failures in its `gaps`. The others raise QueryError.
    """

    def __init__(
        self, settings: PrometheusSettings, *, grafana_rules: GrafanaRules | None = None
    ) -> None:
        self._presets = load_presets(settings.presets)
        self._client = Client(settings, _CONCURRENT_QUERIES, caches=True)
        # A separate client, so that an incident never queues behind days of history.
        self._background = Client(settings, 1, caches=False)
        self.scope_labels = ScopeLabels(settings.scope_labels)
        self.survey = Survey(self._background, self._presets, self.scope_labels)
        self._builder = SnapshotBuilder(
            self._client, self._presets, settings, self.survey, grafana_rules
        )

    def first_pass(
        self, alerts: Sequence[Alert], now: float, *, ongoing: bool = False
    ) -> FirstPass:
        """Fetches the signals of the alerted services and their dependencies, up to `now`.

        Only for an `ongoing` alert does that go further than an hour past its start.
        """
        return self._builder.build(alerts, self._builder.range_of(alerts, now, ongoing=ongoing))

    def recent(
        self, alerts: Sequence[Alert], services: Collection[Service], now: float, seconds: float
    ) -> Snapshot:
        """The last `seconds` of only these components, and of the alerts' rules."""
        end = self._builder.range_of(alerts, now, ongoing=True).end
        return self._builder.build(alerts, QueryRange(end, end, seconds), services).snapshot

    def known_metrics(self) -> KnownMetrics:
        return KnownMetrics(self._presets)

    def collect(self, alerts: Sequence[Alert], now: float) -> Snapshot:
        """The snapshot of `first_pass`, for a caller that will not drill down."""
        return self.first_pass(alerts, now).snapshot

    def fleet_history(
        self,
        now: float,
        *,
        span: float = 3 * DAY,
        step: float | None = 300.0,
        scope: Mapping[str, str] | None = None,
    ) -> Snapshot:
        """Every service's signals except percentiles, as float32, over the last `span` seconds.

        The step is rounded up to whole scrape intervals; None selects the step of an incident.
        """
        try:
            client = self._within(self._background, scope, now)
        except QueryError as error:
            return Snapshot(gaps=(Gap(GapKind.FAILED, str(error)),))
        snapshot = history.fleet_history(client, self._presets, now, span, step)
        return replace(snapshot, scope=dict(scope or {}))

    def scopes(self, now: float) -> list[dict[str, str]]:
        """The labels of each cluster, region or environment, if the server holds several."""
        reader = self._client.reader()
        return all_scopes(read_scope_index(reader, self._presets, self.scope_labels, now))

    def query_history(
        self, query: str, start: float, end: float, step: float, dtype: npt.DTypeLike = np.float32
    ) -> history.QueryHistory:
        """Runs any range query, with steps counted back from `end`."""
        axis = Axis(round(end, 3), step, int(max(end - start, 0) // step) + 1)
        return history.query_history(self._background, query, axis, dtype)

    def instant(self, query: str, at: float) -> list[Series]:
        reader = self._client.reader()
        return reader.wait(reader.instant(query, at))

    def rule_groups(self) -> list[dict[str, Any]]:
        """The alerting and recording rules, as the rules API gives them."""
        reader = self._client.reader()
        return reader.wait(reader.rule_groups())

    def overview(self, now: float, scope: Mapping[str, str] | None = None) -> Overview:
        reader = (self._within(self._client, scope, now) if scope else self._client).reader()
        capabilities = probe_capabilities(reader, self._presets, now)
        catalog = build_catalog(reader, capabilities, max(2 * HOUR, capabilities.probed_seconds))
        topology = catalog.topology
        matching = {bound.preset.name for bound in catalog.entities} | set(topology.calls.values())
        return Overview(
            presets=tuple(preset.name for preset in self._presets if preset.name in matching),
            services=tuple(
                sorted((topology.serving or topology.services) - catalog.components.keys())
            ),
            calls=tuple(sorted(topology.calls)),
            nodes=tuple(sorted(catalog.services_by_node)),
            interval=capabilities.interval.period if capabilities.intervals else None,
            metrics=capabilities.name_index.metrics,
            gaps=(*catalog.gaps, *warning_gaps(reader.warnings)),
            components={name: each.kind for name, each in sorted(catalog.components.items())},
            data_source=reader.data_source(),
            zones=frozenset(catalog.pod_index.zones.values()),
            has_requests=not all(is_monitoring(each, catalog) for each in topology.serving),
        )

    def _within(self, client: Client, scope: Mapping[str, str] | None, now: float) -> Client:
        """A client that reads only this scope, or all of them, and counts no replica twice."""
        try:
            index = read_scope_index(self._client.reader(), self._presets, self.scope_labels, now)
        except QueryError:
            if scope:
                raise
            return client
        found = named_scope(index, scope or {})
        if scope and not found.labels:
            raise QueryError(f"No service has {scope_text(scope)} any more.")
        return client.rewriting(found.rewrite)
