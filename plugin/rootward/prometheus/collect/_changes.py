"""Detects rollouts, restarts and OOM kills in the results of the presets' change queries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rootward.model import Change, Service, Values
from rootward.prometheus.collect._fetch import FetchedSeries
from rootward.prometheus.discovery import PlannedQuery

# Several metrics report one change, at slightly different times.
_SAME_WITHIN = {"rollout": 600.0, "restart": 120.0, "oom_kill": 120.0}


def changes_in(fetched: Iterable[FetchedSeries], times: Values) -> tuple[Change, ...]:
    siblings: dict[tuple[PlannedQuery, Service], list[FetchedSeries]] = defaultdict(list)
    for each in fetched:
        siblings[each.planned, each.kpi.service].append(each)
    changes = (change for each in siblings.values() for change in _changes(each, times))
    return tuple(_distinct(changes))


def _changes(siblings: Sequence[FetchedSeries], times: Values) -> Iterator[Change]:
    if not (change_query := siblings[0].planned.bound.source.change):
        return
    firsts = [int(np.isnan(each.values).argmin()) for each in siblings]
    for each, first in zip(siblings, firsts, strict=True):
        if change_query.when == "new":
            moments = times[[first] if first > min(firsts) + 1 else []]
        elif change_query.when == "timestamp":
            moments = np.unique(each.values[each.values >= times[0]])
        else:
            is_on = each.values > 0
            moments = times[1:][is_on[1:] & ~is_on[:-1]]
        for moment in moments.tolist():
            # An image's registry and digest say little, and are long.
            detail = each.split.partition("@")[0].rpartition("/")[2]
            yield Change(each.kpi.service, change_query.kind, moment, detail)


def _distinct(changes: Iterable[Change]) -> list[Change]:
    """Merges reports of the same event. A restart next to an OOM kill counts as the kill."""
    kept: dict[tuple[Service, bool], list[Change]] = defaultdict(list)
    for change in sorted(changes, key=lambda each: (each.at, each.service, each.detail)):
        alike = kept[change.service, change.kind == "rollout"]
        if not alike or change.at - alike[-1].at > _SAME_WITHIN[change.kind]:
            alike.append(change)
        else:
            first = alike[-1]
            best = max(first, change, key=lambda each: (each.kind != "restart", bool(each.detail)))
            alike[-1] = Change(first.service, best.kind, first.at, best.detail)
    return sorted((each for alike in kept.values() for each in alike), key=lambda each: each.at)
