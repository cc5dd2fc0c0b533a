"""The catalog of a server's services, calls and nodes, and the sources that cover each."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

from rootward.model import Component, Gap, GapKind, Placement, Service
from rootward.prometheus import promql
from rootward.prometheus.client import Labels, Pending, QueryError, Reader
from rootward.prometheus.discovery._bound_sources import BoundSource
from rootward.prometheus.discovery._capabilities import Capabilities
from rootward.prometheus.discovery._components import ComponentNames, Seen
from rootward.prometheus.discovery._name_labels import in_namespace
from rootward.prometheus.discovery._plan import Entity, PlannedQuery, plan
from rootward.prometheus.discovery._pod_index import FactQuery, PodIndex, PodRecord
from rootward.prometheus.discovery._topology import CallPair, ServiceMap

# Approximate memory for one entity.
_ENTITY_BYTES = 1000


class Catalog:
    """A server's components, calls and nodes.

    `entities` holds, for each bound source, its entities and the label values that name them.
    `components` holds those that are neither services nor nodes.
    """

    def __init__(
        self,
        capabilities: Capabilities,
        seen: Seen,
        pod_index: PodIndex,
        namespaces: Collection[str],
        gaps: Sequence[str],
    ) -> None:
        self.capabilities, self.pod_index, self.gaps = capabilities, pod_index, gaps
        self.names = ComponentNames(seen, pod_index)
        self.topology = _topology(capabilities, seen, self.names, namespaces)
        self.components: dict[Service, Component] = {}
        for name, component in self.names.declared(seen):
            if resolved := self.topology.resolve(name):
                self.components.setdefault(resolved, component)
        self.entities: dict[BoundSource, dict[Entity, set[str]]] = {}
        for bound, rows in seen.items():
            for labels in rows:
                if entity := self.entity_of(bound, labels):
                    known = self.entities.setdefault(bound, {}).setdefault(entity, set())
                    known.add(labels[bound.name_label.key])
        nodes = (entities for bound, entities in self.entities.items() if bound.source.node)
        self.measured_nodes = {each.service.name for entities in nodes for each in entities}

    def entity_of(self, bound: BoundSource, labels: Mapping[str, str]) -> Entity | None:
        """The service, call or node that a series of this source describes."""
        if not (named := self.names.subject(bound, labels)):
            return None
        if bound.source.node:
            return Entity(Service(self.node(named.name)))
        if not bound.caller_label:
            service = self.topology.resolve(named)
            return Entity(service) if service else None
        caller = self.names.caller(bound, labels)
        call = self.topology.resolve_call(caller, named) if caller else None
        return Entity(call[1], call[0]) if call else None

    def node(self, address: str) -> str:
        """The name of the node at an address, made to differ from that of any service."""
        name = self.pod_index.node(address)
        return f"{name} (host)" if Service(name) in self.topology.services else name

    def service_of(self, record: PodRecord) -> Service | None:
        """The service of a pod or scrape target, preferring one that serves requests."""
        names = [Service(record.service, record.namespace)] if record.service else []
        if record.pod:
            names.insert(0, self.pod_index.workload(record.pod, record.namespace))
        known = list(filter(None, map(self.topology.resolve, names)))
        serving = [service for service in known if service in self.topology.serving]
        return next(iter(serving or known), None)

    @cached_property
    def plan(self) -> Sequence[Sequence[PlannedQuery]]:
        return plan(self.entities)

    @cached_property
    def graph_services(self) -> Collection[Service]:
        """The services in the graph, and those whose calls a preset would show if they made any."""
        presets = set(self.topology.calls.values())
        observed = (each for bound, each in self.entities.items() if bound.preset.name in presets)
        ends = {service for call in self.topology.calls for service in call}
        return ends | {entity.service for entities in observed for entity in entities}

    @cached_property
    def placements(self) -> Mapping[Service, Sequence[Placement]]:
        found: dict[Service, dict[str, Placement]] = defaultdict(dict)
        for record in self.pod_index.records:
            node = self.node(record.node or record.address)
            if (record.node or node in self.measured_nodes) and (of := self.service_of(record)):
                name = record.pod or record.address
                # cAdvisor may know a node only by its address, so a measured node takes precedence.
                if name not in found[of] or node in self.measured_nodes:
                    found[of][name] = Placement(of, node, name)
        return {service: sorted(placed.values()) for service, placed in found.items()}

    @cached_property
    def services_by_node(self) -> Mapping[str, Collection[Service]]:
        """By node, the services that run there. Every known node is a key."""
        found: dict[str, set[Service]] = {node: set() for node in self.measured_nodes}
        for service, placements in self.placements.items():
            for placement in placements:
                found.setdefault(placement.node, set()).add(service)
        return found

    @cached_property
    def records_by_key(self) -> Mapping[str, PodRecord]:
        """The records that name a service, by address and by pod name."""
        labelled = [each for each in self.pod_index.records if each.service]
        return {key: each for each in labelled for key in (each.address, each.pod) if key}


def build_catalog(
    reader: Reader,
    capabilities: Capabilities,
    seconds: float,
    namespaces: frozenset[str] = frozenset(),
) -> Catalog:
    """Catalogs all that had a sample in the last `seconds`, including services now down."""

    def request(*, supplements: bool) -> list[Pending[list[Labels]]]:
        queries = {
            str(index): bound.entities_query(seconds)
            for index, bound in enumerate(capabilities.bound_sources)
            if bound.preset.supplement == supplements
        }
        return [reader.labels(query, capabilities.end) for query in promql.unions(queries)]

    def compute() -> Catalog:
        facts = FactQuery(
            [f for p in capabilities.presets for f in p.facts], capabilities.name_index, seconds
        )
        required, optional = request(supplements=False), request(supplements=True)
        pending_facts = reader.labels(facts.text, capabilities.end) if facts.text else None
        found = [labels for pending in required for labels in reader.wait(pending)]
        pod_index, gaps = PodIndex(), []
        try:
            found += [labels for pending in optional for labels in reader.wait(pending, share=0.4)]
            pod_index = facts.read(reader.wait(pending_facts, share=0.4) if pending_facts else ())
        except QueryError as error:
            gaps.append(Gap(GapKind.FAILED, f"Could not read what runs where. {error}"))
        by_key = defaultdict(list)
        for labels in found:
            by_key[promql.union_key(labels)].append(labels)
        seen = {bound: by_key[str(index)] for index, bound in enumerate(capabilities.bound_sources)}
        return Catalog(capabilities, seen, pod_index, namespaces, gaps)

    def size(catalog: Catalog) -> int:
        return _ENTITY_BYTES * sum(map(len, catalog.entities.values()))

    return reader.cached(("catalog", capabilities.end, seconds, namespaces), compute, size)


def _topology(
    capabilities: Capabilities,
    seen: Seen,
    names: ComponentNames,
    namespaces: Collection[str],
) -> ServiceMap:
    serving: set[Service] = set()
    running: set[Service] = set()
    calls = dict(_declared_calls(capabilities))
    serving.update(service for call in calls for service in call)
    for bound, rows in seen.items():
        preset = bound.preset
        for labels in () if bound.source.alias or bound.source.node else rows:
            service, caller = names.subject(bound, labels), names.caller(bound, labels)
            (running if preset.supplement else serving).update(filter(None, (caller, service)))
            if caller and service:
                calls.setdefault((caller, service), preset.name)
    return ServiceMap(serving, running, calls, namespaces, names.exported)


def _declared_calls(capabilities: Capabilities) -> Iterator[tuple[CallPair, str]]:
    for preset in capabilities.presets:
        for caller, callees in preset.calls.items():
            for callee in callees:
                yield (in_namespace(caller), in_namespace(callee)), preset.name
