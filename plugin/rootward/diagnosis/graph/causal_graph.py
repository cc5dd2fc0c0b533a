"""The summary causal graph's vertices: the anomalies of each service, grouped by role."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import networkx as nx
import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly, Window
from rootward.diagnosis.detect.baselines import mean
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.detect.normalize import role_of
from rootward.diagnosis.graph.sizes import Sizes, View, misleading_views
from rootward.diagnosis.graph.topology import Topology
from rootward.model import ComponentKind, Edge, Kpi, Role, Service, Slice, Snapshot, Symptom, Values
from rootward.model.signals import HARM


class AffectedSlice(NamedTuple):
    part: Slice
    level: float
    others: float  # The worst level among its siblings; NaN if it has none.
    siblings: int


def affected_slices(
    anomalies: Iterable[Anomaly], slices: Mapping[Slice, Values]
) -> dict[str, AffectedSlice]:
    """By key, the one slice that is anomalous while its siblings are not."""
    found: dict[str, AffectedSlice] = {}
    for anomaly in anomalies if slices else ():
        for siblings in _siblings(anomaly, slices).values():
            if affected := _lone_riser(siblings, anomaly):
                found.setdefault(affected.part.key, affected)
    return dict(sorted(found.items()))


def _siblings(anomaly: Anomaly, slices: Mapping[Slice, Values]) -> dict[str, dict[Slice, Values]]:
    """By key, the slices that have samples during the anomaly. A Job is one more workload."""
    by_key: dict[str, dict[Slice, Values]] = defaultdict(dict)
    for part, values in () if anomaly.is_silence else slices.items():
        if part.kpi == anomaly.kpi and not np.isnan(mean(values[anomaly.span])):
            by_key["workload" if part.key == "job" else part.key][part] = values
    return by_key


def _risers(siblings: Mapping[Slice, Values], anomaly: Anomaly) -> list[Slice]:
    """Those that are not well, the worst first."""
    sign = -1 if anomaly.signal.bad == "low" else 1
    levels = {part: sign * mean(values[anomaly.span]) for part, values in siblings.items()}
    before = {part: sign * mean(values[: anomaly.onset]) for part, values in siblings.items()}
    # A canary has no past of its own, so it is held to its siblings'.
    typical = mean(np.array(list(before.values())))
    rises = {part: levels[part] - np.nan_to_num(before[part], nan=typical) for part in siblings}
    least = max(th.UNAFFECTED_RISE * max(rises.values()), 0)
    return sorted((part for part in rises if rises[part] > least), key=lambda part: -rises[part])


def _lone_riser(siblings: Mapping[Slice, Values], anomaly: Anomaly) -> AffectedSlice | None:
    levels = {part: mean(values[anomaly.span]) for part, values in siblings.items()}
    if len(levels) == 1:
        # The only queue is worth naming. The only replica says nothing.
        part, level = levels.popitem()
        return AffectedSlice(part, level, np.nan, 0) if part.key == "queue" else None
    if len(risers := _risers(siblings, anomaly)) != 1:
        return None
    level, worst = levels.pop(risers[0]), min if anomaly.signal.bad == "low" else max
    return AffectedSlice(risers[0], level, worst(levels.values()), len(levels))


# What a component's callers notice.
FELT = (*HARM, Role.AVAILABILITY)


class Vertex(NamedTuple):
    service: Service
    role: Role


@dataclass(frozen=True)
class CausalGraph:
    """`anomalies` lists each vertex's anomalies, strongest first."""

    edges: nx.DiGraph
    anomalies: Mapping[Vertex, list[Anomaly]]
    symptoms: tuple[Vertex, ...]
    alerted: tuple[Service, ...]
    window: Window
    topology: Topology
    demand: nx.DiGraph  # The ways that traffic takes: the calls, or a guess at them.
    sizes: Sizes
    retried: frozenset[Service]  # Those that get extra traffic from a failing caller's retries.
    slices: Mapping[Slice, Values]

    @cached_property
    def down(self) -> list[Service]:
        """Not those that only get no traffic, whose callers may be the ones that failed."""
        outages = (self.strongest(v) for v in self.anomalies if v.role is Role.AVAILABILITY)
        return [outage.kpi.service for outage in outages if not outage.is_silence]

    @cached_property
    def troubled(self) -> set[Service]:
        """The components with a convincing anomaly."""
        return {v.service for v in self.anomalies if self.strongest(v).strength >= th.CONVINCING}

    @cached_property
    def most_harmed(self) -> list[Service]:
        """The services that are slowest or fail most, beside their baselines."""
        harm = (v for v in self.anomalies if v.role in (Role.LATENCY, Role.ERRORS))
        clear = (v for v in harm if self.strongest(v).strength >= th.CONVINCING)
        services = dict.fromkeys(v.service for v in sorted(clear, key=self.size, reverse=True))
        return [each for each in services if self.topology.kind(each).edge == "calls"][
            : th.MOST_GUESSED
        ]

    @cached_property
    def _largest(self) -> Mapping[Role, float]:
        return {vertex.role: self.size(vertex) for vertex in sorted(self.anomalies, key=self.size)}

    @cached_property
    def _trouble(self) -> list[Vertex]:
        """The services' convincing vertices: the largest, as many as can be compared in pairs."""
        clear = (v for v in self.anomalies if self.strongest(v).strength >= th.CONVINCING)
        ranked = sorted(clear, key=self.size, reverse=True)
        services = (v.service for v in ranked if self.topology.kind(v.service).edge == "calls")
        first = list(dict.fromkeys(services))[: th.MOST_GUESSED]
        return [each for each in ranked if each.service in first]

    def possible_callees(self, effect: Vertex) -> set[Service]:
        """The services whose trouble may have reached it, though nothing shows such a call."""
        return {each.service for each in self._trouble if self._may_spread(each, effect)}

    def may_be_guessed(self, vertex: Vertex) -> bool:
        """Whether trouble may have passed between it and another service unseen."""
        effects = (self._may_spread(vertex, each) for each in self._trouble)
        return bool(self.possible_callees(vertex)) or any(effects)

    def _may_spread(self, cause: Vertex, effect: Vertex) -> bool:
        may_call = self.topology.may_guess(effect.service, cause.service)
        return may_call and self.may_explain(cause, effect)

    def may_explain(self, cause: Vertex, effect: Vertex) -> bool:
        return not self.is_cleared(cause.service) and self.is_timely(cause, effect)

    def is_cleared(self, service: Service) -> bool:
        """Whether it is measured to answer as well as ever, however busy it is."""
        is_felt = any(Vertex(service, role) in self.anomalies for role in FELT)
        return not is_felt and all(self.sizes.clears(service, role) for role in HARM)

    def is_timely(self, cause: Vertex, effect: Vertex) -> bool:
        """Whether the cause began or grew as the effect began. A resource takes time to fill."""
        if effect not in self.anomalies or self.strongest(effect).is_noticed_late:
            return True
        lead = self._first_sample(effect) - self._first_sample(cause)
        if lead > self.window.tolerance and cause.role in (*FELT, Role.TRAFFIC):
            growth = self.sizes.growth(self.strongest(cause), self._first_sample(effect))
            return growth >= th.SUBSTANTIAL
        return lead >= -self.window.tolerance

    def is_guess(self, cause: Vertex, effect: Vertex) -> bool:
        """Whether no known call leads from the effect's service to the cause's."""
        return not nx.has_path(self.topology.calls, effect.service, cause.service)

    def is_witness(self, service: Service) -> bool:
        """Whether it only reports on others: a proxy, a probe, or a caller of what is alerted."""
        upstream = self.topology.upstream
        is_before = [service in upstream(s) and s not in upstream(service) for s in self.alerted]
        return self.topology.kind(service) is ComponentKind.PROXY or (
            any(is_before) and all(is_before)
        )

    def sees_alone(self, vertex: Vertex) -> bool:
        """Whether it alone sees that trouble, in the calls that it makes."""
        return any(each.kpi.caller == vertex.service for each in self.anomalies[vertex])

    def showing(self, vertex: Vertex) -> list[Kpi]:
        """The series that show its trouble. One that shows only a fraction of it denies it."""
        seen = [each for each in self.anomalies[vertex] if each.strength >= th.PLAUSIBLE]
        least = th.SUBSTANTIAL * max((each.excess for each in seen if each.kpi.caller), default=0)
        return [each.kpi for each in seen if each.kpi.caller or not each.excess < least]

    def lone_call(self, vertex: Vertex) -> tuple[Service, Service] | None:
        """The one call that shows its trouble, if the callee denies that: either end fits."""
        seen = self.showing(vertex)
        calls = {
            (kpi.caller, kpi.service) for kpi in seen if kpi.caller and kpi.caller == vertex.service
        }
        if not calls and all(kpi.caller for kpi in seen):
            calls = {(kpi.caller, kpi.service) for kpi in seen if kpi.caller}
        if not (vertex.role is Role.LATENCY or self.sees_alone(vertex)) or len(calls) != 1:
            return None
        call = calls.pop()
        return call if self.sizes.reports_own(call[1], vertex.role) else None

    def relative_size(self, vertex: Vertex) -> float:
        """Its size as a share of the largest of its role."""
        return max(self.size(vertex), 0) / max(self._largest[vertex.role], 1e-9)

    @cached_property
    def _cycles(self) -> Mapping[Service, int]:
        components = enumerate(nx.strongly_connected_components(self.topology.calls))
        return {service: number for number, members in components for service in members}

    def in_one_cycle(self, a: Service, b: Service) -> bool:
        return self._cycles[a] == self._cycles[b]

    def strongest(self, vertex: Vertex) -> Anomaly:
        return self.anomalies[vertex][0]

    def onset(self, vertex: Vertex) -> int:
        """When it began, but no sooner than the end of an earlier cause."""
        return max(self._first_sample(vertex), self.window.since)

    def _first_sample(self, vertex: Vertex) -> int:
        """Of any of its anomalies that is not much weaker than the strongest."""
        least = self.strongest(vertex).strength * th.PEER_STRENGTH
        return min(each.onset for each in self.anomalies[vertex] if each.strength >= least)

    def affected_slices(self, vertices: Iterable[Vertex]) -> dict[str, AffectedSlice]:
        anomalies = (anomaly for vertex in vertices for anomaly in self.anomalies[vertex])
        return affected_slices(anomalies, self.slices)

    def hosts(self, vertex: Vertex) -> list[Edge]:
        """The `runs_on` edges of the replicas that show this vertex's anomalies."""
        return self.topology.hosts(vertex.service, self.affected_replicas(vertex))

    def affected_replicas(self, vertex: Vertex) -> list[list[str]]:
        """The pods that show its anomalies, and the zones, each the worst first, if it is known."""
        for anomaly in self.anomalies[vertex] if self.slices else ():
            siblings = _siblings(anomaly, self.slices)
            if split := [siblings[key] for key in ("pod", "zone") if key in siblings]:
                return [[part.value for part in _risers(parts, anomaly)] for parts in split]
        return []

    def size(self, vertex: Vertex) -> float:
        """The residual, weighted by the anomaly's strength."""
        return self.strongest(vertex).residual * self.strongest(vertex).strength


def group_anomalies(detection: Detection, snapshot: Snapshot) -> CausalGraph:
    """The graph without its edges, which `connect` adds."""
    topology = Topology(snapshot, detection.baselines, _front_doors(detection, snapshot))
    misleading = misleading_views(detection, topology.calls)
    anomalies = _by_vertex(detection, misleading, topology)
    demand = _demand(topology, snapshot)
    retries = _retries(anomalies, detection, demand, topology)
    retried = frozenset(v.service for v in retries if anomalies.pop(v)[0].strength >= th.PLAUSIBLE)
    symptoms = (v for each in snapshot.symptoms for v in _alerted(each, snapshot, anomalies))
    return CausalGraph(
        edges=nx.empty_graph(anomalies, create_using=nx.DiGraph),
        anomalies=anomalies,
        symptoms=tuple(dict.fromkeys(symptoms)),
        alerted=tuple(dict.fromkeys(s.service for s in snapshot.symptoms if s.service)),
        window=detection.window,
        topology=topology,
        demand=demand,
        sizes=Sizes(detection, snapshot, topology.calls, misleading),
        retried=retried,
        slices=snapshot.slices,
    )


def _front_doors(detection: Detection, snapshot: Snapshot) -> set[Service]:
    """The probed targets that may only be a view of the user's own services.

    One that nothing is known to call is, unless it refuses at once: a front door that passes on
    an outage answers with an error, or is slow.
    """
    called = {k.service for k in snapshot.series if k.caller} | {e.target for e in snapshot.edges}
    probed = {kpi.service for kpi in snapshot.series if kpi.signal == "reachable"} - called
    found = {
        a.kpi: a
        for a in detection.anomalies
        if a.kpi.service in probed and a.strength >= th.CONVINCING
    }

    def refuses(target: Service) -> bool:
        if not (outage := found.get(Kpi(target, "reachable"))):
            return False
        statuses = snapshot.series.get(Kpi(target, "http_status"), np.zeros(0))[outage.span]
        is_silent = not (statuses > 0).all() if len(statuses) else True
        is_prompt = Kpi(target, "latency") not in found or Kpi(target, "dns_failures") in found
        return is_silent and is_prompt

    return {target for target in probed if not refuses(target)}


def _demand(topology: Topology, snapshot: Snapshot) -> nx.DiGraph:
    """The known ways of traffic, and the possible ones from where it enters.

    That is a proxy, if there is one, and else the alerted service.
    """
    calls = topology.calls
    proxies = [each for each in topology.callers if snapshot.kind(each) is ComponentKind.PROXY]
    alerted = [symptom.service for symptom in snapshot.symptoms if symptom.service in calls]
    demand = nx.DiGraph(call for call in calls.edges if topology.is_placed(call[1]))
    demand.add_nodes_from(calls)
    for entry in filter(None, proxies or alerted[:1]):
        demand.add_edges_from((entry, each) for each in calls if topology.may_guess(entry, each))
    return demand


def _by_vertex(
    detection: Detection, misleading: Collection[View], topology: Topology
) -> dict[Vertex, list[Anomaly]]:
    anomalies = defaultdict(list)
    for anomaly in sorted(detection.anomalies, key=lambda anomaly: -anomaly.strength):
        if (
            anomaly.kpi.signal == "reachable"
            and topology.kind(anomaly.kpi.service) is ComponentKind.PROXY
        ):
            anomaly = replace(anomaly, role=Role.ERRORS)  # It answers, but with a failure.
        kpi, role = anomaly.kpi, anomaly.role
        if role is Role.TRAFFIC and (
            anomaly.residual < th.SURGE_RESIDUAL or kpi.caller or not anomaly.expected
        ):
            continue
        is_misleading = (kpi.caller, kpi.service, role) in misleading
        owner = kpi.caller if kpi.caller and is_misleading else kpi.service
        anomalies[Vertex(owner, role)].append(anomaly)
    return dict(anomalies)


def _retries(
    vertices: Collection[Vertex], detection: Detection, calls: nx.DiGraph, topology: Topology
) -> set[Vertex]:
    """The surges that start inside the system, and so are effects: retries, loops, cache misses."""
    counted = {k.service for k, b in detection.baselines.items() if b.signal.role is Role.TRAFFIC}
    surging = calls.subgraph(v.service for v in vertices if v.role is Role.TRAFFIC)
    multiplied = (
        a.kpi
        for a in detection.anomalies
        if a.role is Role.TRAFFIC and a.residual >= th.SURGE_RESIDUAL
    )
    called_more = {k.service for k in multiplied if k.caller in counted and k.caller not in surging}
    stores = {
        v
        for v in vertices
        if topology.kind(v.service) in (ComponentKind.DATABASE, ComponentKind.CACHE)
    }
    genuine = set()
    for service in surging:
        callers = list(calls.predecessors(service))
        is_entry = counted.isdisjoint(callers)
        if not is_entry and (service in called_more or Vertex(service, Role.SATURATION) in stores):
            continue
        is_failing = any(Vertex(each, Role.ERRORS) in vertices for each in (service, *callers))
        if is_entry or not (surging.in_degree(service) or is_failing):
            genuine |= {service, *nx.descendants(surging, service)}
    return {Vertex(service, Role.TRAFFIC) for service in surging if service not in genuine}


def _alerted(
    symptom: Symptom, snapshot: Snapshot, anomalies: Mapping[Vertex, list[Anomaly]]
) -> list[Vertex]:
    """The vertex that the alert names. If that hardly moved, whatever callers would notice too."""
    if symptom.service is None:
        return []
    noticed = [Role.LATENCY, Role.ERRORS, Role.AVAILABILITY]
    named = [role] if (role := role_of(symptom, snapshot)) else noticed
    if role is Role.OTHER and symptom.query and Vertex(symptom.service, role) not in anomalies:
        return []  # A certificate that runs out is no complaint about requests.
    vertices = [Vertex(symptom.service, each) for each in dict.fromkeys([*named, *noticed])]
    moved = [vertex for vertex in vertices if vertex in anomalies]
    clear = [vertex for vertex in moved if anomalies[vertex][0].strength >= th.CONVINCING]
    if role in (Role.LATENCY, Role.ERRORS) and vertices[0] in clear:
        # What makes a service slow is no answer to why it fails, nor the other way round.
        noticed = [Role.AVAILABILITY]
    return [v for v in moved if v.role in named or (v.role in noticed and v in clear)]
