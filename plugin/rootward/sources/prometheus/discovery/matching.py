"""Finds the component that an address, a backend's name or an object such as a ConfigMap means."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from rootward.model import ComponentKind, Service
from rootward.sources.prometheus.discovery.names import at_host

LOOPBACK = "localhost"
_LOOPBACKS = {LOOPBACK, "127.0.0.1", "::1", "0.0.0.0"}
_DEFAULT_PORTS = {"http": "80", "https": "443"}
_ADDRESS = re.compile(
    r"(?:(?P<scheme>[a-z][a-z0-9+]*):///?)?(?:[^/@]*@)?"
    r"(?:\[(?P<bracketed>[^\]]+)\]|(?P<host>[^/:?#]+))(?::(?P<port>\d*))?(?:[/?#].*)?",
    re.DOTALL,
)
# The name of one pod behind a headless Service, as in `db-0.db.shop.svc`.
_REPLICA = re.compile(r"^[^.]+\.(?=[^.]+\.[^.]+\.svc(\.|$))")

# Words that people add to a service's name without meaning another service.
_FILLERS = {
    *("be", "bk", "back", "backend", "backends", "upstream", "pool", "farm", "cluster", "nodes"),
    *("api", "app", "svc", "service", "srv", "server", "servers", "http", "https", "grpc", "tcp"),
    *("prod", "production", "local", "outbound", "rw", "ro", "consumer", "group"),
}
# Under a public domain, `api.example.com` says nothing about a service of ours named `api`.
_PRIVATE_DOMAIN = re.compile(r"[^.]+(\.(.+\.)?(local|localdomain|internal|lan|consul|arpa))?")

_Words = tuple[str, ...]
# An object is often named without the word that ends its service's name.
_ENDING = re.compile(r"(?<=...)[-_]?(service|svc|server)$|[-_](api|app)$")
# One Argo CD or Grafana often serves every environment.
_REHEARSALS = {"dev", "development", "test", "testing", "qa", "uat", "staging", "stg", "preview"}


class Address(NamedTuple):
    """All spellings of the loopback address have the host `localhost`. `port` may be empty."""

    host: str
    port: str = ""

    @classmethod
    def parse(cls, text: str) -> "Address":
        host, port = text, ""
        if found := _ADDRESS.fullmatch(text.strip().lower()):
            host = (found["bracketed"] or found["host"]).removesuffix(".")
            host = _REPLICA.sub("", host)
            port = found["port"] or _DEFAULT_PORTS.get(found["scheme"], "")
        return cls(LOOPBACK if host in _LOOPBACKS else host, port)

    @property
    def is_bare(self) -> bool:
        """Whether its host is an IP or the loopback, and so says nothing of what is there."""
        return self.host == LOOPBACK or bool(re.fullmatch(r"[\d.]+|.*:.*", self.host))

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}" if self.port else self.host


class NameMatcher:
    """Matches names and addresses to `kinds`, which holds every known component.

    `targets` are the addresses at which components are scraped. `servers` are those at which, by
    their exporters' word, they serve. `aliases` are other names of components. Where several
    components fit equally well, none matches.
    """

    def __init__(
        self,
        kinds: Mapping[Service, ComponentKind],
        targets: Iterable[tuple[Service, Address]],
        servers: Iterable[tuple[Service, Address]],
        aliases: Mapping[Service, Service] | None = None,
    ) -> None:
        self._kinds = kinds
        self._meant = {each: each for each in kinds} | dict(aliases or {})
        self._by_spelling: dict[_Words, set[Service]] = defaultdict(set)
        self._by_words: dict[frozenset[str], set[Service]] = defaultdict(set)
        for service, meant in self._meant.items():
            self._by_spelling[words_of(f"{service.namespace} {service.name}")].add(meant)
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
            if self._kinds[self._meant[each]] in kinds
            and (not named.namespace or each.namespace in ("", named.namespace))
            and (own := _words(each.name))
            and (words - _FILLERS or own <= words)
        }
        return only(
            {self._meant[s] for s, score in scores.items() if score == max(scores.values())}
        )

    def by_backend(self, named: Service, near: str) -> Service | None:
        """As `by_name`, or else the longest name within one that a proxy has put together.

        On Kubernetes the name follows its namespace, among those of routes, gateways and ports.
        Docker Compose's project follows the name.
        """
        name, _, provider = named.name.partition("@")
        words, known = words_of(name), self.by_name(named._replace(name=name), near)
        if known or re.search(r"-\d{2,5}$", name):  # Before a port's number, the name is whole.
            return known
        is_routed = provider.startswith("kubernetes") or "route/" in name
        starts = range(len(words)) if is_routed else range(provider == "docker")
        spans = (words[start:stop] for start in starts for stop in range(start + 1, len(words) + 1))
        found = [each for each in spans if each in self._by_spelling]
        return only(self._by_spelling[max(reversed(found), key=len)]) if found else None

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
        if meant := self._meant.get(Service(first, rest)):
            return meant
        if _PRIVATE_DOMAIN.fullmatch(host):
            return self.by_name(Service(first), near)
        # `orders.shop` may be a public name too, but then hardly with a port of its own.
        has_namespace = "." not in rest and address.port not in ("", "80", "443")
        return self.by_name(Service(first, rest), near) if has_namespace else None

    def _fits(self, store: Service, address: Address) -> bool:
        """Whether nothing says that the store serves at another port."""
        ports = self._server_ports.get(store, set()) - {""}
        return not (address.port and ports) or address.port in ports


class Owners:
    """Looks for the names of `components` as whole words in other names."""

    def __init__(self, components: Iterable[Service]) -> None:
        self._by_name: dict[_Words, list[Service]] = defaultdict(list)
        self._by_stem: dict[_Words, list[Service]] = defaultdict(list)
        for each in components:
            self._by_name[words_of(each.name)].append(each)
            self._by_stem[words_of(_ENDING.sub("", each.name.lower()))].append(each)
        self._longest = max(map(len, self._by_name), default=0)

    def find(self, name: str, namespace: str = "", place: str = "") -> Service | None:
        """The component that `name` mentions first, if it is clear which of several is meant.

        `place` is whatever else is said of where the object is, such as its environment.
        """
        words = words_of(name)
        said = {*words, *words_of(place)}
        for found in self._mentioned(words):
            if near := [
                each for each in found if not namespace or each.namespace in ("", namespace)
            ]:
                near = [each for each in near if not _is_elsewhere(each, said)]
                if len(near) > 1:
                    near = [each for each in near if each.namespace in {namespace, *said} - {""}]
                return near[0] if len(near) == 1 else None
        return None

    def _mentioned(self, words: _Words) -> Iterator[list[Service]]:
        """The earliest first, and then the longest. A stem says little, so it must lead."""
        for start in range(len(words)):
            for stop in range(min(start + self._longest, len(words)), start, -1):
                yield self._by_name.get(words[start:stop], [])
                if not start:
                    yield self._by_stem.get(words[:stop], [])


def only(services: Collection[Service]) -> Service | None:
    return next(iter(services)) if len(services) == 1 else None


def words_of(name: str) -> _Words:
    return tuple(re.findall(r"[^\W_]+", name.lower()))


def _words(name: str) -> frozenset[str]:
    """The words of a name, without any port number."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    words = re.findall(r"[^\W_]+", spaced)
    return frozenset(word for word in words if not re.fullmatch(r"80|443|\d{4,5}", word))


def _is_elsewhere(component: Service, said: set[str]) -> bool:
    rehearsals = said & _REHEARSALS
    return bool(rehearsals) and rehearsals.isdisjoint(words_of(" ".join(component)))
