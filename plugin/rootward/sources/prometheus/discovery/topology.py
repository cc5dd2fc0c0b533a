"""The services and calls that the presets' series show, and the addresses of the components."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from typing import NamedTuple

from rootward.model import Component, ComponentKind, Service
from rootward.sources.prometheus.discovery.capabilities import Capabilities
from rootward.sources.prometheus.discovery.components import ComponentNames, Seen
from rootward.sources.prometheus.discovery.matching import LOOPBACK, Address
from rootward.sources.prometheus.discovery.names import first_value, in_namespace

CallPair = tuple[Service, Service]


class ServiceMap:
    """Services and calls, merged from several presets.

    `serving` are seen to serve or make requests, and `running` are all that run. `calls` maps each
    call to its preset's name. The alerts' `namespaces` decide between services of one name.
    `exported` maps exporters to their components, so that an alert may name either. `behind` maps
    a workload's other names to it. `links` are the edges that proxies and data stores show.
    """

    def __init__(
        self,
        serving: Set[Service],
        running: Set[Service],
        calls: Mapping[CallPair, str],
        namespaces: Collection[str] = (),
        exported: Mapping[Service, Service] | None = None,
        behind: Mapping[Service, Service] | None = None,
    ) -> None:
        behind = {name: to for name, to in (behind or {}).items() if name not in (exported or ())}
        spelled = _aliases(serving, running | behind.keys(), namespaces)
        self._aliases = {name: behind.get(to, to) for name, to in (spelled | behind).items()}
        alike = _by_name(serving | running | behind.keys()).values()
        # The namespaces between which a bare name had to choose.
        contested = (same[1:] for same in alike if len(same) > 2 and not same[0].namespace)
        self._contested = {each.namespace for same in contested for each in same}
        self._chosen = self._contested.intersection(namespaces)
        self.serving = {self._aliases.get(each, each) for each in serving}
        self.services = self.serving | {self._aliases.get(each, each) for each in running}
        self._by_name = _by_name(self.services)
        self._aliases = {name: to for name, to in self._aliases.items() if to in self.services}
        self.behind = {name: to for name, to in behind.items() if to in self.services}
        for name, component in (*self.behind.items(), *(exported or {}).items()):
            if name not in self.services and (known := self.resolve(component)):
                self._aliases[name] = known
                self._by_name.setdefault(name.name, []).append(known)
        self.calls: dict[CallPair, str] = {}
        self.links: dict[Service, set[Service]] = {}
        self._callees: dict[Service, list[Service]] = defaultdict(list)
        for named, preset in calls.items():
            if call := self.resolve_call(*named):
                self.add_call(call, preset)

    def holds_for(self, namespaces: Collection[str]) -> bool:
        """Whether alerts in these namespaces would give the same map."""
        return self._chosen == self._contested.intersection(namespaces)

    def add_call(self, call: CallPair, preset: str) -> None:
        if call not in self.calls:
            self.calls[call] = preset
            self._callees[call[0]].append(call[1])

    def add(self, service: Service, *, serves: bool) -> None:
        """Adds a component that only another one's metrics name."""
        if service not in self.services:
            self.services.add(service)
            self._by_name.setdefault(service.name, []).append(service)
        if serves:
            self.serving.add(service)

    def named(self, name: str) -> Sequence[Service]:
        # Azure gives values in lower case, while an alert may have them as they were scraped.
        return self._by_name.get(name) or self._by_name.get(name.lower(), ())

    def resolve(self, service: Service) -> Service | None:
        """The known service that matches, allowing for a missing namespace on either side."""
        if service in self.services:
            return service
        if alias := self._aliases.get(service):
            return alias
        same_name = self.named(service.name)
        if len(same_name) == 1 and not (service.namespace and same_name[0].namespace):
            return same_name[0]
        return None

    def resolve_call(self, caller: Service, callee: Service) -> CallPair | None:
        # A bare host name is looked up in the caller's namespace.
        near = Service(callee.name, callee.namespace or caller.namespace)
        source = self.resolve(caller)
        target = near if near in self.services else self.behind.get(near) or self.resolve(callee)
        return (source, target) if source and target and source != target else None

    def dependencies(
        self, roots: Iterable[Service], through: Container[Service] | None = None
    ) -> list[Service]:
        """These services and all that they call or use, directly or not, the nearest first.

        With `through`, only the edges that leave those services are followed.
        """
        found = list(dict.fromkeys(roots))
        seen = set(found)
        for service in found:
            if through is None or service in through:
                new = {*self._callees.get(service, ()), *self.links.get(service, ())} - seen
                seen.update(new)
                found += sorted(new)
        return found

    def dependents(self, roots: Iterable[Service], among: Set[Service]) -> set[Service]:
        """These services, and those of `among` that call or use them, directly or not."""
        found = list(seen := set(roots))
        for service in found:
            new = among & self._users.get(service, set()) - seen
            seen |= new
            found += new
        return seen

    @cached_property
    def _users(self) -> Mapping[Service, set[Service]]:
        users = defaultdict(set)
        for source, targets in (*self._callees.items(), *self.links.items()):
            for target in targets:
                users[target].add(source)
        return dict(users)

    def graph(
        self, callers: Iterable[Service], callees: Set[Service]
    ) -> tuple[str, list[CallPair]]:
        """The calls from some services to others, credited to the preset that saw most of them."""
        calls = sorted((a, b) for a in callers for b in self._callees.get(a, ()) if b in callees)
        presets = Counter(map(self.calls.__getitem__, calls) if calls else self.calls.values())
        return presets.most_common(1)[0][0] if presets else "none", calls


def declared_topology(
    capabilities: Capabilities, seen: Seen, names: ComponentNames, namespaces: Collection[str]
) -> ServiceMap:
    serving: set[Service] = set()
    running: set[Service] = set()
    calls = {
        (in_namespace(caller), in_namespace(callee)): preset.name
        for preset in capabilities.presets
        for caller, callees in preset.calls.items()
        for callee in callees
    }
    serving.update(service for call in calls for service in call)
    for bound, rows in seen.items():
        preset, reference = bound.preset, bound.source.reference
        for labels in () if bound.source.alias or bound.source.node else rows:
            service = None if reference == "service" else names.subject(bound, labels)
            caller = None if reference == "caller" else names.caller(bound, labels)
            (running if preset.supplement else serving).update(filter(None, (caller, service)))
            if caller and service:
                calls.setdefault((caller, service), preset.name)
    return ServiceMap(serving, running, calls, namespaces, names.exported, names.pod_index.behind)


def declared_components(
    seen: Seen, names: ComponentNames, topology: ServiceMap
) -> Iterator[tuple[Service, Component]]:
    """The components to which their own metrics give a kind, the best source last."""
    for bound, rows in reversed(list(seen.items())):
        source = bound.source
        ends = (("service", source.service, names.subject), ("caller", source.caller, names.caller))
        for key, naming, read in ends:
            if naming and naming.kind is not ComponentKind.SERVICE and key != source.reference:
                named = filter(None, (read(bound, labels) for labels in rows))
                for service in filter(None, map(topology.resolve, named)):
                    yield service, Component(naming.kind, bound.preset.advice)


class Location(NamedTuple):
    """A component is scraped at `instance`, and serves at `server` if its exporter says so."""

    component: Service
    instance: str
    server: str

    @property
    def is_remote(self) -> bool:
        """Whether it runs on another host than its exporter."""
        own = (LOOPBACK, Address.parse(self.instance).host)
        return bool(self.server) and Address.parse(self.server).host not in own


def locations_in(seen: Seen, names: ComponentNames, topology: ServiceMap) -> Iterator[Location]:
    for bound, rows in seen.items():
        source = bound.source
        if source.service and bound.location_labels and not source.reference:
            server_labels = bound.labels(source.service.address)
            for labels in rows:
                if (named := names.subject(bound, labels)) and (known := topology.resolve(named)):
                    server = first_value(labels, server_labels)
                    yield Location(known, labels.get("instance", ""), server)


def _by_name(services: Iterable[Service]) -> dict[str, list[Service]]:
    named = defaultdict(list)
    for service in sorted(services):
        named[service.name].append(service)
    return dict(named)


def _aliases(
    serving: Set[Service], running: Set[Service], namespaces: Collection[str]
) -> dict[Service, Service]:
    """The services that presets name in more than one way, each with its best name."""
    known, aliases = serving | running, {}
    hosted = _by_name(each for each in running if each.namespace)
    real = {each.namespace for each in serving & running}
    for name, (service, *same_name) in _by_name(e for e in serving if e.namespace).items():
        # Traces may give a team or the collector's namespace, in which none of them runs.
        if service.namespace not in real and not same_name and len(hosted.get(name, ())) == 1:
            aliases[service] = hosted[name][0]
    placed = _by_name(each for each in known if each.namespace and each not in aliases)
    for service in (each for each in known if not each.namespace):
        name, _, namespace = service.name.partition(".")
        candidates = placed.get(service.name, [])
        candidates = [each for each in candidates if each.namespace in namespaces] or candidates
        if len(candidates) == 1:
            aliases[service] = candidates[0]
        elif namespace and (qualified := Service(name, namespace)) in known:
            aliases[service] = aliases.get(qualified, qualified)
    return aliases
