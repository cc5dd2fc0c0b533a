"""Merges the results of replayed groups that the service would have kept in one message."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rootward.replay._groups import AlertGroup
from rootward.replay._replayer import ReplayResult
from rootward.service.incidents import OutagePart, find_outages


def merge_results(results: Sequence[ReplayResult]) -> list[ReplayResult]:
    """One result for each outage, oldest first. Only groups with one root are compared."""
    by_root = defaultdict(list)
    for number, result in enumerate(results):
        group = result.group
        part = OutagePart(
            str(number), number, group.root, result.report, group.start, group.end, is_new=True
        )
        by_root[group.root].append(part)
    merged = []
    for outage in (each for parts in by_root.values() for each in find_outages(parts)):
        best, members = results[outage.best.number], [results[p.number] for p in outage.parts]
        group = AlertGroup.of(alert for each in members for alert in each.group.alerts)
        truth = next((each.truth for each in (best, *members) if each.truth), None)
        merged.append(replace(best, group=group, truth=truth))
    return sorted(merged, key=lambda result: result.group.start)
