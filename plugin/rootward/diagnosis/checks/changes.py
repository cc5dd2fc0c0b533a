"""Was the component changed or restarted just before its trouble began?"""

from collections.abc import Iterator, Sequence
from math import log1p

import networkx as nx

from rootward.diagnosis.checks.measures import FELT, HARM, relative_size
from rootward.diagnosis.checks.recent_changes import RecentChange, RecentChanges, sequel
from rootward.diagnosis.checks.side_by_side import compare_versions
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex

# Below this, the trouble was passed on to the component, and its change is only mentioned.
_INVOLVED = 0.1
_START_UP_SAMPLES = 3


def check(context: Context) -> Iterator[Finding]:
    changes = RecentChanges(context)
    for candidate in (each for each in context.candidates if not each.is_surge):
        recent = changes.before(candidate.service, context.graph.lead(candidate.origin).onset)
        made = [each for each in recent if not each.change.is_restart]
        is_starting = _is_only_starting(candidate, recent, context)
        stake = 0.0 if is_starting else _stake(candidate, context)
        yield from _of_changes(candidate, made, stake, context)
        # A restart is what a change and an OOM kill also look like, so it says least.
        kills = [each for each in recent if each.change.kind == "oom_kill"]
        for restart in kills or ([] if made else recent):
            value, text = restart.weight * stake, restart.clause(context)
            yield Finding(candidate, "restart", value, text, "oom" if kills else None)
        if is_starting:
            text = "So short a burst of CPU is usual when a process starts"
            yield Finding(candidate, "start_up", 1, text, is_only_a_lead=True)
        elif made and made[0].weight * stake >= CONVINCING:
            yield from _against_a_guess(candidate, made[0].weight, stake, changes, context)


def _of_changes(
    candidate: Candidate, made: Sequence[RecentChange], stake: float, context: Context
) -> Iterator[Finding]:
    versions = compare_versions(candidate, context)
    is_cleared = versions is not None and not versions.is_new_worse
    # What the old version suffers too is no fault of the release, but may be of a configuration.
    suspected = [each for each in made if not (is_cleared and each.mechanism == "bad_release")]
    if first := next(iter(suspected), None):
        text = first.clause(context)
        mechanism = first.mechanism if stake >= _INVOLVED else None
        clause, advice = sequel(first.change, context) or (None, None)
        if clause:
            text += f"; {clause}"
        elif first.change.kind == "rollout" and first.change.previous and (mechanism or versions):
            text += f"; a rollback would restore {first.change.previous}"
        yield Finding(candidate, "change", first.weight * stake, text, mechanism, advice=advice)
    yield from (Finding(candidate, "change", 0, r.clause(context)) for r in made if r != first)
    if versions and versions.is_new_worse:
        advice = _advice_on_release(candidate, context)
        yield Finding(
            candidate, "worse_version", stake, versions.text, "bad_release", advice=advice
        )
    elif versions and made:
        yield Finding(candidate, "worse_version", 0, versions.text)


def _advice_on_release(candidate: Candidate, context: Context) -> str | None:
    """For a canary that was withdrawn. It may have begun long before the trouble."""
    onset = context.snapshot.times[context.graph.lead(candidate.origin).onset]
    own = (each for each in context.snapshot.changes if each.service == candidate.service)
    rollouts = (each for each in own if each.kind == "rollout" and each.at <= onset)
    release = max(rollouts, key=lambda each: each.at, default=None)
    return found.advice if release and (found := sequel(release, context)) else None


def _against_a_guess(
    candidate: Candidate, weight: float, stake: float, changes: RecentChanges, context: Context
) -> Iterator[Finding]:
    """Without known calls, the alerted service is guessed to call whatever else is failing.

    If it has the weightier change, the call may as well go the other way, and neither is sure.
    """
    graph, causes = context.graph, _guessed_causes(candidate, context)
    theirs = (r.weight for v in causes for r in changes.before(v.service, graph.lead(v).onset))
    if not causes or max(theirs, default=0) > weight:
        return
    harm = log1p(graph.lead(candidate.key).size) * weight * stake
    yield Finding(candidate, "change_harm", harm, is_only_a_lead=True)
    rivals = {cause.service for cause in causes}
    for rival in (each for each in context.candidates if each.service in rivals):
        yield Finding(rival, "change_harm", 0, is_only_a_lead=True)


def _is_only_starting(
    candidate: Candidate, recent: Sequence[RecentChange], context: Context
) -> bool:
    """Whether all that is clearly wrong with it is a burst of CPU as a process started."""
    graph, burst = context.graph, context.graph.lead(candidate.origin)
    samples = burst.span.stop - burst.onset
    is_brief = samples == 1 or (
        samples <= _START_UP_SAMPLES and burst.span.stop < graph.window.stop
    )
    return (
        burst.mechanism == "cpu"
        and is_brief
        and any(abs(each.ahead) <= _START_UP_SAMPLES * context.snapshot.step for each in recent)
        and not any(
            v.role in FELT and graph.lead(v).strength >= CONVINCING for v in candidate.origins
        )
    )


def _stake(candidate: Candidate, context: Context) -> float:
    """The belief that the alert's trouble began in the component. A change only adds to that."""
    graph, key = context.graph, candidate.key
    if not (candidate.route.symptom or any(each.role in FELT for each in candidate.vertices)):
        return 0.0
    belief = candidate.belief
    if key.role in HARM and not graph.topology.knows_calls_of(candidate.service):
        if not _other_causes(candidate, context) or _guessed_causes(candidate, context):
            belief = graph.lead(key).strength
        # Without known calls, the size is all that tells a cause from its victim.
        belief *= relative_size(key, context)
    return belief * candidate.reach


def _other_causes(candidate: Candidate, context: Context) -> list[Vertex]:
    causes = context.graph.edges.predecessors(candidate.key)
    return [each for each in causes if each.service != candidate.service]


def _guessed_causes(candidate: Candidate, context: Context) -> list[Vertex]:
    """Its causes elsewhere, if nothing speaks for any of them but that it suffers too."""
    graph, causes = context.graph, _other_causes(candidate, context)
    is_known = any(
        cause.role not in HARM
        or nx.has_path(graph.topology.calls, candidate.service, cause.service)
        or any(each.role not in HARM for each in graph.edges.predecessors(cause))
        for cause in causes
    )
    return [] if is_known or graph.topology.knows_calls_of(candidate.service) else causes
