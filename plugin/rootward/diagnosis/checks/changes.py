"""Was the component, or a neighbour whose metrics are quiet, changed just before the trouble?"""

from collections.abc import Iterator, Sequence
from math import sqrt

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.changes import RecentChange, RecentChanges, sequel
from rootward.diagnosis.checks.mechanisms import CONFIRMED, HARMLESS
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import FELT
from rootward.diagnosis.versions import compare_versions
from rootward.model import Role, Service
from rootward.model.signals import HARM

METHOD = "changes"
CHANGE = Feature("change", 2.0, shortfall="{first} had a more telling change just before")
# The logarithm of the belief that a neighbour's change is what harms a service.
NEIGHBOUR = Feature("changed_neighbour", 2.0, shortfall="only a change speaks against it")


def check(context: Context) -> Iterator[Finding]:
    changes = RecentChanges(context)
    for candidate in (each for each in context.candidates if not each.is_surge):
        recent = changes.before(candidate.service, context.graph.strongest(candidate.origin).onset)
        made = [each for each in recent if not each.change.is_restart]
        is_starting = _is_only_starting(candidate, recent, context)
        involvement = 0.0 if is_starting else _involvement(candidate, context)
        yield from _of_changes(candidate, made, involvement, context)
        # A restart is what a change and an OOM kill also look like, so it says least.
        kills = [each for each in recent if each.change.kind == "oom_kill"]
        for restart in kills or ([] if made else recent):
            value, text = restart.weight * involvement * th.CIRCUMSTANTIAL, restart.clause(context)
            yield Finding(candidate, CHANGE, value, text, "oom" if kills else None)
        if is_starting:
            text = "So short a burst of CPU is usual when a process starts"
            yield Finding(candidate, HARMLESS, 1, text)
            yield Finding(candidate, INDIRECT)
        if candidate.is_trail_end and candidate.route.symptom and context.snapshot.changes:
            own = max((each.weight for each in recent), default=0)
            yield Finding(candidate, INDIRECT, _may_be_the_caller(candidate, own, changes, context))
            yield from _of_neighbours(candidate, 1 - own, changes, context)


def _of_changes(
    candidate: Candidate, made: Sequence[RecentChange], involvement: float, context: Context
) -> Iterator[Finding]:
    versions = compare_versions(candidate, context)
    is_cleared = versions is not None and not versions.is_new_worse
    # What the old version suffers too is no fault of the release, but may be of a configuration.
    suspected = [each for each in made if not (is_cleared and each.mechanism == "bad_release")]
    if first := next(iter(suspected), None):
        text = first.clause(context)
        mechanism = first.mechanism if involvement >= th.INVOLVED else None
        clause, advice = sequel(first.change, context) or (None, None)
        if clause:
            text += f"; {clause}"
        elif first.change.kind == "rollout" and first.change.previous and (mechanism or versions):
            text += f"; a rollback would restore {first.change.previous}"
        yield Finding(candidate, CHANGE, first.weight * involvement, text, mechanism, advice=advice)
    yield from (Finding(candidate, sentence=r.clause(context)) for r in made if r != first)
    if versions and versions.is_new_worse:
        advice = _advice_on_release(candidate, context)
        yield Finding(
            candidate,
            CONFIRMED,
            involvement,
            versions.text,
            "bad_release",
            advice=advice,
            series=versions.series,
        )
    elif versions and made:
        yield Finding(candidate, sentence=versions.text, series=versions.series)


def _advice_on_release(candidate: Candidate, context: Context) -> str | None:
    """For a canary that was withdrawn. It may have begun long before the trouble."""
    onset = context.snapshot.times[context.graph.strongest(candidate.origin).onset]
    own = (each for each in context.snapshot.changes if each.service == candidate.service)
    rollouts = (each for each in own if each.kind == "rollout" and each.at <= onset)
    release = max(rollouts, key=lambda each: each.at, default=None)
    return found.advice if release and (found := sequel(release, context)) else None


def _is_only_starting(
    candidate: Candidate, recent: Sequence[RecentChange], context: Context
) -> bool:
    """Whether all that is clearly wrong with it is a burst of CPU as a process started."""
    graph, burst = context.graph, context.graph.strongest(candidate.origin)
    samples = burst.span.stop - burst.onset
    is_brief = samples == 1 or (
        samples <= th.START_UP_SAMPLES and burst.span.stop < graph.window.stop
    )
    return (
        burst.mechanism == "cpu"
        and is_brief
        and any(abs(each.ahead) <= th.START_UP_SAMPLES * context.snapshot.step for each in recent)
        and not any(
            v.role in FELT and graph.strongest(v).strength >= th.CONVINCING
            for v in candidate.origins
        )
    )


def _involvement(candidate: Candidate, context: Context) -> float:
    """The belief that the alert's trouble began in the component. A change only adds to that."""
    if not (candidate.route.symptom or any(each.role in FELT for each in candidate.vertices)):
        return 0.0
    graph, belief = context.graph, candidate.belief
    if candidate.key.role in HARM and graph.may_be_guessed(candidate.key):
        # Without known calls, the size is all that tells a cause from its victim.
        causes = graph.edges.predecessors(candidate.key)
        if all(each.role in HARM and graph.is_guess(each, candidate.key) for each in causes):
            belief = graph.strongest(candidate.key).strength  # A guess explains no change away.
        belief *= graph.relative_size(candidate.key)
    return belief * candidate.reach


def _may_be_the_caller(
    end: Candidate, weight: float, changes: RecentChanges, context: Context
) -> bool:
    """Whether it is only guessed to be called by a service that has the more telling change."""
    graph = context.graph
    guessed = (each for each in end.route.vertices[1:2] if graph.is_guess(end.origin, each))
    theirs = (r for v in guessed for r in changes.before(v.service, graph.strongest(v).onset))
    return any(each.mechanism and each.weight >= max(weight, th.CONVINCING) for each in theirs)


def _of_neighbours(
    end: Candidate, doubt: float, changes: RecentChanges, context: Context
) -> Iterator[Finding]:
    """A release that answers wrongly, and fast, shows only in its callers."""
    graph, words, anomaly = context.graph, context.words, context.graph.strongest(end.origin)
    loud = {each.service for each in context.candidates if each.route.symptom} & graph.troubled
    found = {}
    for service, nearness in _neighbours(end.service, context).items():
        made = (each for each in changes.before(service, anomaly.onset) if each.mechanism)
        if service not in loud and (recent := next(made, None)):
            is_fast = anomaly.role is Role.LATENCY and graph.sizes.is_measured(
                service, Role.LATENCY
            )
            belief = doubt * nearness * recent.weight * (th.FAST_NEIGHBOUR if is_fast else 1)
            if belief * end.belief * end.reach >= th.INVOLVED:
                found[recent] = belief
    for recent, belief in found.items():
        suspect = end.behind(recent.change.service, "change")
        clause, advice = sequel(recent.change, context) or (None, None)
        text = "; ".join(filter(None, [recent.clause(context), clause]))
        yield Finding(suspect, CHANGE, belief, text, recent.mechanism, advice=advice)
        yield Finding(suspect, sentence=words.change(anomaly), series=anomaly.kpi)
        # Several changes share the suspicion that one would have had alone.
        shared = log_of(belief * sqrt(belief / sum(found.values())))
        text = f"Nothing in the metrics of {words.name(suspect.service)} itself accounts for that"
        yield Finding(suspect, NEIGHBOUR, shared, text)
        yield Finding(suspect, INDIRECT)


def _neighbours(service: Service, context: Context) -> dict[Service, float]:
    """What it depends on or may, what those call, and the proxy or service that calls it."""
    topology = context.graph.topology
    changed = {each.service for each in context.snapshot.changes} & topology.calls.nodes
    possible = [each for each in sorted(changed) if topology.may_guess(service, each)]
    known = topology.calls[service]
    further = [callee for each in known for callee in topology.calls[each]]
    others = [*known, *possible, *further, *topology.calls.pred[service]]
    return {
        each: 1.0 if each in known else th.DISTANT_NEIGHBOUR for each in others if each != service
    }
