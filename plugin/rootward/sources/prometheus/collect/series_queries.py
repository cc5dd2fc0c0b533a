"""Writes, for each series that a report shows, a query that a person can run to see it.

The queries that fetched them will not do: each covers many services, and often many signals.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from rootward.model import Kpi, Report, Slice, Snapshot
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.collect.fetch import FetchedSeries
from rootward.sources.prometheus.discovery.capabilities import Capabilities
from rootward.sources.prometheus.discovery.sources import Entity, PlannedQuery
from rootward.sources.prometheus.presets.schema import FAILURES


class SeriesQueries:
    def __init__(self, capabilities: Capabilities, rewrite: Callable[[str], str]) -> None:
        self._capabilities, self._rewrite = capabilities, rewrite
        # By KPI and slice key, the first source that gave it, and the labels of its results.
        self._sources: dict[tuple[Kpi, str], tuple[PlannedQuery, list[Mapping[str, str]]]] = {}

    def note(self, fetched: Iterable[FetchedSeries]) -> None:
        for planned, kpi, _, _, labels in fetched:
            first, results = self._sources.setdefault((kpi, planned.slice_key), (planned, []))
            if first is planned:
                results.append(labels)

    def add_to(self, snapshot: Snapshot, report: Report) -> Snapshot:
        evidence = [each for suspect in report.suspects for each in suspect.evidence]
        readings = [report.symptom, *(each.reading for each in report.suspects)]
        readings += [each.reading for each in evidence]
        rules = {s.watched: self._rewrite(s.query) for s in snapshot.symptoms if s.query}
        kpis = {*(each.kpi for each in readings if each), *(s.watched for s in snapshot.symptoms)}
        parts = {
            Slice(e.reading.kpi, *pair) for e in evidence if e.reading for pair in e.slice.items()
        }
        whole = {k: self._query(k, "", snapshot.step) or rules.get(k) for k in kpis if k}
        split = {part: self._query(part.kpi, part.key, snapshot.step) for part in parts}
        return replace(
            snapshot,
            series_queries={kpi: query for kpi, query in whole.items() if query},
            slice_queries={part: query for part, query in split.items() if query},
        )

    def _query(self, kpi: Kpi, key: str, step: float) -> str | None:
        if (kpi, key) not in self._sources:
            return None
        planned, results = self._sources[kpi, key]
        bound, names = planned.bound, planned.entities[Entity(kpi.service, kpi.caller)]
        ranges = self._capabilities.ranges(bound, step)
        only = ",".join(filter(None, [planned.only, *_matchers(planned, results)]))

        def of(signal: str) -> str:
            return self._rewrite(bound.query(signal, ranges, names, by=planned.by, only=only))

        query = of(planned.signal)
        if kpi.signal == planned.signal:
            return query
        # An error ratio, whose counter of failures does not exist until the first one.
        failures = f"({of(FAILURES)}) or " if FAILURES in bound.signals else ""
        return f"({failures}0 * ({query})) / ({query})"


def _matchers(planned: PlannedQuery, results: Iterable[Mapping[str, str]]) -> Iterable[str]:
    """What sets these results apart beside their name: a namespace, a mount point, a caller."""
    bound, values = planned.bound, defaultdict(set)
    for name, value in (pair for labels in results for pair in labels.items()):
        values[name].add(value)
    for name in (*bound.name_label.namespaces, *bound.name_label.qualifiers):
        if name in values:
            yield promql.matcher(name, promql.any_of(values[name]))
    if (caller := bound.caller_label) and caller.key in values:
        yield caller.matchers(values[caller.key], promql.LONGEST_QUERY)
