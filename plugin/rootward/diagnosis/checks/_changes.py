"""A rollout, restart or OOM kill just before the onset is evidence."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rootward.diagnosis._context import Context
from rootward.diagnosis.graph._candidates import Candidate, reweighed
from rootward.model import Change, Role

# A rollout takes minutes to reach every replica.
_JUST_BEFORE = 900.0
# The share of the remaining doubt that such a coincidence removes.
_WEIGHT = 0.4


def weigh_changes(candidates: list[Candidate], context: Context) -> list[Candidate]:
    changes = defaultdict(list)
    for change in context.snapshot.changes:
        changes[change.service].append(change)
    return reweighed(_with_change(c, changes[c.origin.service], context) for c in candidates)


def _with_change(candidate: Candidate, own: Sequence[Change], context: Context) -> Candidate:
    snapshot, origin = context.snapshot, candidate.origin
    if origin.role is Role.TRAFFIC:
        return candidate
    onset = snapshot.times[context.graph.lead(origin).onset]
    latest = onset + context.detection.window.tolerance * snapshot.step
    changes = [change for change in own if onset - _JUST_BEFORE <= change.at <= latest]
    if not changes:
        return candidate
    # A restart is what the other two kinds also look like, so it says least.
    change = max(changes, key=lambda change: (change.kind != "restart", change.at))
    score = candidate.score + _WEIGHT * candidate.belief * (1 - candidate.score)
    return replace(candidate, change=change, score=score)
