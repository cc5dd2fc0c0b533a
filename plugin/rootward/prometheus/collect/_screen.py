"""Looks coarsely at many services, and chooses those to read in full."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootward.model import ComponentKind, Gap, GapKind, Kpi, Role, Service, Snapshot
from rootward.prometheus.client import Axis, Reader
from rootward.prometheus.collect._fetch import Fetch
from rootward.prometheus.collect._movement import movement
from rootward.prometheus.collect._series import with_series
from rootward.prometheus.discovery import Catalog

# Up to this many services, reading all of them costs less than asking twice.
_MOST_UNSCREENED = 100
_MOST_READ = 2000
_POINTS = 12
# Noise makes ever more faint moves as a fleet grows, so only the largest few are read.
_CLEAR, _MOST_FAINT = 2.0, 30
# A change counts if it came this long before the trouble, as a rollout may.
_CHANGE_SECONDS = 900.0
_HARM = (Role.LATENCY, Role.ERRORS, Role.AVAILABILITY)


class Screening(NamedTuple):
    """A snapshot that lists the quiet services, and the others to `read`, the likeliest first."""

    snapshot: Snapshot
    read: Sequence[Service]


class Screen(NamedTuple):
    """Screens for trouble at the `alerted` services, which may have begun at `since`."""

    reader: Reader
    catalog: Catalog
    axis: Axis
    alerted: Collection[Service]
    since: float

    def apply(self, layout: Snapshot, services: Sequence[Service]) -> Screening:
        """`layout` is the snapshot of these services before any series is read."""
        stride = (self.axis.points - 1) // _POINTS
        if len(services) <= _MOST_UNSCREENED or stride < 2:
            return Screening(layout, services)
        axis = Axis(self.axis.end, stride * self.axis.step, _POINTS)
        fetch = Fetch(self.reader, self.catalog, axis)
        self._request(fetch, [each for each in services if not self._is_store(each)])
        coarse = with_series(replace(layout, times=axis.times), fetch, fetch.read())
        signals = defaultdict(set)
        for kpi in coarse.series:
            signals[kpi.service].add(kpi.signal)
        # What gave no sample has not been cleared.
        unseen = (each for each in services if each not in signals)
        examined = set(services)
        wanted = dict.fromkeys(
            each for each in (*self._involved(coarse, services), *unseen) if each in examined
        )
        snapshot = replace(
            layout,
            screened={s: tuple(sorted(signals[s])) for s in services if s not in wanted},
            signals=coarse.signals,
            queries=coarse.queries,
            gaps=(*coarse.gaps, *_limit_gaps(len(wanted))),
        )
        return Screening(snapshot, list(wanted)[:_MOST_READ])

    def _request(self, fetch: Fetch, services: Sequence[Service]) -> None:
        """Calls are many, so they are looked at only where the callee reports nothing itself."""
        groups = [g for g in self.catalog.plan if not g[0].is_percentile and g[0].kind != "node"]
        own = [planned for group in groups for planned in group if planned.kind == "service"]
        for group in groups:
            asked = services
            for planned in own if group[0].kind == "call" else ():
                if planned.signal == group[0].signal:
                    asked = [each for each in asked if each not in planned.services]
            fetch.request(group, asked, may_widen=True)

    def _involved(self, coarse: Snapshot, services: Iterable[Service]) -> list[Service]:
        """The trail of harm from the alert with its neighbours, then all that moved or changed."""
        moved = _moved(coarse, self.since)
        ranked = sorted(moved, key=lambda kpi: -moved[kpi])
        clear = [kpi for kpi in ranked if moved[kpi] > _CLEAR]
        harmed = {kpi.service for kpi in clear if coarse.signal(kpi.signal).role in _HARM}
        changes = (each for each in coarse.changes if each.at >= self.since - _CHANGE_SECONDS)
        return [
            *self.catalog.topology.dependencies(self.alerted, through={*self.alerted, *harmed}),
            *filter(self._is_store, services),
            *(kpi.service for kpi in ranked[: len(clear) + _MOST_FAINT]),
            *(change.service for change in changes),
        ]

    def _is_store(self, service: Service) -> bool:
        """Any service may use one, so each is a neighbour of the alert."""
        kind = self.catalog.kind(service)
        return kind.edge == "uses" and kind is not ComponentKind.EXTERNAL


def _moved(coarse: Snapshot, since: float) -> Mapping[Kpi, float]:
    """The KPIs that moved, each with how far."""
    first_recent = min(int(np.searchsorted(coarse.times, since)), len(coarse.times) - 1)
    by_signal = defaultdict(list)
    for kpi in coarse.series:
        by_signal[kpi.signal].append(kpi)
    moved: dict[Kpi, float] = {}
    for name, kpis in by_signal.items():
        signal, rows = coarse.signal(name), np.array([coarse.series[kpi] for kpi in kpis])
        limits = np.array([coarse.limits.get(kpi, signal.limit) for kpi in kpis], dtype=float)
        distances = movement(rows, first_recent, signal, limits)
        moved |= {kpis[row]: float(distances[row]) for row in np.flatnonzero(distances > 1)}
    return moved


def _limit_gaps(wanted: int) -> list[Gap]:
    text = f"Of {wanted:,} services that may be involved, the likeliest {_MOST_READ:,} were read."
    return [Gap(GapKind.TRUNCATED, text)] if wanted > _MOST_READ else []
