"""All the services, calls and nodes of a server, and which feed to ask about which."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

from rootward.model import Placement, Service
from rootward.prometheus import _promql as promql
from rootward.prometheus.api import Labels, Pending, QueryError, Reader
from rootward.prometheus.survey._feeds import Feed
from rootward.prometheus.survey._inventory import FactQuery, Inventory, Replica
from rootward.prometheus.survey._names import in_namespace
from rootward.prometheus.survey._plan import Part, Subject, plan
from rootward.prometheus.survey._survey import Survey
from rootward.prometheus.survey._topology import Call, Topology

# What Python needs for one member, roughly.
_MEMBER_BYTES = 1000


class Atlas:
    """`members` has, for each feed, its subjects with the values by which it knows them."""

    def __init__(
        self,
        survey: Survey,
        seen: Mapping[Feed, Sequence[Mapping[str, str]]],
        inventory: Inventory,
        namespaces: Collection[str],
        gaps: Sequence[str],
    ) -> None:
        self.survey, self.inventory, self.gaps = survey, inventory, gaps
        self.topology = _topology(survey, seen, inventory, namespaces)
        self.members: dict[Feed, dict[Subject, set[str]]] = {}
        for feed, rows in seen.items():
            for labels in rows:
                if subject := self.subject(feed, labels):
                    known = self.members.setdefault(feed, {}).setdefault(subject, set())
                    known.add(labels[feed.subject.key])
        machines = (subjects for feed, subjects in self.members.items() if feed.source.node)
        self.measured_nodes = {each.service.name for subjects in machines for each in subjects}

    def subject(self, feed: Feed, labels: Mapping[str, str]) -> Subject | None:
        """What a series of this feed is about."""
        if not (named := _named(feed, labels, self.inventory)):
            return None
        if feed.source.node:
            return Subject(Service(self.inventory.node(named.name)))
        if not feed.caller:
            service = self.topology.resolve(named)
            return Subject(service) if service else None
        caller = feed.caller.service(labels, feed.preset.ignore)
        call = self.topology.resolve_call(caller, named) if caller else None
        return Subject(call[1], call[0]) if call else None

    def service_of(self, replica: Replica) -> Service | None:
        """The service that a pod or a target belongs to. One that serves requests comes first."""
        names = [Service(replica.service, replica.namespace)] if replica.service else []
        if replica.pod:
            names.insert(0, self.inventory.workload(replica.pod, replica.namespace))
        known = list(filter(None, map(self.topology.resolve, names)))
        serving = [service for service in known if service in self.topology.serving]
        return next(iter(serving or known), None)

    @cached_property
    def plan(self) -> Sequence[Sequence[Part]]:
        return plan(self.members)

    @cached_property
    def charted(self) -> Collection[Service]:
        """The services in the graph, and those whose calls a preset would show if they made any."""
        presets = set(self.topology.calls.values())
        watched = (each for feed, each in self.members.items() if feed.preset.name in presets)
        ends = {service for call in self.topology.calls for service in call}
        return ends | {subject.service for subjects in watched for subject in subjects}

    @cached_property
    def placements(self) -> Mapping[Service, Sequence[Placement]]:
        found: dict[Service, dict[str, Placement]] = defaultdict(dict)
        for replica in self.inventory.replicas:
            node = self.inventory.node(replica.node or replica.address)
            if (replica.node or node in self.measured_nodes) and (of := self.service_of(replica)):
                name = replica.pod or replica.address
                # cAdvisor may know a node only by its address, so it gives way.
                if name not in found[of] or node in self.measured_nodes:
                    found[of][name] = Placement(of, node, name)
        return {service: sorted(placed.values()) for service, placed in found.items()}

    @cached_property
    def tenants(self) -> Mapping[str, Collection[Service]]:
        """By node, the services that run there. Every known node is a key."""
        found: dict[str, set[Service]] = {node: set() for node in self.measured_nodes}
        for service, placements in self.placements.items():
            for placement in placements:
                found.setdefault(placement.node, set()).add(service)
        return found

    @cached_property
    def replicas(self) -> Mapping[str, Replica]:
        """By address, and by pod: the one that knows its service's name, if any does."""
        labelled = [each for each in self.inventory.replicas if each.service]
        return {key: each for each in labelled for key in (each.address, each.pod) if key}


def chart(
    reader: Reader, survey: Survey, seconds: float, namespaces: frozenset[str] = frozenset()
) -> Atlas:
    """All that had a sample in the last `seconds`, so that a service that died is there."""

    def ask(*, supplements: bool) -> list[Pending[list[Labels]]]:
        parts = {
            str(index): feed.members(seconds)
            for index, feed in enumerate(survey.feeds)
            if feed.preset.supplement == supplements
        }
        return [reader.labels(query, survey.end) for query in promql.unions(parts)]

    def work_out() -> Atlas:
        facts = FactQuery([f for p in survey.presets for f in p.facts], survey.spelling, seconds)
        needed, further = ask(supplements=False), ask(supplements=True)
        asked_facts = reader.labels(facts.text, survey.end) if facts.text else None
        found = [labels for pending in needed for labels in reader.wait(pending)]
        inventory, gaps = Inventory(), []
        try:
            found += [labels for pending in further for labels in reader.wait(pending, share=0.4)]
            inventory = facts.read(reader.wait(asked_facts, share=0.4) if asked_facts else ())
        except QueryError as error:
            gaps.append(f"Could not read what runs where. {error}")
        by_part = defaultdict(list)
        for labels in found:
            by_part[promql.part_of(labels)].append(labels)
        seen = {feed: by_part[str(index)] for index, feed in enumerate(survey.feeds)}
        return Atlas(survey, seen, inventory, namespaces, gaps)

    def size(atlas: Atlas) -> int:
        return _MEMBER_BYTES * sum(map(len, atlas.members.values()))

    return reader.once(("atlas", survey.end, seconds, namespaces), work_out, size)


def _topology(
    survey: Survey,
    seen: Mapping[Feed, Sequence[Mapping[str, str]]],
    inventory: Inventory,
    namespaces: Collection[str],
) -> Topology:
    serving: set[Service] = set()
    running: set[Service] = set()
    calls = dict(_declared_calls(survey))
    serving.update(service for call in calls for service in call)
    for feed, rows in seen.items():
        preset = feed.preset
        for labels in () if feed.source.alias or feed.source.node else rows:
            service = _named(feed, labels, inventory)
            caller = feed.caller.service(labels, preset.ignore) if feed.caller else None
            (running if preset.supplement else serving).update(filter(None, (caller, service)))
            if caller and service:
                calls.setdefault((caller, service), preset.name)
    return Topology(serving, running, calls, namespaces)


def _named(feed: Feed, labels: Mapping[str, str], inventory: Inventory) -> Service | None:
    service = feed.subject.service(labels, feed.preset.ignore)
    return inventory.corrected(service) if service and feed.subject.form == "pod" else service


def _declared_calls(survey: Survey) -> Iterator[tuple[Call, str]]:
    for preset in survey.presets:
        for caller, callees in preset.calls.items():
            for callee in callees:
                yield (in_namespace(caller), in_namespace(callee)), preset.name
