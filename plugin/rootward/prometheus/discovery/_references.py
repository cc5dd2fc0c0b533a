"""Resolves the names by which one program refers to another, such as a proxy's backends."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Set

from rootward.model import ComponentKind, Service
from rootward.prometheus.discovery._addresses import LOOPBACK, Address
from rootward.prometheus.discovery._bound_sources import BoundSource
from rootward.prometheus.discovery._components import Seen
from rootward.prometheus.discovery._matching import NameMatcher, only
from rootward.prometheus.discovery._name_index import first_value
from rootward.prometheus.discovery._name_labels import NameLabel, at_host

_CLIENTS = (ComponentKind.SERVICE, ComponentKind.PROXY)


class References:
    """Reads the component that a series refers to, for sources that have a `reference`.

    `reporter` reads the component that a series of any other source is about.
    """

    def __init__(
        self,
        seen: Seen,
        matcher: NameMatcher,
        reporter: Callable[[BoundSource, Mapping[str, str]], Service | None],
    ) -> None:
        self._matcher = matcher
        self._servers: dict[str, set[Service]] = defaultdict(set)
        self._ports: dict[str, set[str]] = defaultdict(set)
        for bound, rows in seen.items():
            for labels in rows if bound.source.reference == "service" else ():
                if (address := _address(bound.name_label, labels)) and address.port:
                    self._ports[address.host].add(address.port)
            for labels in rows if bound.api_labels else ():
                api = _api(first_value(labels, bound.api_labels))
                if api and (server := reporter(bound, labels)):
                    self._servers[api].add(server)
        self._with_known_apis = {each for servers in self._servers.values() for each in servers}

    def servers(self, api: str) -> Set[Service]:
        """The components whose own metrics say that they serve an API."""
        return self._servers.get(api, set())

    def caller(self, bound: BoundSource, labels: Mapping[str, str], near: str) -> Service | None:
        """The known service that a server names as its client."""
        if not (label := bound.caller_label):
            return None
        if address := _address(label, labels):
            return self._matcher.by_address(address, near, ComponentKind.SERVICE)
        named = label.service(labels, bound.preset.ignore)
        return self._matcher.by_name(Service(named.name), near, _CLIENTS) if named else None

    def subject(
        self, bound: BoundSource, labels: Mapping[str, str], caller: Service | None
    ) -> Service | None:
        """The callee or probed target: a known component, or else a new one."""
        source, label = bound.source, bound.name_label
        if not (source.service and (named := label.service(labels, bound.preset.ignore))):
            return None
        near = caller.namespace if caller else ""
        if label.form == "api":
            named = Service(_api(named.name))
            known = self._server(named.name, caller, near)
        elif address := _address(label, labels):
            known = self._matcher.by_address(address, named.namespace or near, source.service.kind)
            named = self._named_by_host(address)
        else:
            known = self._matcher.by_name(named, near) or self._matcher.by_address(
                Address.parse(named.name), near, source.service.kind
            )
        if source.alias:
            return known
        # A probe's own latency, for one, is not that of a service that it happens to probe.
        return None if known and label.form == "target" else known or named

    def _server(self, api: str, caller: Service | None, near: str) -> Service | None:
        """The one component that serves an API or, if none says so, that is named like it."""
        # A gateway may serve the API that it calls, and a process may call itself.
        if servers := {each for each in self.servers(api) if each != caller} or self.servers(api):
            return only([each for each in servers if each.namespace == near] or servers)
        name = api.rpartition(".")[2]
        for spelling in (name, name.lower()):
            alike = self._matcher.by_name(Service(spelling), near, [ComponentKind.SERVICE])
            if alike and alike != caller and alike not in self._with_known_apis:
                return alike
        return None

    def _named_by_host(self, address: Address) -> Service:
        needs_port = address.host == LOOPBACK or len(self._ports.get(address.host, ())) > 1
        return Service(str(address)) if needs_port else at_host(address.host)


def _api(name: str) -> str:
    """Such as `shop.Cart` for the method `/shop.Cart/Add`."""
    return name.lstrip("/").partition("/")[0] or name


def _address(label: NameLabel, labels: Mapping[str, str]) -> Address | None:
    if label.form not in ("host", "target") or not (value := labels.get(label.key)):
        return None
    address = Address.parse(value)
    return address._replace(port=address.port or first_value(labels, label.qualifiers))
