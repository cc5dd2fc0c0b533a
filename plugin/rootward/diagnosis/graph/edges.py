"""The summary causal graph's edges, derived from the topology and the table of spread.

An edge exists only where the cause is big enough for the effect, and carries as `share` how much
of the effect it can account for.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import Enum, auto
from functools import cache
from math import expm1
from typing import NamedTuple

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.alignment import SymptomMatches
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.model import ComponentKind, Role, Service
from rootward.model.signals import HARM


class From(Enum):
    """Where the cause is, seen from the component that shows the effect."""

    ITSELF = auto()
    DEPENDENCY = auto()  # Along a `calls` or `uses` edge.
    STORE = auto()  # Along a `uses` edge.
    CALLER = auto()  # Against a `calls` or `uses` edge.
    USER = auto()  # Against a `uses` edge, or one that is only possible.
    HOST = auto()  # Along a `runs_on` edge.
    PEER = auto()  # In another data store, through whatever uses both.
    TENANT = auto()  # Against a `runs_on` edge.
    CONSUMER = auto()  # In a known consumer of the queue, or along one of its calls.


class Size(Enum):
    """How much of the effect a cause can account for."""

    WHOLE = auto()
    MEASURED = auto()  # What the two series say, as both have one unit.
    REST = auto()  # What the measured causes leave.
    SHARED = auto()  # What the measured causes leave, counting only those along known edges.
    TIMEOUT = auto()  # The rest, if the cause is slow enough for requests to time out.
    RETRY = auto()  # The time that a few more calls for each failure would take.
    ROUGH = auto()  # A fixed share, as the meaning of the effect is unknown.
    SILENCE = auto()  # The whole, if the effect is only a lack of requests.
    CRASH = auto()  # The whole, if the cause went down first: many apps exit without their store.
    LOAD = auto()  # As much as the effect would grow under that much more traffic.
    CONSUMER = auto()  # The whole, if the queue lost consumers.
    DISK = auto()  # The whole, if the cause is a full disk.
    CHECK = auto()  # The whole, if the effect is only a failed readiness check.
    DRAIN = auto()  # The whole, if the cause came first and the queue gets no more than usual.
    USE = auto()  # The whole, if the cause uses up the same resource.
    POOL = auto()  # The whole, if the effect is a pool that waits for the cause's answers.


class Spread(NamedTuple):
    place: From
    causes: tuple[Role, ...]
    effects: tuple[Role, ...]
    size: Size


_LATENCY, _ERRORS, _TRAFFIC = (Role.LATENCY,), (Role.ERRORS,), (Role.TRAFFIC,)
_DOWN, _SATURATION, _OTHER = (Role.AVAILABILITY,), (Role.SATURATION,), (Role.OTHER,)
_BACKLOG = (Role.BACKLOG,)

SPREAD = (
    Spread(From.ITSELF, _DOWN, HARM, Size.WHOLE),
    Spread(From.ITSELF, _SATURATION + _BACKLOG + _TRAFFIC, HARM, Size.REST),
    Spread(From.ITSELF, _TRAFFIC, _SATURATION + _BACKLOG, Size.LOAD),
    Spread(From.ITSELF, _SATURATION, _BACKLOG, Size.WHOLE),
    Spread(From.ITSELF, _LATENCY, _ERRORS, Size.TIMEOUT),
    Spread(From.ITSELF, HARM + _SATURATION + _BACKLOG + _TRAFFIC + _DOWN, _OTHER, Size.WHOLE),
    Spread(From.ITSELF, _SATURATION, _DOWN, Size.CHECK),
    Spread(From.DEPENDENCY, HARM + _DOWN, _DOWN, Size.CHECK),
    Spread(From.DEPENDENCY, _LATENCY, _LATENCY, Size.MEASURED),
    Spread(From.DEPENDENCY, _ERRORS, _ERRORS, Size.MEASURED),
    Spread(From.DEPENDENCY, _DOWN, HARM, Size.SHARED),
    Spread(From.DEPENDENCY, _LATENCY, _ERRORS, Size.TIMEOUT),
    Spread(From.DEPENDENCY, _ERRORS, _LATENCY, Size.RETRY),
    Spread(From.DEPENDENCY, HARM + _DOWN, _OTHER, Size.ROUGH),
    Spread(From.STORE, _DOWN, _DOWN, Size.CRASH),
    Spread(From.STORE, _SATURATION, HARM, Size.SHARED),
    Spread(From.STORE, _SATURATION + _BACKLOG, _OTHER, Size.ROUGH),
    Spread(From.STORE, _SATURATION + _LATENCY + _DOWN, _SATURATION, Size.POOL),
    Spread(From.PEER, _SATURATION + HARM + _DOWN, _OTHER, Size.ROUGH),
    Spread(From.USER, _DOWN, _OTHER, Size.ROUGH),
    Spread(From.CALLER, _TRAFFIC, _TRAFFIC, Size.WHOLE),
    Spread(From.CALLER, _DOWN, _DOWN, Size.SILENCE),
    Spread(From.CALLER, _DOWN + _ERRORS, _OTHER, Size.SILENCE),
    Spread(From.USER, _TRAFFIC, _SATURATION, Size.LOAD),
    Spread(From.USER, _DOWN, _BACKLOG, Size.CONSUMER),
    Spread(From.CONSUMER, HARM + _DOWN, _BACKLOG, Size.DRAIN),
    Spread(From.HOST, _DOWN + _SATURATION, HARM, Size.SHARED),
    Spread(From.HOST, _DOWN, _DOWN, Size.WHOLE),
    Spread(From.HOST, _SATURATION, _DOWN, Size.DISK),
    Spread(From.TENANT, _TRAFFIC, _SATURATION, Size.LOAD),
    Spread(From.TENANT, _SATURATION, _SATURATION, Size.USE),
)


@cache
def spread_to(effect: Role, size: Size) -> tuple[Spread, ...]:
    return tuple(each for each in SPREAD if effect in each.effects and each.size is size)


def _guessed_callees(effect: Vertex, graph: CausalGraph) -> list[Service]:
    """For the alerted service, all but its likely callers. For others, only the likely callees.

    A callee is usually faster than its caller, and its trouble is diluted on the way up.
    """
    topology = graph.topology
    if effect in graph.symptoms or topology.kind(effect.service) is ComponentKind.PROXY:
        anomalous = dict.fromkeys(vertex.service for vertex in graph.anomalies)
        found = (each for each in anomalous if topology.may_guess(effect.service, each))
        return [each for each in found if not _is_likely_caller(each, effect, graph)]
    found = (each for each in graph.most_harmed if topology.may_guess(effect.service, each))
    return [e for e in found if effect.role in HARM and _is_likely_callee(e, effect, graph)]


def _is_likely_caller(service: Service, effect: Vertex, graph: CausalGraph) -> bool:
    is_slower = graph.sizes.speed_ratio(effect.service, service) < th.CALLEE_LATENCY
    return is_slower and _excess(service, effect, graph) < th.DISTINCT_RESIDUALS


def _is_likely_callee(service: Service, effect: Vertex, graph: CausalGraph) -> bool:
    is_faster = graph.sizes.speed_ratio(service, effect.service) < th.CALLEE_LATENCY
    return is_faster and _excess(service, effect, graph) > -th.EQUAL_RESIDUALS


def _excess(service: Service, effect: Vertex, graph: CausalGraph) -> float:
    """By how much its residual exceeds the effect's. Infinite if it has none of that role."""
    if (vertex := Vertex(service, effect.role)) not in graph.anomalies:
        return float("inf")
    own, theirs = _mean_residuals(vertex, graph), _mean_residuals(effect, graph)
    if both := own.keys() & theirs.keys():
        return max(own[signal] - theirs[signal] for signal in both)
    return _residual(vertex, graph) - _residual(effect, graph)


def _mean_residuals(vertex: Vertex, graph: CausalGraph) -> dict[str, float]:
    """By signal. Means add up along a call, as percentiles do not."""
    means = (each for each in graph.anomalies[vertex] if not each.signal.is_percentile)
    return {each.kpi.signal: each.residual for each in means if not each.kpi.caller}


def _residual(vertex: Vertex, graph: CausalGraph) -> float:
    """The largest among the clear ones, since a percentile stops at its last bucket."""
    least = graph.strongest(vertex).strength * th.PEER_STRENGTH
    return max(each.residual for each in graph.anomalies[vertex] if each.strength >= least)


class _Link(NamedTuple):
    cause: Vertex
    share: float
    via: tuple[Service, ...] = ()  # Services in between that show nothing themselves.


def connect(graph: CausalGraph, alignments: SymptomMatches) -> CausalGraph:
    edges, mistimed = graph.edges.copy(), (_is_too_late, _is_over, _is_old)
    for vertex in graph.anomalies:
        for link in _causes(graph, vertex, alignments):
            if not any(test(graph, link.cause, vertex) for test in mistimed):
                edges.add_edge(link.cause, vertex, share=link.share, via=link.via)
    return replace(graph, edges=edges)


def _causes(graph: CausalGraph, effect: Vertex, alignments: SymptomMatches) -> list[_Link]:
    whole = _links(graph, effect, Size.WHOLE)
    if effect.role in (Role.LATENCY, Role.ERRORS):
        return whole or _causes_of_harm(graph, effect, alignments)
    is_silence = graph.strongest(effect).signal.role is Role.TRAFFIC
    return [
        *whole,
        *(
            link._replace(
                share=th.UNSIZED_SHARE
                if graph.topology.is_placed(link.cause.service)
                else th.CONCEIVABLE_SHARE
            )
            for link in _links(graph, effect, Size.ROUGH)
        ),
        *(
            link
            for link in _links(graph, effect, Size.CRASH)
            if _came_first(graph, link.cause, effect)
        ),
        *_load(graph, effect),
        *(
            _links(graph, effect, Size.CONSUMER)
            if graph.sizes.has_fallen("consumers", graph.strongest(effect))
            else ()
        ),
        *(
            link
            for link in _links(graph, effect, Size.DISK)
            if _is_full(graph.strongest(link.cause))
        ),
        *(_links(graph, effect, Size.SILENCE) if is_silence else ()),
        *(link for link in _links(graph, effect, Size.USE) if _uses_up(graph, link.cause, effect)),
        *(x for x in _links(graph, effect, Size.POOL) if _fills_pool(graph, x.cause, effect)),
        *(x for x in _links(graph, effect, Size.CHECK) if _fails_check(graph, x.cause, effect)),
        *(x for x in _links(graph, effect, Size.DRAIN) if _holds_up(graph, x.cause, effect)),
    ]


def _causes_of_harm(graph: CausalGraph, effect: Vertex, alignments: SymptomMatches) -> list[_Link]:
    """Dependencies cover what their sizes say. Causes with no comparable size get the rest."""
    # More calls than the traffic shows are supposed only if those that it shows fall short.
    for generous in (False, True):
        found = _measured(graph, effect, generous=generous)
        measured = (x for x in found if not _is_too_late(graph, x.cause, effect))
        links = _timely(measured, effect, graph, alignments)
        known = [link for link in links if not graph.is_guess(link.cause, effect)]
        if not generous and sum(link.share for link in known) >= th.NEARLY_ALL:
            links = known  # They leave nothing for a call that is only guessed.
        rest = 1 - sum(link.share for link in links)
        if 1 - rest >= th.NEARLY_ALL:
            break
    if rest > 1 - th.SUBSTANTIAL:
        links, rest = [], 1.0
    # Services that fail together may share a cause, rather than call each other.
    unproven = 1 - sum(x.share for x in links if graph.topology.is_placed(x.cause.service))
    shared = [
        link
        for link in _links(graph, effect, Size.SHARED, unproven)
        if unproven >= th.SUBSTANTIAL and _is_telling(graph, link.cause, effect)
    ]
    if rest < th.SUBSTANTIAL:
        return [*links, *_own_cpu(graph, effect, links), *shared]
    return [
        *links,
        *_links(graph, effect, Size.REST, rest),
        *_timeouts(graph, effect, rest),
        *_timely(_retries(graph, effect, rest), effect, graph, alignments),
        *shared,
    ]


def _links(graph: CausalGraph, effect: Vertex, size: Size, share: float = 1.0) -> list[_Link]:
    """The anomalies that the table of spread allows as causes of this size."""
    causes = (
        Vertex(service, role)
        for spread in spread_to(effect.role, size)
        for role in spread.causes
        for service in _neighbours(graph, effect, spread.place, role)
    )
    return [_Link(cause, share) for cause in causes if cause in graph.anomalies]


def _neighbours(graph: CausalGraph, effect: Vertex, place: From, role: Role) -> Iterable[Service]:
    service, topology = effect.service, graph.topology
    match place:
        case From.ITSELF:
            return [service]
        case From.DEPENDENCY:
            is_outage = role is Role.AVAILABILITY and effect.role is not Role.OTHER
            down = (each for each in graph.down if is_outage and topology.may_guess(service, each))
            found = dict.fromkeys([*_dependencies(graph, effect), *down])
            return [each for each in found if not _is_stranger(graph, Vertex(each, role), effect)]
        case From.STORE:
            return [s for s in topology.dependencies(service) if topology.kind(s).edge == "uses"]
        case From.CALLER:
            return list(graph.demand.predecessors(service))
        case From.USER:
            return topology.users(service)
        case From.PEER:
            is_store = topology.kind(service).edge == "uses"
            return [each for each in topology.shared if is_store and each != service]
        case From.HOST:
            hosts = [edge.target for edge in graph.hosts(effect)] if topology.by_host else []
            return dict.fromkeys([*hosts, *_died_under(graph, effect)])
        case From.TENANT:
            return [edge.source for edge in topology.tenants(service)]
        case From.CONSUMER:
            consumers = (a.kpi.caller for a in graph.anomalies[effect] if a.kpi.caller)
            return [each for own in consumers for each in (own, *topology.calls[own])]


def _is_stranger(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    """Whether neither a known call nor their timing ties that service's trouble to the effect."""
    is_service = cause in graph.anomalies and graph.topology.kind(cause.service).edge == "calls"
    is_unplaced = is_service and not graph.topology.calls.has_edge(effect.service, cause.service)
    return is_unplaced and effect.role in HARM and not graph.is_timely(cause, effect)


def _died_under(graph: CausalGraph, effect: Vertex) -> Iterator[Service]:
    """The nodes that went down at its onset. Each took a replica, though no slice may say which."""
    for node in () if graph.affected_replicas(effect) else graph.topology.nodes(effect.service):
        outages = graph.anomalies.get(Vertex(node, Role.AVAILABILITY), ())
        # One whose series only vanish may have been drained and removed.
        onsets = (each.onset for each in outages if each.level < each.expected)
        if any(
            abs(each - graph.strongest(effect).onset) <= graph.window.tolerance for each in onsets
        ):
            yield node


def _is_prior(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    is_timely = graph.onset(cause) <= graph.onset(effect) + graph.window.tolerance
    return is_timely and graph.strongest(cause).strength >= th.CONVINCING


def _fails_check(graph: CausalGraph, cause: Vertex, unready: Vertex) -> bool:
    """A pod is not ready for a state of its own, or for the sake of what it is known to call."""
    if any(each.mechanism != "not_ready" for each in graph.anomalies[unready]):
        return False
    anomaly, is_own = graph.strongest(cause), cause.service == unready.service
    is_telling = (
        bool(anomaly.signal.condition or anomaly.limit)
        if is_own
        else (
            graph.topology.calls.has_edge(unready.service, cause.service) and not anomaly.is_silence
        )
    )
    return is_telling and _is_prior(graph, cause, unready)


def _fills_pool(graph: CausalGraph, cause: Vertex, pool: Vertex) -> bool:
    """Slow or no answers keep a client's connections busy. A leak leaves the server idle."""
    is_database = graph.topology.kind(cause.service) is ComponentKind.DATABASE
    is_slow = any(
        each.mechanism in ("latency", "slow_queries", "lock", "down")
        and each.strength >= th.CONVINCING
        for each in graph.anomalies[cause]
    )
    is_pool = graph.strongest(pool).mechanism == "connections"
    return is_pool and is_database and is_slow and _is_prior(graph, cause, pool)


def _holds_up(graph: CausalGraph, cause: Vertex, backlog: Vertex) -> bool:
    is_flooded = Vertex(backlog.service, Role.TRAFFIC) in graph.anomalies
    is_other = cause.service != backlog.service and not graph.strongest(cause).is_silence
    return is_other and not is_flooded and _is_prior(graph, cause, backlog)


def _dependencies(graph: CausalGraph, vertex: Vertex) -> list[Service]:
    known = graph.topology.dependencies(vertex.service)
    return list(dict.fromkeys([*_guessed_callees(vertex, graph), *known]))


def _came_first(graph: CausalGraph, store: Vertex, crash: Vertex) -> bool:
    """Whether a store said that it is down before its user stopped. Silence says no such thing."""
    outage = graph.strongest(store)
    return (
        outage.level < outage.expected
        and not outage.is_silence
        and graph.onset(store) <= graph.onset(crash)
    )


def _uses_up(graph: CausalGraph, tenant: Vertex, host: Vertex) -> bool:
    """Where the host's slices name the tenant, one that serves nobody is a detail of the host."""
    used = graph.strongest(tenant)
    if graph.affected_slices([host]) and not graph.sizes.is_measured(tenant.service, Role.TRAFFIC):
        return False
    short = {anomaly.signal.mechanism for anomaly in graph.anomalies[host]}
    return used.strength >= th.CONVINCING and used.signal.mechanism in short - {None}


def _load(graph: CausalGraph, effect: Vertex) -> Iterator[_Link]:
    """Work grows with the traffic, and queues far faster. A lock is no matter of traffic."""
    anomaly = graph.strongest(effect)
    if any(
        a.signal.mechanism == "lock" and a.strength >= th.CONVINCING
        for a in graph.anomalies[effect]
    ):
        return
    for link in _links(graph, effect, Size.LOAD):
        surge = graph.strongest(link.cause).residual
        if anomaly.signal.mechanism == "cpu" and anomaly.expected > 0:
            share = (
                th.GROWTH_UNDER_LOAD
                * expm1(surge)
                / max(anomaly.level / anomaly.expected - 1, 1e-9)
            )
        elif effect.role is Role.BACKLOG:
            share = 1.0
        else:
            share = (th.GROWTH_UNDER_LOAD * surge / max(anomaly.residual, 1e-9)) ** 2
        if share >= th.SUBSTANTIAL:
            yield link._replace(share=min(share, 1))


def _is_telling(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    """Not a signal of unknown meaning, nor a resource that is only used more and harms nothing."""
    anomaly = graph.strongest(cause)
    if anomaly.signal.role is Role.OTHER or anomaly.strength <= th.DOUBTFUL:
        return False
    if not anomaly.is_mere_use:
        return True
    # Waiting for a resource makes requests slow, and fails only those that then time out.
    is_slow = Vertex(effect.service, Role.LATENCY) in graph.anomalies
    return is_slow and anomaly.strength >= th.CONVINCING and not graph.is_cleared(cause.service)


def _is_full(anomaly: Anomaly) -> bool:
    return anomaly.signal.mechanism == "disk_full" and anomaly.limit is not None


def _is_too_late(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    """What began elsewhere after the alert did not cause what was under way before it."""
    is_late = graph.onset(cause) > graph.window.latest >= graph.onset(effect)
    return (
        is_late and cause.service != effect.service and graph.onset(cause) > graph.onset(effect) + 1
    )


def _is_over(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    """A surge explains only what went on while it lasted, or a queue that it left behind.

    One that was borne unharmed explains later harm only through a resource that it filled.
    """
    surge, span = graph.strongest(cause).span, graph.strongest(effect).span
    is_past = surge.stop - span.start < (span.stop - span.start) * th.SUBSTANTIAL
    is_past = is_past or (effect.role in HARM and not graph.is_timely(cause, effect))
    return cause.role is Role.TRAFFIC and effect.role is not Role.BACKLOG and is_past


def _is_old(graph: CausalGraph, cause: Vertex, effect: Vertex) -> bool:
    """More use of a resource explains nothing that began after it had levelled off."""
    used, began = graph.strongest(cause), graph.onset(effect)
    is_earlier = used.is_mere_use and began - used.onset > 2 * graph.window.tolerance
    return is_earlier and graph.sizes.growth(used, began) < th.SUBSTANTIAL


def _own_cpu(graph: CausalGraph, effect: Vertex, measured: list[_Link]) -> Iterator[_Link]:
    """Waiting fills memory and queues, but it burns no CPU, so that stays a possible cause."""
    own = Vertex(effect.service, Role.SATURATION)
    if own in graph.anomalies and graph.strongest(own).signal.mechanism == "cpu":
        # A callee that calls back may only be returning this service's own delay.
        cyclic = (x for x in measured if graph.in_one_cycle(effect.service, x.cause.service))
        yield _Link(own, min(max(sum(link.share for link in cyclic), th.OWN_CPU_SHARE), 1))


def _retries(graph: CausalGraph, slow: Vertex, rest: float) -> Iterator[_Link]:
    """Retries take time, but only that of a few more calls for each failure."""
    growth = max(expm1(graph.strongest(slow).residual), 1e-9)
    for link in _links(graph, slow, Size.RETRY):
        if (failures := graph.strongest(link.cause).level) >= th.RARE_FAILURES:
            yield link._replace(
                share=min(rest * th.UNSIZED_SHARE, th.RETRY_COST * failures / growth)
            )


def _timely(
    links: Iterable[_Link], effect: Vertex, graph: CausalGraph, alignments: SymptomMatches
) -> list[_Link]:
    """A caller feels a callee at once. What it was putting up with unharmed explains nothing."""
    anomaly, timely = graph.strongest(effect), []
    is_sharp = not anomaly.is_noticed_late
    for link in links:
        cause = alignments[link.cause]
        if is_sharp and (cause.ahead > alignments[effect].ahead or not cause.is_together):
            fresh = graph.sizes.growth(graph.strongest(link.cause), anomaly.onset)
            link = link._replace(share=min(link.share, 1) * fresh)
        if link.share >= th.NEGLIGIBLE:
            timely.append(link)
    return timely


def _timeouts(graph: CausalGraph, effect: Vertex, rest: float) -> list[_Link]:
    """The service's own waiting; or, as a rare call hardly shows in that, a very slow callee."""
    links = _links(graph, effect, Size.TIMEOUT)
    slow = [link.cause for link in links if not _was_borne(graph, link.cause, effect)]
    for cause in slow:
        if (
            cause.service == effect.service
            and graph.strongest(cause).residual >= th.MARKED_RESIDUAL
        ):
            return [_Link(cause, rest)]
    very_slow = (v for v in slow if graph.strongest(v).residual >= th.CALLEE_TIMEOUT_RESIDUAL)
    # To guess both the call and its time-outs would let any slow stranger explain any failure.
    return [_Link(v, rest * th.UNSIZED_SHARE) for v in very_slow if not graph.is_guess(v, effect)]


def _was_borne(graph: CausalGraph, slow: Vertex, errors: Vertex) -> bool:
    """Whether requests were about as slow before they began to fail, and so did not time out."""
    began = graph.onset(errors)
    # Rare failures are noticed late.
    if (
        graph.strongest(errors).level < th.RARE_FAILURES
        or began - graph.onset(slow) <= graph.window.tolerance
    ):
        return False
    return graph.sizes.growth(graph.strongest(slow), began) < th.SUBSTANTIAL


def _measured(graph: CausalGraph, effect: Vertex, *, generous: bool) -> Iterator[_Link]:
    """The nearest anomalous dependencies, looking through those too noisy or unmeasured to tell."""
    roles = [role for spread in spread_to(effect.role, Size.MEASURED) for role in spread.causes]
    routes: deque[tuple[Service, ...]] = deque(
        (effect.service, callee) for callee in _dependencies(graph, effect)
    )
    seen = {effect.service, *(route[-1] for route in routes)}
    anomalies = [a for a in graph.anomalies[effect] if a.kpi.service == effect.service]
    while routes and anomalies:
        route = routes.popleft()
        callee, via = route[-1], route[1:-1]
        share = graph.sizes.share(route, anomalies, generous=generous)
        weight = th.UNSIZED_SHARE if share is None else share
        is_guess = not graph.topology.calls.has_edge(*route[:2])
        if is_guess and graph.sizes.speed_ratio(route[1], route[0]) > 1:
            weight = min(weight, th.SLOWER_CALLEE_SHARE)
        if causes := [v for role in roles if (v := Vertex(callee, role)) in graph.anomalies]:
            yield from (_Link(cause, weight, via) for cause in causes if weight >= th.NEGLIGIBLE)
        elif weight >= th.SUBSTANTIAL and graph.topology.kind(callee).edge == "calls":
            if (cause := Vertex(callee, Role.SATURATION)) in graph.anomalies:
                yield _Link(cause, weight, via)
            further = [each for each in graph.topology.calls.succ[callee] if each not in seen]
            seen.update(further)
            routes.extend((*route, each) for each in further)
