"""Turns the results of the presets' change queries into changes, each counted once."""

import re
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from rootward.model import Change, Service, Values
from rootward.model.components import ChangeKind
from rootward.model.wording import listing
from rootward.sources.prometheus.collect.fetch import FetchedSeries
from rootward.sources.prometheus.discovery.sources import PlannedQuery

# A version that is missing for fewer samples may only have missed its scrapes.
_LEAST_ABSENCE = 3
_LONG_HASH = re.compile(r"\b([0-9a-f]{7})[0-9a-f]{25,}\b")

# Several metrics report one change, at slightly different times.
_SAME_WITHIN = 120.0
_SAME_ROLLOUT_WITHIN = 600.0
# A process's start time is computed from the machine's, which wavers by a second.
_CLOCK_JITTER = 1.0
_MOST_IN_ONE_STEP = 10
# Enough to show that something changes all the time.
_MOST_OF_ONE_SERIES = 20
_TIME = attrgetter("at")


class NewVersion(NamedTuple):
    """`name` lists the versions that began at this step, and `previous` those they replace.

    `last` is the step at which they were last seen, if other versions outlived them.
    """

    step: int
    name: str
    previous: str
    last: int | None


@dataclass
class _MergedChange:
    """A change, and the queries that have reported it. The first of them dated it `at`."""

    at: float
    change: Change
    queries: set[PlannedQuery]


def changes_in(fetched: Iterable[FetchedSeries], times: Values) -> tuple[Change, ...]:
    """`fetched` is in source order. Where sources differ on a detail, the first is believed."""
    siblings: dict[tuple[PlannedQuery, Service], list[FetchedSeries]] = defaultdict(list)
    for each in fetched:
        siblings[each.planned, each.kpi.service].append(each)
    events: dict[tuple[Service, ChangeKind], list[_MergedChange]] = defaultdict(list)
    for (planned, service), rows in siblings.items():
        for change in sorted(_changes(rows, times), key=lambda each: (each.at, each.detail)):
            _merge(
                events[service, "restart" if change.is_restart else change.kind], change, planned
            )
    found = (event.change for alike in events.values() for event in alike)
    return tuple(sorted(found, key=lambda each: (each.at, each.service, each.kind, each.detail)))


def after_the_start(changes: Iterable[Change], times: Values) -> tuple[Change, ...]:
    """A counter that is older than the data seems to rise when the data begins."""
    return tuple(each for each in changes if each.at > times[:2][-1])


def _changes(siblings: Sequence[FetchedSeries], times: Values) -> Iterator[Change]:
    if not (query := siblings[0].planned.bound.source.change):
        return
    service = siblings[0].kpi.service

    def change(at: float, detail: str, previous: str = "") -> Change:
        return Change(
            service, query.kind, at, detail and f"{query.noun} {detail}".strip(), previous
        )

    if query.when == "new":
        for step, new, old, last in new_versions((each.split, each.values) for each in siblings):
            # The new version of a configuration is a hash, which tells nobody anything.
            made = change(float(times[step]), *(("", "") if query.kind == "config" else (new, old)))
            yield replace(made, until=None if last is None else float(times[last]))
        return
    for each in siblings:
        if query.kind == "scaling" and query.when == "different":
            found = [change(at, f"{b:g}", f"{a:g}") for at, a, b in _moves(each.values, times)]
        else:
            found = [
                change(at, _short(each.split)) for at in _moments(query.when, each.values, times)
            ]
        yield from found if query.kind in ("restart", "oom_kill") else _latest(found)


def _latest(changes: Sequence[Change]) -> list[Change]:
    """A count such as a resource version rises by any amount for one change."""
    return list(dict.fromkeys(changes))[-_MOST_OF_ONE_SERIES:]


def _moments(when: str, values: Values, times: Values) -> list[float]:
    if when == "different":
        return [at for at, _, _ in _moves(values, times)]
    if when == "timestamp":
        moments = np.unique(values[values >= times[0]])
        moments = moments[np.diff(moments, prepend=0) > _CLOCK_JITTER]
    elif when == "count":
        moments = _rises(values, times)
    else:
        is_on = values > 0
        moments = times[1:][is_on[1:] & ~is_on[:-1]]
    return [float(each) for each in moments]


def _moves(values: Values, times: Values) -> list[tuple[float, float, float]]:
    """The time of each sample that differs from the one before, and the two values."""
    sampled = np.isfinite(values)
    values, times = values[sampled], times[sampled]
    return [
        (float(times[i + 1]), values[i], values[i + 1]) for i in np.flatnonzero(np.diff(values))
    ]


def _rises(counts: Values, times: Values) -> Values:
    """A time for each rise by one. A count that appears, or comes back lower, has just risen."""
    sampled = np.flatnonzero(np.isfinite(counts))
    rises = np.diff(counts[sampled], prepend=np.inf)
    has_appeared = (np.diff(sampled, prepend=-1) > 1) & (rises < 0) & (counts[sampled] > 0)
    rises = np.where(has_appeared, 1, np.clip(rises, 0, _MOST_IN_ONE_STEP))
    return np.repeat(times[sampled], rises.astype(int))


def _merge(events: list[_MergedChange], change: Change, query: PlannedQuery) -> None:
    """Adds a report to the nearest of the sorted `events` that it may be about, or as a new one."""
    within = _SAME_ROLLOUT_WITHIN if change.kind == "rollout" else _SAME_WITHIN
    first = bisect_left(events, change.at - within, key=_TIME)
    near = (
        each
        for each in events[first : bisect_right(events, change.at + within, key=_TIME)]
        if query not in each.queries and not _are_different_objects(each.change, change)
    )
    if not (same := min(near, key=lambda each: abs(each.at - change.at), default=None)):
        insort(events, _MergedChange(change.at, change, {query}), key=_TIME)
        return
    # A restart next to an OOM kill counts as the kill.
    best = max(same.change, change, key=lambda each: (each.kind != "restart", bool(each.detail)))
    same.change = replace(best, at=min(same.change.at, change.at))
    same.queries.add(query)


def _are_different_objects(a: Change, b: Change) -> bool:
    return a.kind == "config" and bool(a.detail and b.detail) and a.detail != b.detail


def new_versions(series: Iterable[tuple[str, Values]]) -> Iterator[NewVersion]:
    """Each series counts the replicas that run the version that it is named after."""
    counts: dict[str, Values] = {}
    for version, values in series:
        if name := _short(version):
            counts[name] = np.fmax(counts.get(name, values), values)
    if not counts:
        return
    # Where none has a sample, nothing is known, and so those steps are passed over.
    steps = np.flatnonzero(np.isfinite(list(counts.values())).any(axis=0))
    counts = {name: values[steps] for name, values in sorted(counts.items())}
    starts = {name: _starts(name, counts) for name in counts}
    for index in sorted(set().union(*starts.values())):
        names = [name for name in counts if index in starts[name]]
        replaced = dict.fromkeys(filter(None, (_replaced(name, index, counts) for name in names)))
        seen = max(np.flatnonzero(np.isfinite(counts[name]))[-1] for name in names)
        last = int(steps[seen]) if seen < len(steps) - 1 else None
        yield NewVersion(int(steps[index]), listing(names), listing(list(replaced)), last)


def _starts(name: str, counts: Mapping[str, Values]) -> set[int]:
    """Where a version is first seen beside or after others, and where it is rolled back to."""
    seen = np.flatnonzero(np.isfinite(counts[name]))
    # The first scrapes of a service's replicas may fall into two steps.
    starts = {int(first) for first in seen[:1] if first > 1}
    for last, index in pairwise(seen.tolist()):
        if index - last > _LEAST_ABSENCE:
            successor = counts.get(_replaced(name, index, counts))
            if successor is not None and np.isnan(successor[index:]).any():
                starts.add(index)
    return starts


def _replaced(name: str, index: int, counts: Mapping[str, Values]) -> str:
    """Of the same image's versions that ran just before, the one that loses most replicas."""
    losses = {
        other: values[index - 1] - np.nan_to_num(values[index:]).min()
        for other, values in counts.items()
        if other != name and _image(other) == _image(name) and np.isfinite(values[index - 1])
    }
    return max(losses, key=lambda other: losses[other], default="")


def _image(version: str) -> str:
    """Such as `cart` for `cart:v2`. A bare version has none."""
    image, *tag = re.split("[:@]", version)
    return image if tag else ""


def _short(version: str) -> str:
    """Without an image's registry, and without its digest if it has a tag. Hashes are cut."""
    name, _, digest = version.rpartition("/")[2].partition("@")
    if digest and ":" not in name:
        name += "@" + digest.rpartition(":")[2]
    return _LONG_HASH.sub(r"\1", name)
