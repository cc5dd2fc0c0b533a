"""Finds the known component that a proxy, a database or a probe means by a name or an address."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from rootward.model import ComponentKind, Service
from rootward.prometheus.discovery._addresses import LOOPBACK, Address
from rootward.prometheus.discovery._name_labels import at_host

# Words that people add to a service's name without meaning another service.
_FILLERS = {
    *("be", "bk", "back", "backend", "backends", "upstream", "pool", "farm", "cluster", "nodes"),
    *("api", "app", "svc", "service", "srv", "server", "servers", "http", "https", "grpc", "tcp"),
    *("prod", "production", "local", "outbound", "rw", "ro", "consumer", "group"),
}
# Under a public domain, `api.example.com` says nothing about a service of ours named `api`.
_PRIVATE_DOMAIN = re.compile(r"[^.]+(\.(.+\.)?(local|localdomain|internal|lan|consul|arpa))?")


class NameMatcher:
    """Matches names and addresses to `kinds`, which holds every known component.

    `targets` are the addresses at which components are scraped. `servers` are those at which, by
    their exporters' word, they serve. Where several components fit equally well, none matches.
    """

    def __init__(
        self,
        kinds: Mapping[Service, ComponentKind],
        targets: Iterable[tuple[Service, Address]],
        servers: Iterable[tuple[Service, Address]],
    ) -> None:
        self._kinds = kinds
        self._by_words: dict[frozenset[str], set[Service]] = defaultdict(set)
        for service in kinds:
            for name in (service.name, f"{service.namespace} {service.name}"):
                self._by_words[_words(name) - _FILLERS].add(service)
        self._by_host: dict[str, dict[Service, set[str]]] = defaultdict(dict)
        self._server_ports: dict[Service, set[str]] = defaultdict(set)
        for service, address in (served := list(servers)):
            self._server_ports[service].add(address.port)
        for service, address in (*targets, *served):
            self._by_host[address.host].setdefault(service, set()).add(address.port)

    def by_name(
        self, named: Service, near: str, kinds: Collection[ComponentKind] = tuple(ComponentKind)
    ) -> Service | None:
        """The component of one of `kinds` with that name, preferably in the namespace `near`."""
        words = _words(named.name.partition("@")[0])
        scores = {
            each: (
                each.name == named.name,
                len(words & own),
                -len(own - words),
                each.namespace == (named.namespace or near),
            )
            for each in self._by_words.get(words - _FILLERS, ())
            if self._kinds[each] in kinds
            and (not named.namespace or each.namespace in ("", named.namespace))
            and (own := _words(each.name))
            and (words - _FILLERS or own <= words)
        }
        return only([each for each, score in scores.items() if score == max(scores.values())])

    def by_address(self, address: Address, near: str, kind: ComponentKind) -> Service | None:
        """The component at an address. The `kind` of a data store narrows the search."""
        is_store = kind.edge == "uses" and kind is not ComponentKind.EXTERNAL
        ports = self._by_host.get(address.host, {})
        if address.port and (exact := only([s for s in ports if address.port in ports[s]])):
            return exact
        if address.host != LOOPBACK and (named := self._by_host_name(address, near)):
            return named
        if not is_store:
            return only(ports) if address.host != LOOPBACK else None
        stores = [each for each in ports if self._kinds[each] is kind and self._fits(each, address)]
        return only(stores) or self.by_name(Service(address.host.split(".")[0]), near, [kind])

    def _by_host_name(self, address: Address, near: str) -> Service | None:
        host = address.host
        first, _, rest = host.partition(".")
        if (in_cluster := at_host(host)).namespace:
            return self.by_name(in_cluster, near)
        if Service(first, rest) in self._kinds:
            return Service(first, rest)
        if _PRIVATE_DOMAIN.fullmatch(host):
            return self.by_name(Service(first), near)
        # `orders.shop` may be a public name too, but then hardly with a port of its own.
        has_namespace = "." not in rest and address.port not in ("", "80", "443")
        return self.by_name(Service(first, rest), near) if has_namespace else None

    def _fits(self, store: Service, address: Address) -> bool:
        """Whether nothing says that the store serves at another port."""
        ports = self._server_ports.get(store, set()) - {""}
        return not (address.port and ports) or address.port in ports


def _words(name: str) -> frozenset[str]:
    """The words of a name, without any port number."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    words = re.findall(r"[^\W_]+", spaced)
    return frozenset(word for word in words if not re.fullmatch(r"80|443|\d{4,5}", word))


def only(services: Collection[Service]) -> Service | None:
    return next(iter(services)) if len(services) == 1 else None
