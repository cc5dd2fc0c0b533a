"""The first pass: fetches the signals of the alerted services and their dependencies."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from rootward.model import Alert, Gap, GapKind, Service, Snapshot
from rootward.sources.prometheus.alerts.components import (
    ComponentResolver,
    namespace_in,
    resolve_alerts,
)
from rootward.sources.prometheus.alerts.grafana import GrafanaRules
from rootward.sources.prometheus.alerts.rule_index import (
    MatchedAlert,
    RuleIndex,
    StateIndex,
    read_rule_index,
)
from rootward.sources.prometheus.client.client import Client, Reader
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.changes import after_the_start
from rootward.sources.prometheus.collect.components import (
    MOST_NODES,
    Layout,
    along_edges,
    nodes_of,
    percentile_gaps,
    request_nodes,
    request_services,
    with_hosts,
    with_series,
)
from rootward.sources.prometheus.collect.drill_down import FirstPass, Origin
from rootward.sources.prometheus.collect.fetch import Fetch, fits_the_fleet
from rootward.sources.prometheus.collect.neighbourhood import (
    NO_SAMPLES,
    NO_SERVICES,
    attribution_gaps,
    is_off_the_graph,
    missing_signals,
    neighbourhood,
    warning_gaps,
)
from rootward.sources.prometheus.collect.other_alerts import OtherAlertsFetch
from rootward.sources.prometheus.collect.query_range import (
    INGESTION_DELAY,
    QueryRange,
    RecentEnds,
    from_healthy_start,
)
from rootward.sources.prometheus.collect.rule_series import RuleSeriesFetch
from rootward.sources.prometheus.collect.screen import Screen, beyond_the_first_calls
from rootward.sources.prometheus.collect.series_queries import SeriesQueries
from rootward.sources.prometheus.collect.symptoms import with_symptoms
from rootward.sources.prometheus.discovery.capabilities import read_names
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.presets.schema import Preset
from rootward.sources.prometheus.scope import Scope, find_scope, unverified_scope
from rootward.sources.prometheus.settings import PrometheusSettings
from rootward.sources.prometheus.survey import Survey


class SnapshotBuilder:
    """Builds the snapshot for a group of alerts. A failed query becomes a gap in it."""

    def __init__(
        self,
        client: Client,
        presets: Sequence[Preset],
        settings: PrometheusSettings,
        survey: Survey,
        grafana_rules: GrafanaRules | None = None,
    ) -> None:
        self._client, self._presets, self._survey = client, presets, survey
        self._history = settings.history.total_seconds() if settings.history else None
        self._most_services = settings.max_services
        self._recent_ends = RecentEnds()
        self._grafana_rules, self._states = grafana_rules, StateIndex(presets)

    def range_of(self, alerts: Sequence[Alert], now: float, *, ongoing: bool) -> QueryRange:
        return self._recent_ends.range_of(alerts, now, self._history, ongoing=ongoing)

    def build(
        self, alerts: Sequence[Alert], query_range: QueryRange, only: Collection[Service] = ()
    ) -> FirstPass:
        reader, rule_index = self._client.reader(), RuleIndex()
        try:
            rule_index = read_rule_index(reader, self._presets)
            managed, unread = self._grafana_rules.read(alerts) if self._grafana_rules else ({}, [])
            matched = [rule_index.match(each, managed.get(each.generator_url)) for each in alerts]
            scope = self._scope(reader, matched, query_range)
            built = self._build(
                reader.rewriting(scope.rewrite), rule_index, matched, unread, query_range, only
            )
            return replace(built, snapshot=scope.mark(built.snapshot))
        except QueryError as error:
            symptoms = tuple(rule_index.match(alert).symptom for alert in alerts)
            return FirstPass(Snapshot(symptoms=symptoms, gaps=(Gap(GapKind.FAILED, str(error)),)))

    def _scope(
        self, reader: Reader, alerts: Sequence[MatchedAlert], query_range: QueryRange
    ) -> Scope:
        stored_labels = read_names(reader, self._presets, query_range.end).labels
        try:
            return find_scope(self._survey.scope_index(reader, query_range), alerts)
        except QueryError as error:
            return unverified_scope(self._survey.labels, alerts, stored_labels, error)

    def _build(
        self,
        reader: Reader,
        rule_index: RuleIndex,
        matched_alerts: Sequence[MatchedAlert],
        unread: Sequence[Gap],
        query_range: QueryRange,
        only: Collection[Service],
    ) -> FirstPass:
        lookback = max((m.lookback for m in matched_alerts if m.lookback is not None), default=None)
        namespaces = frozenset(map(namespace_in, matched_alerts)) - {""}
        catalog = self._survey.catalog(reader, query_range, lookback, namespaces)
        self._recent_ends.set_interval(capabilities := catalog.capabilities)
        start = capabilities.start(reader, query_range.start(capabilities, lookback))
        axis = query_range.axis(catalog, lookback, start)
        if not query_range.history:
            may_widen = fits_the_fleet(catalog, axis)
            axis = from_healthy_start(reader, matched_alerts, catalog, axis, may_widen=may_widen)

        resolver = ComponentResolver(catalog)
        alerted = resolve_alerts(reader, resolver, matched_alerts, axis.end)
        near = sorted(only) or neighbourhood(alerted, catalog, namespaces)
        services = near[: self._most_services]
        nodes = list(dict.fromkeys(each.node for each in alerted if each.node))
        rule_fetch = RuleSeriesFetch(
            reader, matched_alerts, self._states, axis, may_widen=fits_the_fleet(catalog, axis)
        )
        others_fetch = None if only else OtherAlertsFetch(reader, catalog, axis)
        roots = [service for each in alerted for service in each.known]
        # A graph without the alerted service would clear every other service.
        has_calls = not is_off_the_graph(alerted, catalog)
        is_followed = roots and has_calls and not (only or nodes)
        deferred = beyond_the_first_calls(roots, services, catalog) if is_followed else {}
        services = [each for each in services if each not in deferred]
        layout = Layout(catalog, set(services), has_calls)
        since = query_range.fired - (lookback or 0)
        snapshot, read = Screen(reader, layout, axis, roots, since).apply(services)
        hosts = list(dict.fromkeys([*nodes, *nodes_of(read, catalog)]))
        fetch = Fetch(reader, catalog, axis)
        request_services(fetch, catalog, read)
        request_nodes(fetch, catalog, hosts)
        snapshot = layout.add_to(snapshot)
        series_queries = SeriesQueries(capabilities, reader.rewrite)
        series_queries.note(fetched := along_edges(fetch.read(), snapshot))
        snapshot = with_series(snapshot, fetch, fetched)
        subjects = [each.service for each in alerted if each.service]
        snapshot = with_hosts(snapshot, catalog, services, hosts, subjects)
        snapshot = with_symptoms(snapshot, matched_alerts, alerted, rule_fetch.read())

        gaps = [*catalog.gaps, *snapshot.gaps, *rule_fetch.gaps, *warning_gaps(reader.warnings)]
        if not catalog.topology.services and not nodes:
            gaps.append(NO_SERVICES)
        elif not snapshot.series:
            gaps = gaps or [NO_SAMPLES]
        else:
            # After a failure, "no metrics" might not be true.
            is_complete = not (catalog.gaps or snapshot.gaps or reader.warnings)
            served = [each for each in services if each not in catalog.components]
            gaps += missing_signals(served, snapshot) if is_complete else ()
            gaps += [
                *attribution_gaps(matched_alerts, alerted, catalog),
                *_limit_gaps(catalog, len(near), len(services) + len(deferred), len(hosts)),
                *percentile_gaps(catalog, read),
            ]
        gaps += unread
        queries = (*snapshot.queries, *rule_fetch.queries)
        snapshot = replace(snapshot, gaps=tuple(dict.fromkeys(gaps)), queries=queries)
        if not snapshot.series:
            empty = Snapshot(symptoms=snapshot.symptoms, gaps=snapshot.gaps)
            return FirstPass(empty.with_calls(snapshot.graph_source, snapshot.calls))
        snapshot = _trimmed(snapshot)
        if others_fetch:
            snapshot = others_fetch.add_to(snapshot, matched_alerts, rule_index, resolver)
        kept = Axis(round(float(snapshot.times[-1]), 3), axis.step, len(snapshot.times))
        client = self._client.rewriting(reader.rewrite)
        origin = Origin(client, catalog, kept, has_calls, since, series_queries, roots)
        return FirstPass(snapshot, origin, layout.examined, deferred)


def _limit_gaps(catalog: Catalog, near: int, examined: int, nodes: int) -> Iterator[Gap]:
    if examined < near:
        yield Gap(
            GapKind.TRUNCATED,
            f"Only the nearest {examined:,} of {near:,} services were examined."
            " Raise prometheus.max_services for more.",
        )
    if nodes > MOST_NODES and catalog.measured_nodes:
        yield Gap(
            GapKind.TRUNCATED,
            f"Of {nodes:,} nodes, the nearest {MOST_NODES} were read,"
            f" and up to {MOST_NODES} more that the suspects run on.",
        )


def _trimmed(snapshot: Snapshot) -> Snapshot:
    """Drops the times before the first sample, and the last few if they are not ingested yet."""
    times, gaps = snapshot.times, snapshot.gaps
    sampled = np.zeros(len(times), dtype=bool)
    for values in snapshot.series.values():
        sampled |= ~np.isnan(values)
    first, last = int(sampled.argmax()), len(times) - 1 - int(sampled[::-1].argmax())
    if times[-1] - times[last] > max(INGESTION_DELAY, snapshot.step):
        moment = datetime.fromtimestamp(times[last], UTC)
        text = f"Prometheus has no samples of these services after {moment:%H:%M} UTC."
        gaps += (Gap(GapKind.UNMEASURED, text),)
        last = len(times) - 1
    kept = slice(first, last + 1)
    return replace(
        snapshot,
        times=times[kept],
        series={kpi: values[kept] for kpi, values in snapshot.series.items()},
        changes=after_the_start(snapshot.changes, times[kept]),
        gaps=gaps,
    )
