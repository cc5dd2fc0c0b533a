"""Finds rollouts, restarts and OOM kills in the series that tell of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rootward.model import Change, Service, Values
from rootward.prometheus._pull import Found
from rootward.prometheus.survey import Part

# Several metrics tell of one change, and each at its own time.
_SAME_WITHIN = {"rollout": 600.0, "restart": 120.0, "oom_kill": 120.0}


def changes_in(found: Iterable[Found], times: Values) -> tuple[Change, ...]:
    siblings: dict[tuple[Part, Service], list[Found]] = defaultdict(list)
    for each in found:
        siblings[each.part, each.kpi.service].append(each)
    changes = (change for each in siblings.values() for change in _changes(each, times))
    return tuple(_distinct(changes))


def _changes(siblings: Sequence[Found], times: Values) -> Iterator[Change]:
    if not (told := siblings[0].part.feed.source.change):
        return
    firsts = [int(np.isnan(each.values).argmin()) for each in siblings]
    for each, first in zip(siblings, firsts, strict=True):
        if told.when == "new":
            moments = times[[first] if first > min(firsts) + 1 else []]
        elif told.when == "timestamp":
            moments = np.unique(each.values[each.values >= times[0]])
        else:
            is_on = each.values > 0
            moments = times[1:][is_on[1:] & ~is_on[:-1]]
        for moment in moments.tolist():
            # An image's registry and digest say little, and are long.
            detail = each.split.partition("@")[0].rpartition("/")[2]
            yield Change(each.kpi.service, told.kind, moment, detail)


def _distinct(changes: Iterable[Change]) -> list[Change]:
    """One for each event. A restart that an OOM kill explains is that kill."""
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
