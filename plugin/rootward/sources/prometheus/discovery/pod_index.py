"""Relates pods, owners, Kubernetes Services, nodes and zones, by the presets' `facts`."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rootward.model import Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.responses import Labels
from rootward.sources.prometheus.discovery.matching import LOOPBACK, Address, only
from rootward.sources.prometheus.discovery.names import POD_SUFFIX, NameIndex, first_value, host_of
from rootward.sources.prometheus.presets.schema import Fact, selectors_in

_POD = re.compile(f"(.+?)(?:{POD_SUFFIX})", re.DOTALL)
# The suffix that a Deployment or CronJob adds to the names of its ReplicaSets or Jobs.
_OWNER_SUFFIX = {"replicaset": re.compile(r"-[^-]+$"), "job": re.compile(r"-\d{8,}$")}
# The zone in a node's provider ID, at AWS and at Google. Azure's has none.
_PROVIDER_ZONE = re.compile(r"(?:aws|gce)://[^/]*/([^/]+)/")


class PodRecord(NamedTuple):
    """A pod, or a scrape target outside any pod. `service` is empty if no label names one."""

    namespace: str
    pod: str
    address: str
    node: str
    service: str


class PodIndex:
    """Looks up the workload of a pod, and the node at an address.

    `behind` has the workload for each other name of one: its Kubernetes Services and scrape jobs.
    `jobs` are the workloads that run to completion, and `zones` is by node.
    """

    def __init__(self, rows: Sequence[Mapping[str, str]] = ()) -> None:
        """Each row maps roles, such as `pod` or `node`, to label values."""
        self._owners: dict[tuple[str, str], str] = {}
        self._nodes: dict[str, str] = {}
        self._mounts: dict[tuple[str, str], str] = {}
        self.jobs: set[Service] = set()
        self.zones: dict[str, str] = {}
        exporters: dict[str, set[str]] = defaultdict(set)
        for row in rows:
            kind = row.get("owner_kind", "").lower()  # As Azure gives it.
            if {"pod", "owner"} <= row.keys() and kind not in ("<none>", "node"):
                suffix = _OWNER_SUFFIX.get(kind)
                owner = suffix.sub("", row["owner"]) if suffix else row["owner"]
                self._owners[row.get("namespace", ""), row["pod"]] = owner
                if kind == "job":
                    self.jobs.add(Service(owner, row.get("namespace", "")))
            in_id = _PROVIDER_ZONE.match(row.get("provider", ""))
            if "node" in row and (zone := row.get("zone") or (in_id and in_id[1])):
                self.zones[row["node"]] = zone
            if {"pod", "claim"} <= row.keys():
                self._mounts[row.get("namespace", ""), row["claim"]] = row["pod"]
            if {"host", "node"} <= row.keys():
                self._nodes.setdefault(row["host"], row["node"])
                exporters[_host(row["host"])].add(row["node"])
        self._misnamed = _misnamed(self._owners)
        self._hosts = {host: min(nodes) for host, nodes in exporters.items() if len(nodes) == 1}
        self.records = [
            PodRecord(*(row.get(role, "") for role in PodRecord._fields))
            for row in rows
            if "address" in row or {"pod", "node"} <= row.keys()
        ]
        self.behind = self._behind(rows)

    def workload(self, pod: str, namespace: str) -> Service:
        if owner := self._owners.get((namespace, pod)):
            return Service(owner, namespace)
        return _by_name(pod, namespace)

    def mounting(self, claim: str, namespace: str) -> Service | None:
        """The workload of a pod that mounts a persistent volume claim."""
        pod = self._mounts.get((namespace, claim))
        return self.workload(pod, namespace) if pod else None

    def corrected(self, guess: Service) -> Service:
        """The real owner of the pods whose workload was guessed from their names."""
        return self._misnamed.get(guess, guess)

    def node(self, address: str) -> str:
        """The node at an address. Its Kubernetes name is preferred to its host name."""
        host = _host(address)
        return self._nodes.get(host) or self._nodes.get(address) or self._hosts.get(host, host)

    def _behind(self, rows: Sequence[Mapping[str, str]]) -> dict[Service, Service]:
        """The names that lead to the pods of one workload only."""
        placed = {(each.namespace, each.pod) for each in self.records if each.node}
        pods = {key: self.workload(*key[::-1]) for key in placed | self._owners.keys() if key[1]}
        # An address is given out again, and pods on the host's network share theirs.
        by_ip = defaultdict(set)
        for row in rows:
            key = row.get("namespace", ""), row.get("pod", "")
            if key in pods and row.get("ip", row.get("host")) != row.get("host"):
                by_ip[key[0], row["ip"]].add(pods[key])
        fitting: dict[Service, set[Service]] = {}
        for row in rows:
            namespace = row.get("namespace", "")
            own = pods.get((namespace, row.get("pod", "")))
            found = {own} if own else by_ip.get((namespace, row.get("ip", "")))
            sliced = row.get("endpointslice", "").rpartition("-")[0]
            for name in filter(None, (row.get("service"), row.get("job"), sliced)):
                if found:
                    named = Service(name, namespace)
                    fitting[named] = fitting.get(named, found) & found
        workloads = set(pods.values())
        return {
            name: workload
            for name, found in fitting.items()
            if name not in workloads and (workload := only(found))
        }


class FactQuery:
    """The query for the facts that a server has. `read` turns its result into a `PodIndex`."""

    def __init__(self, facts: Sequence[Fact], name_index: NameIndex, seconds: float) -> None:
        self._roles: dict[str, Mapping[str, Sequence[str]]] = {}
        queries = {}
        for key, fact in zip(map(str, range(len(facts))), facts, strict=True):
            roles = {
                str(role): name_index.label_candidates(names) for role, names in fact.labels.items()
            }
            selectors = (each.text() for each in name_index.resolve(selectors_in(fact.metric)))
            if seen := promql.sample_counts(selectors, seconds):
                labels = (name for names in roles.values() for name in names)
                self._roles[key], queries[key] = roles, promql.aggregate("count", labels, seen)
        self.text = promql.union(queries)

    def read(self, answer: Sequence[Labels]) -> PodIndex:
        rows = []
        for key, roles in self._roles.items():
            for labels in (each for each in answer if promql.union_key(each) == key):
                row = {role: first_value(labels, names) for role, names in roles.items()}
                rows.append({role: value for role, value in row.items() if value})
        return PodIndex(rows)


def _host(address: str) -> str:
    return LOOPBACK if Address.parse(address).host == LOOPBACK else host_of(address)


def _by_name(pod: str, namespace: str) -> Service:
    named = _POD.fullmatch(pod)
    return Service(named[1] if named else pod, namespace)


def _misnamed(owners: Mapping[tuple[str, str], str]) -> dict[Service, Service]:
    """Maps guessed workloads to owners, only where one to one: queries sum by the guess."""
    pairs = {(_by_name(pod, ns), Service(owner, ns)) for (ns, pod), owner in owners.items()}
    uses = Counter(service for pair in pairs for service in pair)
    return {guess: owner for guess, owner in pairs if uses[guess] == uses[owner] == 1}
