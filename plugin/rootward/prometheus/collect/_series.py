"""Reads the signals and changes of some services in full, and adds them to a snapshot."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rootward.model import Gap, GapKind, Service, Snapshot
from rootward.prometheus.collect._changes import changes_in
from rootward.prometheus.collect._fetch import (
    Fetch,
    FetchedSeries,
    limits_of,
    meanings_of,
    merged,
    units_of,
)
from rootward.prometheus.discovery import Catalog

# Buckets are most of what a server stores, so only the first services get percentiles.
_MOST_WITH_PERCENTILES = 100


def request_services(fetch: Fetch, catalog: Catalog, services: Sequence[Service]) -> None:
    # Cheap queries first. They are also the ones that a diagnosis needs most.
    for group in sorted(catalog.plan, key=lambda p: (p[0].is_percentile, p[0].kind != "service")):
        if group[0].kind != "node":
            most = _MOST_WITH_PERCENTILES if group[0].is_percentile else None
            fetch.request(group, services[:most], may_widen=True)


def percentile_gaps(catalog: Catalog, services: Sequence[Service]) -> list[Gap]:
    if len(services) <= _MOST_WITH_PERCENTILES or not any(p[0].is_percentile for p in catalog.plan):
        return []
    text = f"Percentiles were read for the nearest {_MOST_WITH_PERCENTILES} services."
    return [Gap(GapKind.TRUNCATED, text)]


def along_edges(fetched: Iterable[FetchedSeries], snapshot: Snapshot) -> list[FetchedSeries]:
    """Drops the series of the calls that the snapshot does not have."""
    calls = {*snapshot.graph.calls, *(edge[:2] for edge in snapshot.edges)}
    return [e for e in fetched if not e.kpi.caller or (e.kpi.caller, e.kpi.service) in calls]


def with_series(snapshot: Snapshot, fetch: Fetch, fetched: Sequence[FetchedSeries]) -> Snapshot:
    """Adds these series and changes, with the queries and gaps of the `fetch` that read them."""
    measured = [each for each in fetched if not each.planned.bound.source.change]
    changes = changes_in((e for e in fetched if e.planned.bound.source.change), snapshot.times)
    return replace(
        snapshot,
        series={**snapshot.series, **merged(measured)},
        units={**units_of(measured), **snapshot.units},
        signals={**meanings_of(measured), **snapshot.signals},
        limits={**limits_of(measured), **snapshot.limits},
        changes=tuple(sorted((*snapshot.changes, *changes), key=lambda each: each.at)),
        gaps=tuple(dict.fromkeys([*snapshot.gaps, *fetch.gaps])),
        queries=(*snapshot.queries, *fetch.queries),
    )
