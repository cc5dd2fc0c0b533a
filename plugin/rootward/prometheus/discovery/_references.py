"""Resolves the names by which one program refers to another, such as a proxy's backends."""

from collections import defaultdict
from collections.abc import Mapping

from rootward.model import ComponentKind, Service
from rootward.prometheus.discovery._addresses import LOOPBACK, Address
from rootward.prometheus.discovery._bound_sources import BoundSource
from rootward.prometheus.discovery._components import Seen
from rootward.prometheus.discovery._matching import NameMatcher
from rootward.prometheus.discovery._name_index import first_value
from rootward.prometheus.discovery._name_labels import NameLabel, at_host

_CLIENTS = (ComponentKind.SERVICE, ComponentKind.PROXY)


class References:
    """Reads the component that a series refers to, for sources that have a `reference`."""

    def __init__(self, seen: Seen, matcher: NameMatcher) -> None:
        self._matcher = matcher
        self._ports: dict[str, set[str]] = defaultdict(set)
        for bound, rows in seen.items():
            for labels in rows if bound.source.reference == "service" else ():
                if (address := _address(bound.name_label, labels)) and address.port:
                    self._ports[address.host].add(address.port)

    def caller(self, bound: BoundSource, labels: Mapping[str, str], near: str) -> Service | None:
        """The known service that a server names as its client."""
        if not (label := bound.caller_label):
            return None
        if address := _address(label, labels):
            return self._matcher.by_address(address, near, ComponentKind.SERVICE)
        named = label.service(labels, bound.preset.ignore)
        return self._matcher.by_name(Service(named.name), near, _CLIENTS) if named else None

    def subject(self, bound: BoundSource, labels: Mapping[str, str], near: str) -> Service | None:
        """The callee or probed target: a known component, or else a new one."""
        source, label = bound.source, bound.name_label
        if not (source.service and (named := label.service(labels, bound.preset.ignore))):
            return None
        if address := _address(label, labels):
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

    def _named_by_host(self, address: Address) -> Service:
        needs_port = address.host == LOOPBACK or len(self._ports.get(address.host, ())) > 1
        return Service(str(address)) if needs_port else at_host(address.host)


def _address(label: NameLabel, labels: Mapping[str, str]) -> Address | None:
    if label.form not in ("host", "target") or not (value := labels.get(label.key)):
        return None
    address = Address.parse(value)
    return address._replace(port=address.port or first_value(labels, label.qualifiers))
