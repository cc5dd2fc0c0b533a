"""Detects rollouts, restarts and OOM kills in the results of the presets' change queries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rootward.model import Change, Service, Values
from rootward.prometheus.collect._fetch import FetchedSeries
from rootward.prometheus.discovery import PlannedQuery

# Several metrics report one change, at slightly different times.
_SAME_WITHIN = {"rollout": 600.0, "restart": 120.0, "oom_kill": 120.0}
# A process's start time is computed from the machine's, which wavers by a second.
_CLOCK_JITTER = 1.0
_MOST_IN_ONE_STEP = 10


def changes_in(fetched: Iterable[FetchedSeries], times: Values) -> tuple[Change, ...]:
    siblings: dict[tuple[PlannedQuery, Service], list[FetchedSeries]] = defaultdict(list)
    for each in fetched:
        siblings[each.planned, each.kpi.service].append(each)
    reports = (
        (change, planned)
        for (planned, _), each in siblings.items()
        for change in _changes(each, times)
    )
    return tuple(_distinct(reports))


def _changes(siblings: Sequence[FetchedSeries], times: Values) -> Iterator[Change]:
    if not (change_query := siblings[0].planned.bound.source.change):
        return
    firsts = [int(np.isnan(each.values).argmin()) for each in siblings]
    for each, first in zip(siblings, firsts, strict=True):
        if change_query.when == "new":
            moments = times[[first] if first > min(firsts) + 1 else []]
        elif change_query.when == "timestamp":
            moments = np.unique(each.values[each.values >= times[0]])
            moments = moments[np.diff(moments, prepend=0) > _CLOCK_JITTER]
        elif change_query.when == "count":
            moments = _rises(each.values, times)
        else:
            is_on = each.values > 0
            moments = times[1:][is_on[1:] & ~is_on[:-1]]
        for moment in moments.tolist():
            # An image's registry and digest say little, and are long.
            detail = each.split.partition("@")[0].rpartition("/")[2]
            yield Change(each.kpi.service, change_query.kind, moment, detail)


def _rises(counts: Values, times: Values) -> Values:
    """A time for each rise by one. A count that appears after the start has just risen."""
    sampled = np.flatnonzero(np.isfinite(counts))
    rises = np.diff(counts[sampled], prepend=counts[sampled[:1]] - (sampled[:1] > 0))
    return np.repeat(times[sampled], np.clip(rises, 0, _MOST_IN_ONE_STEP).astype(int))


def _distinct(reports: Iterable[tuple[Change, PlannedQuery]]) -> list[Change]:
    """Merges reports of the same event. A restart next to an OOM kill counts as the kill.

    One query reports each restart once, but a rollout once for each of its images.
    """
    kept: dict[tuple[Service, bool], list[tuple[Change, set[PlannedQuery]]]] = defaultdict(list)
    for change, query in sorted(reports, key=lambda r: (r[0].at, r[0].service, r[0].detail)):
        is_rollout = change.kind == "rollout"
        alike = kept[change.service, is_rollout]
        same = None
        for index in reversed(range(len(alike))):
            if change.at - alike[index][0].at > _SAME_WITHIN[change.kind]:
                break
            if is_rollout or query not in alike[index][1]:
                same = index
                break
        if same is None:
            alike.append((change, {query}))
        else:
            first, queries = alike[same]
            best = max(first, change, key=lambda each: (each.kind != "restart", bool(each.detail)))
            alike[same] = Change(first.service, best.kind, first.at, best.detail), queries | {query}
    return sorted((each for alike in kept.values() for each, _ in alike), key=lambda each: each.at)
