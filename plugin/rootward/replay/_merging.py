"""Merges the results of replayed groups that the service would have kept in one message."""

from collections.abc import Sequence
from dataclasses import replace

from rootward.replay._groups import AlertGroup
from rootward.replay._replayer import ReplayResult
from rootward.service.incidents import OutagePart, find_outages


def merge_results(results: Sequence[ReplayResult]) -> list[ReplayResult]:
    """One result for each outage, oldest first."""
    parts = (
        OutagePart(str(n), n, r.group.root, r.report, r.group.start, r.group.end, is_new=True)
        for n, r in enumerate(results)
    )
    merged = []
    for outage in find_outages(parts):
        best, members = results[outage.best.number], [results[p.number] for p in outage.parts]
        group = AlertGroup.of(alert for each in members for alert in each.group.alerts)
        truth = next((each.truth for each in (best, *members) if each.truth), None)
        merged.append(replace(best, group=group, truth=truth))
    return sorted(merged, key=lambda result: result.group.start)
