"""The first round: from alerts to the signals of their neighbourhood."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from rootward.model import Alert, Kpi, NodeKpi, Service, Snapshot
from rootward.prometheus._gaps import NO_SERVICES, missing_signals, partial_answers
from rootward.prometheus._pull import Pull, merged, units_of
from rootward.prometheus._queries import fits_one_answer
from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus.api import Axis, Client, QueryError, Reader
from rootward.prometheus.incident._changes import changes_in
from rootward.prometheus.incident._complaints import Complaint, Rulebook, read_rulebook
from rootward.prometheus.incident._examination import (
    MOST_NODES,
    Examination,
    Origin,
    ask_for_nodes,
    node_series,
    nodes_of,
)
from rootward.prometheus.incident._neighbourhood import doubts, is_off_the_graph, neighbourhood
from rootward.prometheus.incident._subjects import Subjects, namespace_in
from rootward.prometheus.incident._symptoms import with_symptoms
from rootward.prometheus.incident._watched import Watched
from rootward.prometheus.incident._window import Moments, Window
from rootward.prometheus.presets import Preset
from rootward.prometheus.survey import Atlas, chart, survey

# Buckets are most of what a server stores, so only the nearest services get percentiles.
_MOST_WITH_PERCENTILES = 100
# Remote write and some servers hold back the newest samples for about this long.
_INGESTION_DELAY = 60.0


class Examiner:
    def __init__(
        self, client: Client, presets: Sequence[Preset], settings: PrometheusSettings
    ) -> None:
        self._client, self._presets = client, presets
        self._history = settings.history.total_seconds() if settings.history else None
        self._most_services = settings.max_services
        self._moments = Moments()

    def examine(self, alerts: Sequence[Alert], now: float) -> Examination:
        reader, rulebook = self._client.reader(), Rulebook()
        window = Window.around(alerts, now, self._history, self._moments)
        try:
            rulebook = read_rulebook(reader)
            return self._examine(reader, [rulebook.complaint(alert) for alert in alerts], window)
        except QueryError as error:
            symptoms = tuple(rulebook.complaint(alert).symptom for alert in alerts)
            return Examination(Snapshot(symptoms=symptoms, gaps=(str(error),)))

    def _examine(
        self, reader: Reader, complaints: Sequence[Complaint], window: Window
    ) -> Examination:
        surveyed = survey(reader, self._presets, window.end)
        self._moments.learn(surveyed)
        lookback = max((each.lookback or 0.0 for each in complaints), default=0.0)
        start = surveyed.start(reader, window.start(surveyed, lookback))
        namespaces = frozenset(map(namespace_in, complaints)) - {""}
        atlas = chart(reader, surveyed, window.end - start, namespaces)
        axis = window.axis(atlas, lookback, start)

        alerted = list(map(Subjects(atlas).of, complaints))
        near = neighbourhood(alerted, atlas, namespaces)
        services = near[: self._most_services]
        nodes = list(dict.fromkeys(each.node for each in alerted if each.node))
        fleet = max(len(atlas.topology.services), len(atlas.topology.calls))
        watched = Watched(reader, complaints, axis, shares=fits_one_answer(fleet, axis))
        snapshot = _signals(Pull(reader, atlas, axis), atlas, services, nodes, axis)
        if is_off_the_graph(alerted, atlas):
            snapshot = _without_calls(snapshot)
        snapshot = with_symptoms(snapshot, complaints, alerted, watched.read())

        gaps = [*atlas.gaps, *snapshot.gaps, *watched.gaps, *partial_answers(reader.warnings)]
        if not atlas.topology.services and not nodes:
            gaps.append(NO_SERVICES)
        elif not snapshot.series:
            gaps = gaps or ["Prometheus has no samples of these services."]
        else:
            # After a failure, "no metrics" might not be true.
            is_whole = not (atlas.gaps or snapshot.gaps or reader.warnings)
            gaps += missing_signals(services, snapshot.series) if is_whole else ()
            gaps += [*doubts(complaints, alerted, atlas), *_limits(atlas, near, services, nodes)]
        queries = (*snapshot.queries, *watched.queries)
        snapshot = replace(snapshot, gaps=tuple(dict.fromkeys(gaps)), queries=queries)
        if not snapshot.series:
            symptoms, graph = snapshot.symptoms, snapshot.graph
            return Examination(Snapshot(graph=graph, symptoms=symptoms, gaps=snapshot.gaps))
        snapshot = _trimmed(_with_alerted_nodes(snapshot, nodes))
        kept = Axis(round(float(snapshot.times[-1]), 3), axis.step, len(snapshot.times))
        return Examination(snapshot, Origin(self._client, atlas, kept))


def _signals(
    pull: Pull, atlas: Atlas, services: Sequence[Service], alerted_nodes: Sequence[str], axis: Axis
) -> Snapshot:
    # The cheap ones first, which are also those that a diagnosis can least do without.
    for parts in sorted(atlas.plan, key=lambda p: (p[0].is_percentile, p[0].kind != "service")):
        if parts[0].kind != "node":
            most = _MOST_WITH_PERCENTILES if parts[0].is_percentile else None
            pull.ask(parts, services[:most], shares=True)
    ask_for_nodes(pull, atlas, list(dict.fromkeys([*alerted_nodes, *nodes_of(services, atlas)])))
    found, graph = pull.read(), atlas.topology.graph(services, set(services))
    calls = set(graph.calls)
    own = [
        each
        for each in found
        if each.part.kind == "service" or (each.kpi.caller, each.kpi.service) in calls
    ]
    machines = node_series(found)
    of_alerted = {Kpi(Service(n), s): v for (n, s), v in machines.items() if n in alerted_nodes}
    return Snapshot(
        times=axis.times,
        series=merged(own) | of_alerted,
        graph=graph,
        gaps=tuple(pull.gaps),
        units=units_of(each for each in found if each.part.kind != "change"),
        queries=tuple(pull.queries),
        node_series=machines,
        placements=tuple(each for s in sorted(services) for each in atlas.placements.get(s, ())),
        changes=changes_in((each for each in found if each.part.kind == "change"), axis.times),
    )


def _with_alerted_nodes(snapshot: Snapshot, nodes: Sequence[str]) -> Snapshot:
    """A node is told from a service by having node series, so the alert's own will do for one."""
    unmeasured = {Service(node) for node in nodes} - {Service(n) for n, _ in snapshot.node_series}
    own = {
        NodeKpi(kpi.service.name, kpi.signal): values
        for kpi, values in snapshot.series.items()
        if kpi.service in unmeasured
    }
    return replace(snapshot, node_series={**snapshot.node_series, **own})


def _without_calls(snapshot: Snapshot) -> Snapshot:
    """A graph that lacks the alerted service would clear all the others, as not called by it."""
    series = {kpi: values for kpi, values in snapshot.series.items() if not kpi.caller}
    return replace(snapshot, series=series, graph=replace(snapshot.graph, calls=()))


def _limits(
    atlas: Atlas, near: Sequence[Service], examined: Sequence[Service], alerted_nodes: Sequence[str]
) -> list[str]:
    limits = []
    if len(examined) < len(near):
        limits.append(
            f"Only the nearest {len(examined):,} of {len(near):,} services were examined."
            " Raise prometheus.max_services for more."
        )
    if len(examined) > _MOST_WITH_PERCENTILES and any(p[0].is_percentile for p in atlas.plan):
        limits.append(f"Percentiles were read for the nearest {_MOST_WITH_PERCENTILES} services.")
    nodes = {*alerted_nodes, *nodes_of(examined, atlas)}
    if len(nodes) > MOST_NODES and atlas.measured_nodes:
        limits.append(
            f"Of {len(nodes):,} nodes, the nearest {MOST_NODES} were read,"
            f" and up to {MOST_NODES} more that the suspects run on."
        )
    return limits


def _trimmed(snapshot: Snapshot) -> Snapshot:
    """Without the times before the first sample, or a last few that have not arrived yet."""
    times, gaps = snapshot.times, snapshot.gaps
    sampled = np.zeros(len(times), dtype=bool)
    for values in snapshot.series.values():
        sampled |= ~np.isnan(values)
    first, last = int(sampled.argmax()), len(times) - 1 - int(sampled[::-1].argmax())
    if times[-1] - times[last] > max(_INGESTION_DELAY, snapshot.step):
        moment = datetime.fromtimestamp(times[last], UTC)
        gaps += (f"Prometheus has no samples of these services after {moment:%H:%M} UTC.",)
        last = len(times) - 1
    kept = slice(first, last + 1)
    return replace(
        snapshot,
        times=times[kept],
        series={kpi: values[kept] for kpi, values in snapshot.series.items()},
        node_series={key: values[kept] for key, values in snapshot.node_series.items()},
        gaps=gaps,
    )
