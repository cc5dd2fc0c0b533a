"""Reads the component that a series is about, and those that it refers to, such as backends."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence, Set

from rootward.model import ComponentKind, Service
from rootward.sources.prometheus.discovery.matching import (
    LOOPBACK,
    Address,
    NameMatcher,
    only,
    words_of,
)
from rootward.sources.prometheus.discovery.names import NameLabel, at_host, first_value
from rootward.sources.prometheus.discovery.pod_index import PodIndex
from rootward.sources.prometheus.discovery.sources import TARGET_LABELS, BoundSource
from rootward.sources.prometheus.presets.schema import Source

Seen = Mapping[BoundSource, Sequence[Mapping[str, str]]]
_Reporter = Callable[[BoundSource, Mapping[str, str]], Service | None]

_EXPORTER_WORDS = re.compile(r"^prometheus[-_]|[-_]?(exporter|metrics)$")
# As in `kafka-2`, `b-2.orders.example` and `orders-kafka-bootstrap`.
_BROKER_WORDS = re.compile(r"^(b|broker)-?\d+[.-]|-(\d+|brokers|bootstrap|headless)(?=\.|$)")
# Traefik adds its provider, and a hash for an IngressRoute. Envoy Gateway adds the route's rule.
_PROXY_ENDING = re.compile(r"(-[0-9a-f]{20})?@\w+$|/rule/\d+.*")
# What the name of a job of probes says of the probing, and not of the target.
_PROBE_WORDS = re.compile(
    r"blackbox|probe[rs]?|prometheus|exporter|monitoring|metrics|(health)?checks?|health|uptime"
    r"|https?|2xx|tcp|connect|icmp|ping|tls|ssl|targets?|endpoints?|services?|(in|ex)ternal"
)

_CLIENTS = (ComponentKind.SERVICE, ComponentKind.PROXY)


class ComponentNames:
    """Reads the component that a series names.

    `exported` maps the name of each exporter to the component that it reports on.
    """

    def __init__(self, seen: Seen, pod_index: PodIndex) -> None:
        self.pod_index = pod_index
        only_exporters = _jobs_of_exporters(seen, pod_index)
        presets: dict[Service, set[str]] = defaultdict(set)
        apps: set[Service] = set()
        for bound, rows in seen.items():
            for label in filter(None, (bound.name_label, bound.caller_label)):
                if label.form == "exporter" or _names_an_app(bound, label):
                    names = filter(None, (label.service(row, bound.preset.ignore) for row in rows))
                    for name in names:
                        if label.form == "exporter":
                            presets[name].add(bound.preset.name)
                        elif name not in only_exporters:
                            apps.add(name)
        # One job may scrape several kinds of exporter, or an exporter beside an app.
        shared = {name for name, own in presets.items() if len(own) > 1 or name in apps}
        self._names = {
            (name, preset): _reported_on(name, preset if name in shared else "")
            for name, own in presets.items()
            for preset in own
        }
        self.exported = {name: to for (name, _), to in self._names.items() if name not in shared}
        self._reporting = presets.keys() - apps
        self._exporters = self._reporting | only_exporters
        self._transparent = _transparent_proxies(seen)

    def subject(self, bound: BoundSource, labels: Mapping[str, str]) -> Service | None:
        """The component, callee or node that a series of this source is about."""
        return self._read(bound, bound.name_label, labels)

    def caller(self, bound: BoundSource, labels: Mapping[str, str]) -> Service | None:
        return self._read(bound, bound.caller_label, labels) if bound.caller_label else None

    def _read(
        self, bound: BoundSource, name_label: NameLabel, labels: Mapping[str, str]
    ) -> Service | None:
        if not (name := name_label.service(labels, bound.preset.ignore)):
            return None
        if bound.source.transparent or (bound.preset.name, name) in self._transparent:
            return None
        if name_label.form == "exporter":
            return self._names.get((name, bound.preset.name), _reported_on(name))
        if name_label.form == "pod":
            name = self.pod_index.corrected(name)
        if name not in self._exporters or bound.source.node:
            return name
        is_own = (
            bound.preset.scrape_target
            or (name in self._reporting and _names_an_app(bound, name_label))
            # An exporter's container is its own, unless it is a sidecar with the component's name.
            or self.exported.get(name, name) != name
        )
        return None if is_own else name


class References:
    """Reads the component that a series refers to, for sources that have a `reference`.

    `reporter` reads the component that a series of any other source is about.
    """

    def __init__(self, seen: Seen, matcher: NameMatcher, reporter: _Reporter) -> None:
        self._matcher = matcher
        self._servers: dict[str, set[Service]] = defaultdict(set)
        self._ports: dict[str, set[str]] = defaultdict(set)
        self._clusters: dict[str, set[Address]] = defaultdict(set)
        self._by_protocol, self._probe_jobs = _by_protocol(seen, reporter), _probe_jobs(seen)
        self._probed = Counter(self._probe_jobs.values())
        for bound, rows in seen.items():
            for labels in rows if bound.source.reference == "service" else ():
                if cluster := _cluster(bound.name_label, labels):
                    self._clusters[labels[bound.name_label.key]].add(cluster)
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
        elif address := _address(label, labels) or self._one_of_several(label, labels):
            known = self._matcher.by_address(address, named.namespace or near, source.service.kind)
            named = self._named_by_host(address)
            if label.form == "target" and (job := self._probe_jobs.get(address)):
                known = known or self._matcher.by_name(Service(job), near)
                is_alone = self._probed[job] == 1
                named = Service(job if is_alone else f"{job} ({named.name})")
        else:
            known = self._matcher.by_backend(named, near)
            named = named._replace(name=_PROXY_ENDING.sub("", named.name) or named.name)
            known = known or self._matcher.by_address(
                Address.parse(named.name), near, source.service.kind
            )
        if not known and label.form == "name" and source.service.kind.edge == "uses":
            # A client may name only the software, as in `postgresql` or `native_redis`.
            known = only(self._by_protocol.get(named.name.rpartition("_")[2], ()))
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

    def _one_of_several(self, label: NameLabel, labels: Mapping[str, str]) -> Address | None:
        """The cluster of a broker, if others go by the same name, such as `kafka`."""
        is_shared = len(self._clusters.get(labels[label.key], ())) > 1
        return _cluster(label, labels) if is_shared else None

    def _named_by_host(self, address: Address) -> Service:
        needs_port = address.host == LOOPBACK or len(self._ports.get(address.host, ())) > 1
        return Service(str(address)) if needs_port else at_host(address.host)


def _names_an_app(bound: BoundSource, label: NameLabel) -> bool:
    """Whether the label names a scrape target that reports on its own work.

    A mesh that names a database by its workload means that very database, and not its exporter.
    """
    source = bound.source
    if label.label not in TARGET_LABELS or source.alias or source.caller or source.node:
        return False
    return not (bound.preset.supplement and source.is_about_services)


def _transparent_proxies(seen: Seen) -> set[tuple[str, Service]]:
    """The proxies that only pass calls on, each with its preset's name."""

    def named(is_wanted: Callable[[Source], object]) -> set[tuple[str, Service]]:
        return {
            (bound.preset.name, name)
            for bound, rows in seen.items()
            for labels in (rows if is_wanted(bound.source) else ())
            if (name := bound.name_label.service(labels))
        }

    if not (proxies := named(lambda source: source.transparent)):
        return proxies
    # What serves requests of its own is no mere proxy, whatever its name.
    return proxies - named(lambda source: source.signals and not source.caller)


def _jobs_of_exporters(seen: Seen, pod_index: PodIndex) -> set[Service]:
    """The jobs all of whose targets report on something else: a server, a node or a probed URL."""
    reporters = {
        (first_value(labels, TARGET_LABELS), labels.get("instance"))
        for bound, rows in seen.items()
        if bound.name_label.form in ("exporter", "target") or bound.source.node
        for labels in rows
    }
    found: dict[Service, bool] = {}
    for record in (each for each in pod_index.records if each.service):
        job = Service(record.service, record.namespace)
        found[job] = found.get(job, True) and (record.service, record.address) in reporters
    return {job for job, only_reports in found.items() if only_reports}


def _reported_on(exporter: Service, preset: str = "") -> Service:
    """Such as `postgres` for the job `postgres-exporter`."""
    name = _EXPORTER_WORDS.sub("", exporter.name) or exporter.name
    return exporter._replace(name=f"{name}-{preset}" if preset else name)


def _api(name: str) -> str:
    """Such as `shop.Cart` for the method `/shop.Cart/Add`."""
    return name.lstrip("/").partition("/")[0] or name


def _by_protocol(seen: Seen, reporter: _Reporter) -> dict[str, set[Service]]:
    """The servers with metrics of their own, by each name of their software."""
    found: dict[str, set[Service]] = defaultdict(set)
    for bound, rows in seen.items():
        for name in bound.preset.protocol.names if bound.preset.protocol else ():
            own = rows if bound.location_labels else ()
            found[name].update(filter(None, (reporter(bound, labels) for labels in own)))
    return found


def _probe_jobs(seen: Seen) -> dict[Address, str]:
    """What each probed IP is by its job, such as `gateway` for `blackbox-gateway`."""
    named = []
    for bound, rows in seen.items():
        for labels in rows if bound.name_label.form == "target" else ():
            words = words_of(labels.get("job", "").rpartition("/")[2])
            name = "-".join(word for word in words if not _PROBE_WORDS.fullmatch(word))
            if name and (address := _address(bound.name_label, labels)) and address.is_bare:
                named.append((address, name))
    return dict(sorted(named))


def _cluster(label: NameLabel, labels: Mapping[str, str]) -> Address | None:
    """What the host names of one cluster's brokers have in common. IPs have nothing."""
    if label.form != "name" or not (value := first_value(labels, label.qualifiers)):
        return None
    address = Address.parse(value)
    return None if address.is_bare else Address(_BROKER_WORDS.sub("", address.host))


def _address(label: NameLabel, labels: Mapping[str, str]) -> Address | None:
    if label.form not in ("host", "target") or not (value := labels.get(label.key)):
        return None
    address = Address.parse(value)
    return address._replace(port=address.port or first_value(labels, label.qualifiers))
