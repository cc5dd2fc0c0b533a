"""Did a rollout, restart or OOM kill come just before the onset?"""

from collections import defaultdict
from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding

# A rollout takes minutes to reach every replica.
_JUST_BEFORE = 900.0
_HAPPENED = {"rollout": "was rolled out", "restart": "restarted", "oom_kill": "ran out of memory"}
_MECHANISMS = {"rollout": "bad_release", "oom_kill": "oom"}


def check(context: Context) -> Iterator[Finding]:
    snapshot, words = context.snapshot, context.words
    by_service = defaultdict(list)
    for change in snapshot.changes:
        by_service[change.service].append(change)
    for candidate in (each for each in context.candidates if not each.is_surge):
        onset = snapshot.times[context.graph.lead(candidate.origin).onset]
        latest = onset + context.detection.window.tolerance * snapshot.step
        own = by_service[candidate.service]
        if not (recent := [each for each in own if onset - _JUST_BEFORE <= each.at <= latest]):
            continue
        # A restart is what the other two kinds also look like, so it says least.
        change = max(recent, key=lambda each: (each.kind != "restart", each.at))
        ahead, detail = onset - change.at, f" ({change.detail})" if change.detail else ""
        when = f"{words.seconds(ahead)} before the onset" if ahead >= 1 else "right at the onset"
        text = f"{words.name(change.service)} {_HAPPENED[change.kind]}{detail} {when}"
        yield Finding(candidate, "change", candidate.belief, text, _MECHANISMS.get(change.kind))
