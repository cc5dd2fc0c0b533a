"""Asks a server what exists, and builds its catalog from the answers."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence, Set
from functools import cached_property

from rootward.model import Component, ComponentKind, Edge, Gap, GapKind, Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Pending, Reader
from rootward.sources.prometheus.client.responses import Labels
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.discovery.capabilities import Capabilities
from rootward.sources.prometheus.discovery.components import ComponentNames, References, Seen
from rootward.sources.prometheus.discovery.intervals import PROBE_SHARE
from rootward.sources.prometheus.discovery.matching import Address, NameMatcher, Owners
from rootward.sources.prometheus.discovery.names import first_value
from rootward.sources.prometheus.discovery.pod_index import FactQuery, PodIndex, PodRecord
from rootward.sources.prometheus.discovery.protocols import advice_without_exporter
from rootward.sources.prometheus.discovery.sources import BoundSource, Entity, PlannedQuery, plan
from rootward.sources.prometheus.discovery.topology import (
    declared_components,
    declared_topology,
    locations_in,
)

# Approximate memory for one entity.
_ENTITY_BYTES = 1000
# Services and calls.
_LARGE_FLEET = 1000


class Catalog:
    """A server's components, calls and nodes.

    `entities` holds, for each bound source, its entities and the label values that name them.
    `components` holds those that are neither services, nodes nor disks, and `disks` is by node.
    """

    def __init__(
        self,
        capabilities: Capabilities,
        seen: Seen,
        pod_index: PodIndex,
        namespaces: Collection[str],
        gaps: Sequence[Gap],
    ) -> None:
        self.capabilities, self.pod_index, self.gaps = capabilities, pod_index, gaps
        self._names = ComponentNames(seen, pod_index)
        self.topology = declared_topology(capabilities, seen, self._names, namespaces)
        self.components = dict(declared_components(seen, self._names, self.topology))
        self._locations = list(locations_in(seen, self._names, self.topology))
        has_references = any(rows and bound.source.reference for bound, rows in seen.items())
        matcher = self._matcher() if has_references else NameMatcher({}, (), ())
        self._references = References(seen, matcher, self.subject)
        self.entities: dict[BoundSource, dict[Entity, tuple[str, ...]]] = {
            bound: {} for bound in seen
        }
        self.disks: dict[str, dict[Service, Component]] = {}
        # References come first, since other sources may describe the components that they add.
        for bound in sorted(seen, key=lambda each: not each.source.reference):
            for labels in seen[bound]:
                if entity := self.entity_of(bound, labels):
                    self._add(entity, bound, labels)
        self.entities = {bound: found for bound, found in self.entities.items() if found}
        self.measured_nodes = self.disks.keys() | {
            each.service.name
            for bound, entities in self.entities.items()
            if bound.source.node and not bound.source.is_about_disks
            for each in entities
        }

    @property
    def is_large(self) -> bool:
        return len(self.topology.serving) + len(self.topology.calls) > _LARGE_FLEET

    def build_indexes(self) -> None:
        """Does now what the first diagnosis would otherwise wait for."""
        for name, attribute in vars(Catalog).items():
            if isinstance(attribute, cached_property):
                getattr(self, name)

    def kind(self, service: Service) -> ComponentKind:
        return (
            self.components[service].kind if service in self.components else ComponentKind.SERVICE
        )

    @cached_property
    def stores(self) -> Collection[Service]:
        """The databases, caches and queues, in order. Any service may use one."""
        used = (name for name, each in self.components.items() if each.kind.edge == "uses")
        return dict.fromkeys(sorted(s for s in used if self.kind(s) is not ComponentKind.EXTERNAL))

    def subject(self, bound: BoundSource, labels: Mapping[str, str]) -> Service | None:
        """The component, node or disk that a series of this source is about, whoever calls it."""
        if bound.source.reference == "service":
            caller = self._names.caller(bound, labels)
            return self._references.subject(
                bound, labels, caller and (self.topology.resolve(caller) or caller)
            )
        if not (named := self._names.subject(bound, labels)):
            return None
        if bound.name_label.form == "object":
            return self._owners.find(named.name, named.namespace)
        if bound.source.is_about_disks:
            mountpoint = first_value(labels, bound.name_label.qualifiers)
            return Service(f"{mountpoint} on {self.node(named.name)}") if mountpoint else None
        return Service(self.node(named.name)) if bound.source.node else self.topology.resolve(named)

    def entity_of(self, bound: BoundSource, labels: Mapping[str, str]) -> Entity | None:
        """The component, call or node that a series of this source describes."""
        if bound.caller_label and not bound.source.reference:
            caller, callee = self._names.caller(bound, labels), self._names.subject(bound, labels)
            call = self.topology.resolve_call(caller, callee) if caller and callee else None
            return Entity(call[1], call[0]) if call else None
        if not (service := self.subject(bound, labels)):
            return None
        if not bound.caller_label:
            return Entity(service)
        if bound.source.reference == "caller":
            caller = self._references.caller(bound, labels, service.namespace)
        elif caller := self._names.caller(bound, labels):
            caller = self.topology.resolve(caller)
        return Entity(service, caller) if caller and caller != service else None

    def _add(self, entity: Entity, bound: BoundSource, labels: Mapping[str, str]) -> None:
        source, service, value = bound.source, entity.service, labels[bound.name_label.key]
        if value not in (values := self.entities[bound].get(entity, ())):
            self.entities[bound][entity] = (*values, value)
        if source.is_about_disks:
            node, mountpoint = self.node(value), first_value(labels, bound.name_label.qualifiers)
            place = {"node": node, "mountpoint": mountpoint}
            disk = Component(ComponentKind.DISK, bound.preset.advice, place)
            self.disks.setdefault(node, {}).setdefault(service, disk)
        if bound.name_label.form == "api" and entity.caller:
            self.topology.add_call((entity.caller, service), bound.preset.name)
            # An API with several servers stands for all of them.
            for server in self._references.servers(service.name) - {service, entity.caller}:
                self.topology.links.setdefault(service, set()).add(server)
        elif source.reference and entity.caller:
            self.topology.links.setdefault(entity.caller, set()).add(service)
        if source.reference == "service" and source.service and not source.alias:
            if (kind := source.service.kind) is not ComponentKind.SERVICE:
                place = {"target": value} if source.service.form == "target" else {}
                if service not in self.components:
                    advice = advice_without_exporter(bound, labels, self.capabilities.presets)
                    self.components[service] = Component(kind, advice, place)
            self.topology.add(service, serves=service not in self.components)

    def _matcher(self) -> NameMatcher:
        scraped = ((self.service_of(each), each.address) for each in self.pod_index.records)
        targets = [*scraped, *((each.component, each.instance) for each in self._locations)]
        return NameMatcher(
            {service: self.kind(service) for service in self.topology.services},
            ((service, Address.parse(at)) for service, at in targets if service and at),
            ((at.component, Address.parse(at.server)) for at in self._locations if at.server),
            self.topology.behind,
        )

    def at_address(self, url: str, near: str) -> Service | None:
        """The component that a URL leads to, preferably in the namespace `near`."""
        return self._url_matcher.by_address(Address.parse(url), near, ComponentKind.SERVICE)

    @cached_property
    def _url_matcher(self) -> NameMatcher:
        return self._matcher()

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
    def _owners(self) -> Owners:
        return Owners(self.topology.services)

    @cached_property
    def plan(self) -> Sequence[Sequence[PlannedQuery]]:
        return plan(self.entities)

    @cached_property
    def preset_metrics(self) -> frozenset[str]:
        """The metrics that the matching presets read."""
        read = (own for bound in self.entities for own in bound.metrics_by_signal.values())
        return frozenset().union(*read)

    @cached_property
    def exported(self) -> Collection[Service]:
        """The components that a separate exporter reports on."""
        found = (
            each for bound, each in self.entities.items() if bound.name_label.form == "exporter"
        )
        return {entity.service for entities in found for entity in entities}

    @cached_property
    def graph_services(self) -> Collection[Service]:
        """The services in the graph, and those whose calls a preset would show if they made any."""
        presets = set(self.topology.calls.values())
        observed = (each for bound, each in self.entities.items() if bound.preset.name in presets)
        ends = {service for call in self.topology.calls for service in call}
        return ends | {entity.service for entities in observed for entity in entities}

    @cached_property
    def called_in_a_mesh(self) -> Set[Service]:
        """Those whose callers are known, since a mesh sees every protocol."""
        meshes = {preset.name for preset in self.capabilities.presets if preset.mesh}
        return {callee for (_, callee), preset in self.topology.calls.items() if preset in meshes}

    @cached_property
    def with_traffic(self) -> Set[Service]:
        plans = (each for group in self.plan for each in group if each.kind == "service")
        return {service for each in plans if each.signal == "traffic" for service in each.services}

    @cached_property
    def targets(self) -> Mapping[Service | None, Sequence[PodRecord]]:
        """The scrape targets of each service."""
        found = defaultdict(list)
        for record in (each for each in self.pod_index.records if each.address):
            found[self.service_of(record)].append(record)
        return dict(found)

    @cached_property
    def placements(self) -> Mapping[Service, Sequence[Edge]]:
        found: dict[Service, dict[str, Edge]] = defaultdict(dict)
        remote = {each.component for each in self._locations if each.is_remote}
        for record in self.pod_index.records:
            node = self.node(record.node or record.address)
            is_known = record.node or node in self.measured_nodes
            if is_known and (of := self.service_of(record)) and of not in remote:
                name = record.pod or record.address
                # cAdvisor may know a node only by its address, so a measured node takes precedence.
                if name not in found[of] or node in self.measured_nodes:
                    found[of][name] = Edge(of, Service(node), "runs_on", pod=name or node)
        for at in [each for each in self._locations if each.component not in found]:
            node = self.node(Address.parse(at.server).host if at.is_remote else at.instance)
            if node in self.measured_nodes and at.is_remote == (at.component in remote):
                found[at.component][at.instance] = Edge(
                    at.component, Service(node), "runs_on", pod=at.instance or node
                )
        return {service: sorted(placed.values()) for service, placed in found.items()}

    @cached_property
    def placements_by_node(self) -> Mapping[Service, Sequence[Edge]]:
        found = defaultdict(list)
        for placement in (each for placed in self.placements.values() for each in placed):
            found[placement.target].append(placement)
        return dict(found)

    def nodes_of(self, service: Service) -> list[str]:
        """The nodes that a component runs on. If only one is known, it possibly runs there."""
        if placements := self.placements.get(service):
            return list(dict.fromkeys(each.target.name for each in placements))
        is_ours = service in self.topology.services and self.kind(service) != ComponentKind.EXTERNAL
        return list(self.measured_nodes) if is_ours and len(self.measured_nodes) == 1 else []

    @cached_property
    def services_by_node(self) -> Mapping[str, Collection[Service]]:
        """By node, the components that run there. Every known node is a key."""
        found: dict[str, set[Service]] = {node: set() for node in self.measured_nodes}
        for service in self.topology.services:
            for node in self.nodes_of(service):
                found.setdefault(node, set()).add(service)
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
        unions = promql.unions(queries, reader.rewrite)
        return [reader.labels(query, capabilities.end) for query in unions]

    def compute() -> Catalog:
        facts = FactQuery(
            [f for p in capabilities.presets for f in p.facts], capabilities.name_index, seconds
        )
        required, supplements = request(supplements=False), request(supplements=True)
        # A component that is not found may be the cause, while the pods only add detail.
        optional = reader.optional()
        pending_facts = optional.labels(facts.text, capabilities.end) if facts.text else None
        found = [labels for pending in required for labels in reader.wait(pending)]
        gaps = list(capabilities.gaps)

        def or_a_gap(asked: Reader, pending: Pending[list[Labels]], share: float) -> list[Labels]:
            try:
                return asked.wait(pending, share)
            except QueryError as error:
                kind = GapKind.FAILED if error.rejected else asked.failure_kind
                gaps.append(Gap(kind, f"Could not read what runs where. {error}"))
                return []

        found += [labels for each in supplements for labels in or_a_gap(reader, each, PROBE_SHARE)]
        pod_index = facts.read(or_a_gap(optional, pending_facts, 1) if pending_facts else ())
        by_key = defaultdict(list)
        for labels in found:
            by_key[promql.union_key(labels)].append(labels)
        seen = {bound: by_key[str(index)] for index, bound in enumerate(capabilities.bound_sources)}
        return Catalog(capabilities, seen, pod_index, namespaces, list(dict.fromkeys(gaps)))

    def size(catalog: Catalog) -> int:
        return _ENTITY_BYTES * sum(map(len, catalog.entities.values()))

    return reader.cached(("catalog", capabilities.end, seconds, namespaces), compute, size)
