"""Why each component that looks bad is not the first suspect."""

from collections.abc import Collection

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.diagnosis.score import Scores
from rootward.diagnosis.wording import sentence
from rootward.model import Cleared, Role, Service


def unlisted(
    listed: Collection[Candidate], scores: Scores, context: Context
) -> tuple[tuple[Cleared, ...], tuple[Cleared, ...]]:
    """Of those that look bad and are not listed: the loudest that are cleared, and the rest."""
    named, failing = {candidate.service for candidate in listed}, _failing(context)
    ranked = {each.service: each for each in reversed(list(scores.suspects))}
    cleared: list[Cleared] = []
    rest: list[Cleared] = []
    for each in context.candidates:
        if each.service in named or context.graph.strongest(each.origin).strength < th.CONVINCING:
            continue
        named.add(each.service)
        is_cleared = each.service not in failing or _is_excused(each, context)
        group = cleared if is_cleared and len(cleared) < th.MOST_LISTED else rest
        if len(group) < th.MOST_FOLDED:
            rank = why_not_first(ranked[each.service], scores, context)
            change = context.words.change(context.graph.strongest(each.origin))
            text = _excuse(each, context) if is_cleared else None
            name, namespace = each.service
            reason = sentence(text or f"{change}, but it {rank}")
            group.append(Cleared(service=name, namespace=namespace or None, reason=reason))
    return tuple(cleared), tuple(rest)


def why_not_first(candidate: Candidate, scores: Scores, context: Context) -> str:
    """A clause from the terms that cost it most against the first suspect."""
    first = next(iter(scores.suspects))
    name, ours, theirs = context.words.name(first.service), *map(scores.terms, (candidate, first))
    costs = {each.shortfall: theirs[each] - ours[each] for each in ours if each.shortfall}
    least = max(th.TELLING_TERM, max(costs.values()) / 2)
    told = sorted((text for text in costs if costs[text] >= least), key=lambda text: -costs[text])
    reason = ", and ".join(told[:2]).format(first=name) or "no one piece of evidence parts them"
    is_close = scores.suspects[candidate] >= th.CLOSE_SECOND * scores.suspects[first]
    return f"ranks {'only just ' * is_close}below {name}: {reason}"


def _failing(context: Context) -> set[Service]:
    """Those whose errors stand out, even if they began too long after the alert to explain it."""
    graph, aftermath = context.graph, slice(context.graph.window.horizon, None)
    errors = (vertex for vertex in graph.anomalies if vertex.role is Role.ERRORS)
    return {
        vertex.service for vertex in errors if graph.strongest(vertex).strength >= th.CONVINCING
    } | {
        kpi.service
        for kpi, baseline in context.detection.baselines.items()
        if baseline.signal.role is Role.ERRORS
        and (baseline.residual[aftermath] > th.EXTREME_RESIDUAL).any()
    }


def _is_excused(candidate: Candidate, context: Context) -> bool:
    """Whether its failures are another's, or beside the point. Never if it is alerted."""
    if any(each.service == candidate.service for each in context.snapshot.symptoms):
        return False
    has_cause = context.graph.edges.pred.get(Vertex(candidate.service, Role.ERRORS))
    return bool(has_cause) or not candidate.route.symptom


def _excuse(candidate: Candidate, context: Context) -> str | None:
    graph, words, service = context.graph, context.words, candidate.origin.service
    passed_on = [
        (graph.strongest(effect).strength, edge["share"], cause, effect)
        for effect in (Vertex(service, role) for role in Role)
        for cause, edge in graph.edges.pred.get(effect, {}).items()
        if cause.service != service or cause.role is Role.TRAFFIC
    ]
    if passed_on:
        *_, cause, effect = max(passed_on)
        change, reason = words.change(graph.strongest(effect)), words.change(graph.strongest(cause))
        if cause.role is Role.AVAILABILITY:
            reason = words.condition(graph.strongest(cause)).of(words.name(cause.service))
        return f"{change}, but that is because {reason}"
    change = words.change(graph.strongest(candidate.origin))
    if candidate.alignment.ahead < 0:
        return f"{change}, but its course lags behind the symptom's"
    if not candidate.route.symptom:
        return f"{change}, but that does not show in the calls that lead to the symptom"
    return None
