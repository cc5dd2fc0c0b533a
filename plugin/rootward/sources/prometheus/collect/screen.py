"""Chooses which of many services to read in full: by their calls, or by a coarse look."""

import weakref
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from math import log
from typing import NamedTuple

import numpy as np

from rootward.model import Gap, GapKind, Kpi, Role, Service, Signal, Snapshot, Values
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.collect.components import Layout, with_series
from rootward.sources.prometheus.collect.fetch import Fetch
from rootward.sources.prometheus.collect.neighbourhood import with_gaps
from rootward.sources.prometheus.collect.query_range import INGESTION_DELAY
from rootward.sources.prometheus.discovery.catalog import Catalog

_FEWEST_BEFORE = 3
_SIGMAS = 3.0
# A smaller change is too faint to be blamed, even if the samples diluted it by half.
_LEAST_CHANGE = log(1.2)
# One replica of many may be down.
_LEAST_OUTAGE = log(1.01)
_NEXT_TO_NOTHING = {Role.ERRORS: 0.001, Role.TRAFFIC: 0.05}
_NEARLY_FULL = 0.9

# Up to this many services, reading all of them costs less than asking twice.
_MOST_UNSCREENED = 100
_MOST_READ = 2000
_POINTS = 12
_SHARE_OF_DEADLINE = 0.6
_CLEAR = 2.0
# The least distance of a faint move, and how many are read: noise makes more as a fleet grows.
_FAINT = (1.0, 30)
# Where no calls lead to the cause, nothing later makes up for what the screen missed.
_FAINT_WITHOUT_CALLS = (0.5, 100)
# A change counts if it came this long before the trouble, as a rollout may.
_CHANGE_SECONDS = 900.0
_HARM = (Role.LATENCY, Role.ERRORS, Role.AVAILABILITY)
_SERVICE_BYTES = 300


def beyond_the_first_calls(
    alerted: Collection[Service], services: Sequence[Service], catalog: Catalog
) -> Collection[Service]:
    """Those of many `services` that can wait until trouble is seen to lead to them.

    Their callers are known, so their trouble reaches the alert through those.
    """
    if len(services) <= _MOST_UNSCREENED:
        return ()
    first = {*catalog.topology.dependencies(alerted, through=set(alerted)), *catalog.components}
    return dict.fromkeys(s for s in services if s in catalog.called_in_a_mesh and s not in first)


class _Look(NamedTuple):
    """The coarse snapshot without its series, the signals it had, and how far some KPIs moved."""

    snapshot: Snapshot
    signals: Mapping[Service, tuple[str, ...]]
    moved: Mapping[Kpi, float]


class _IncompleteLookError(Exception):
    """Keeps a look with gaps out of the cache."""

    def __init__(self, look: _Look) -> None:
        super().__init__("Some queries failed.")
        self.look = look


class Screen(NamedTuple):
    """Screens for trouble at the `alerted` services, which may have begun at `since`."""

    reader: Reader
    layout: Layout
    axis: Axis
    alerted: Collection[Service]
    since: float

    @property
    def catalog(self) -> Catalog:
        return self.layout.catalog

    def apply(self, services: Sequence[Service]) -> tuple[Snapshot, Sequence[Service]]:
        """A snapshot that lists the quiet services, and the others, the likeliest first."""
        certain = self.catalog.topology.dependencies(self.alerted, through=set(self.alerted))
        is_few = len(services) <= _MOST_UNSCREENED or len({*services} - {*certain}) < _FAINT[1]
        if (is_few and len(services) <= _MOST_READ) or self.axis.points <= 2 * _POINTS:
            return Snapshot(self.axis.times), services
        try:
            look = self._shared_look(services)
        except _IncompleteLookError as error:
            look = error.look
        # What gave no sample has not been cleared.
        unseen = (each for each in services if each not in look.signals)
        wanted = dict.fromkeys([*self._involved(look, services), *unseen])
        screened = {each: look.signals[each] for each in services if each not in wanted}
        snapshot = Snapshot(
            self.axis.times,
            screened=screened,
            signals=look.snapshot.signals,
            queries=look.snapshot.queries,
            gaps=look.snapshot.gaps if screened else (),
        )
        if (count := len(wanted)) > _MOST_READ:
            text = f"Of {count:,} services that may be involved, the likeliest {_MOST_READ:,}"
            snapshot = with_gaps(snapshot, Gap(GapKind.TRUNCATED, f"{text} were read."))
        return snapshot, list(wanted)[:_MOST_READ]

    def _involved(self, look: _Look, services: Sequence[Service]) -> list[Service]:
        """The path of harm from the alert with its neighbours, then all that moved or changed."""
        examined, coarse = self.layout.examined, look.snapshot
        has_calls = self.layout.has_calls and self.catalog.topology.calls
        least, most_faint = _FAINT if has_calls else _FAINT_WITHOUT_CALLS
        moved = [k for k, far in look.moved.items() if far > least and k.service in examined]
        alerted = self.alerted or services[:1]
        clear = [kpi for kpi in moved if look.moved[kpi] > _CLEAR]
        harmed = {kpi.service for kpi in clear if coarse.signal(kpi.signal).role in _HARM}
        involved = (
            *self.catalog.topology.dependencies(alerted, through={*alerted, *harmed}),
            *self.catalog.stores,
            *(kpi.service for kpi in moved[: len(clear) + most_faint]),
            *(each.service for each in coarse.changes if each.at >= self.since - _CHANGE_SECONDS),
        )
        return [each for each in involved if each in examined]

    def _shared_look(self, services: Sequence[Service]) -> _Look:
        """The alerts of a storm that depend on most of the fleet share one look at all of it."""
        step = self.axis.step * ((self.axis.points - 1) // _POINTS)
        axis, fleet = Axis(self.axis.end, step, _POINTS), self.catalog.topology.services
        first_recent = min(int(np.searchsorted(axis.times, self.since)), _POINTS - 1)
        asked = frozenset(fleet if 2 * len(services) > len(fleet) else services)
        return self.reader.cached(
            ("screen", weakref.ref(self.catalog), axis, first_recent, asked),
            lambda: self._look(sorted(asked), axis, first_recent),
            lambda look: _SERVICE_BYTES * len(look.signals),
        )

    def _look(self, services: Sequence[Service], axis: Axis, first_recent: int) -> _Look:
        fetch = Fetch(self.reader.hurried(_SHARE_OF_DEADLINE), self.catalog, axis, INGESTION_DELAY)
        self._request(fetch, [each for each in services if each not in self.catalog.stores])
        coarse = with_series(Snapshot(axis.times), fetch, fetch.read())
        signals = defaultdict(set)
        for kpi in coarse.series:
            signals[kpi.service].add(kpi.signal)
        look = _Look(
            replace(coarse, series={}, limits={}),
            {service: tuple(sorted(names)) for service, names in signals.items()},
            _moved(coarse, first_recent),
        )
        if coarse.gaps:
            raise _IncompleteLookError(look)
        return look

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


def _moved(coarse: Snapshot, first_recent: int) -> dict[Kpi, float]:
    """The KPIs that may have moved, each with how far, the furthest first."""
    by_signal = defaultdict(list)
    for kpi in coarse.series:
        by_signal[kpi.signal].append(kpi)
    moved: dict[Kpi, float] = {}
    for name, kpis in by_signal.items():
        signal, rows = coarse.signal(name), np.array([coarse.series[kpi] for kpi in kpis])
        limits = np.array([coarse.limits.get(kpi, signal.limit) for kpi in kpis], dtype=float)
        distances = movement(rows, first_recent, signal, limits)
        found = np.flatnonzero(distances > _FAINT_WITHOUT_CALLS[0])
        moved |= {kpis[row]: float(distances[row]) for row in found}
    return dict(sorted(moved.items(), key=lambda item: -item[1]))


def movement(rows: Values, first_recent: int, signal: Signal, limits: Values) -> Values:
    """How far each row left its earlier samples from `first_recent` on. Above 1, it moved.

    It is infinite for a row that vanished, appeared or neared its limit, which is NaN if unknown.
    """
    if signal.bad == "never":
        return np.zeros(len(rows))
    rows = np.where(rows >= 0, rows, np.nan)
    before, recent = rows[:, :first_recent], rows[:, first_recent:]
    if first_recent < _FEWEST_BEFORE:
        return np.full(len(rows), np.inf)
    highest = np.fmax.reduce(recent, axis=1)
    least_offset = max(signal.noise, _NEXT_TO_NOTHING.get(signal.role, 1e-9))
    logs = np.log(rows + np.fmax(0.02 * _medians(before), least_offset)[:, np.newaxis])
    # From one sample to the next, so that neither a slow leak nor an early onset counts as noise.
    steps = np.abs(np.diff(logs[:, :first_recent]))
    sigma = np.nansum(steps, axis=1) / np.maximum(np.count_nonzero(~np.isnan(steps), axis=1), 1)
    change = logs[:, first_recent:] - _medians(logs[:, :first_recent])[:, np.newaxis]
    if signal.bad == "low":
        change = -change
    elif signal.bad == "either" or signal.role is Role.TRAFFIC:
        change = np.abs(change)
    least = _LEAST_OUTAGE if signal.role is Role.AVAILABILITY else _LEAST_CHANGE
    moved = np.fmax.reduce(change, axis=1) / np.fmax(_SIGMAS * sigma, least)

    is_missing = np.isnan(before)
    has_vanished = ~is_missing[:, -_FEWEST_BEFORE:].any(axis=1) & np.isnan(recent).any(axis=1)
    has_appeared = (np.count_nonzero(~is_missing, axis=1) < _FEWEST_BEFORE) & (highest > 0)
    # The latency and errors of an idle service come and go with its requests.
    is_odd = (has_vanished & (signal.role not in (Role.LATENCY, Role.ERRORS))) | (
        has_appeared & (signal.role is not Role.LATENCY)
    )
    return np.where(is_odd | (highest >= _NEARLY_FULL * limits), np.inf, np.nan_to_num(moved))


def _medians(rows: Values) -> Values:
    """The median of each row's samples; NaN, without a warning, where there is none."""
    middle = np.count_nonzero(~np.isnan(rows), axis=1) // 2
    return np.take_along_axis(np.sort(rows, axis=1), middle[:, np.newaxis], axis=1)[:, 0]
