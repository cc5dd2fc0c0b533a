"""Asks a server which labels part its services into scopes."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rootward.model import Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Labels
from rootward.sources.prometheus.discovery.capabilities import read_names
from rootward.sources.prometheus.discovery.intervals import HOUR
from rootward.sources.prometheus.discovery.names import NameIndex
from rootward.sources.prometheus.discovery.sources import BoundSource, bind_sources
from rootward.sources.prometheus.presets.schema import Preset, TemplateSelector

# Each row spells one thing, so an alert may use one name and the series another.
_SYNONYMS = (
    (
        *("cluster", "cluster_name", "k8s_cluster", "k8s_cluster_name"),
        *("kube_cluster", "kubernetes_cluster"),
    ),
    ("env", "environment", "deployment_environment", "deployment_environment_name"),
    ("region", "cloud_region", "datacenter", "dc"),
)
# These may also name a database's cluster, a group of hosts, or where one system has a part.
_AMBIGUOUS = {"cluster", "cluster_name", *_SYNONYMS[2]}
_REPLICA = re.compile(r"(?!is_)(\w+_)?replica|__replica__", re.ASCII)

# Services are looked for in all scopes at once, so for less long than the exporters' few series.
_SERVICE_SECONDS, _EXPORTER_SECONDS = HOUR / 2, 2 * HOUR
_SHARE_OF_DEADLINE = 0.3
_SIGHTING_BYTES = 500
_MANY_SIGHTINGS = 1000


@dataclass(frozen=True)
class ScopeLabels:
    """The labels that may hold a scope: those of the setting, or else the common ones."""

    configured: tuple[str, ...] | None = None

    @property
    def names(self) -> list[str]:
        common = (name for row in _SYNONYMS for name in row)
        return list(common if self.configured is None else map(_plain, self.configured))

    def among(self, names: Collection[str]) -> list[str]:
        own = self.names
        return sorted(name for name in names if _plain(name) in own)

    def of(self, labels: Mapping[str, str]) -> dict[str, str]:
        """Those of these labels that may hold a scope."""
        return {name: labels[name] for name in self.among(labels) if labels[name]}

    def value(self, name: str, labels: Mapping[str, str]) -> str:
        """The value of the label `name`, or else of a synonym."""
        given = {_plain(key): value for key, value in self.of(labels).items()}
        synonyms = next((row for row in _SYNONYMS if _plain(name) in row), ())
        return next((given[each] for each in (_plain(name), *synonyms) if each in given), "")

    def is_ambiguous(self, name: str) -> bool:
        return self.configured is None and _plain(name) in _AMBIGUOUS

    def replicas_among(self, names: Collection[str]) -> tuple[str, ...]:
        """The labels that may name the Prometheus that scraped a series, of several that did."""
        return tuple(sorted(set(filter(_REPLICA.fullmatch, names)) - set(self.names)))


def _plain(name: str) -> str:
    """Prometheus 3 may keep the dots of `k8s.cluster.name`."""
    return name.replace(".", "_")


class Sighting(NamedTuple):
    """A service in one metric of a preset, with the scope labels that it has there."""

    preset: str
    metric: str
    service: Service
    labels: Mapping[str, str]
    # False for the metrics of all that runs, which describe exporters and monitoring too.
    serves: bool


class ScopeIndex:
    """The services of all scopes. `exported` has the label sets of the other components."""

    def __init__(
        self,
        names: ScopeLabels,
        sightings: Sequence[Sighting] = (),
        exported: Sequence[Mapping[str, str]] = (),
        replicas: tuple[str, ...] = (),
    ) -> None:
        self.names, self.sightings, self.replicas = names, sightings, replicas
        seen: dict[str, set[str]] = defaultdict(set)
        for labels in (*(each.labels for each in sightings), *exported):
            for name, value in labels.items():
                seen[name].add(value)
        self.values: Mapping[str, set[str]] = dict(sorted(seen.items()))
        self._groups = {
            name: {value: group for group in self._alternatives(name) for value in group}
            for name in self.values
        }

    @property
    def is_large(self) -> bool:
        return len(self.sightings) > _MANY_SIGHTINGS

    def rivals(self, name: str, value: str) -> set[str]:
        """The values that are other scopes than this one. Empty if this one is no scope."""
        return self._groups[name].get(value, set()) - {value}

    def _alternatives(self, name: str) -> list[set[str]]:
        """Sets of values that exclude each other. One may hold "", for the label's absence."""
        by_service: dict[tuple[str, str], set[str]] = defaultdict(set)
        for each in self.sightings:
            by_service[each.metric, each.service.name].add(each.labels.get(name, ""))
        # Two values are alternatives if one service has both in one metric.
        links = [values - {""} for values in by_service.values()]
        if not self.names.is_ambiguous(name):
            serving = {each.labels.get(name, "") for each in self.sightings if each.serves} - {""}
            links.append(serving or self.values[name])
        groups = _joined(links)
        # Series without the label are shared by all scopes, unless they are one more copy.
        unlabelled = [values for values in by_service.values() if "" in values]
        for group in groups:
            if 2 * sum(not values.isdisjoint(group) for values in unlabelled) > len(unlabelled):
                group.add("")
                break
        return groups


def read_scope_index(
    reader: Reader, presets: Sequence[Preset], names: ScopeLabels, end: float
) -> ScopeIndex:
    """Makes no query of its own on a server without such labels. Raises `QueryError`."""

    def compute() -> ScopeIndex:
        name_index = read_names(reader, presets, end)
        # Some servers do not list their labels.
        labels = names.among(name_index.labels or names.names)
        replicas = names.replicas_among(name_index.labels)
        if not labels:
            return ScopeIndex(names, replicas=replicas)
        bound_sources = [each for preset in presets for each in bind_sources(preset, name_index)]
        naming = {str(key): each for key, each in enumerate(_naming_services(bound_sources))}
        queries = {key: _services_query(each, labels) for key, each in naming.items()}
        for metric in _exporter_metrics(bound_sources, name_index):
            seen = promql.sample_counts([promql.selector(metric)], _EXPORTER_SECONDS)
            queries[str(len(queries))] = promql.aggregate("count", labels, seen)
        pending = [reader.labels(query, end) for query in promql.unions(queries)]
        rows = [row for each in pending for row in reader.wait(each, _SHARE_OF_DEADLINE)]
        of_services = [row for row in rows if promql.union_key(row) in naming]
        return ScopeIndex(
            names,
            list(_sightings(of_services, naming, names)),
            [names.of(row) for row in rows if promql.union_key(row) not in naming],
            replicas,
        )

    return reader.cached(("scopes", end), compute, lambda it: _SIGHTING_BYTES * len(it.sightings))


def _naming_services(bound_sources: Sequence[BoundSource]) -> list[BoundSource]:
    """Only these decide what a scope is: an exporter's `cluster` is often the one it reports on."""
    naming = {
        (each.name_label, *each.presence_selectors): each
        for each in reversed(bound_sources)
        if each.source.is_about_services and not (each.source.alias or each.source.change)
    }
    return list(naming.values())


def _services_query(bound: BoundSource, labels: Sequence[str]) -> str:
    name = bound.name_label
    selectors = (each.text(name.matchers()) for each in bound.presence_selectors)
    seen = name.relabelled(promql.sample_counts(selectors, _SERVICE_SECONDS))
    return promql.aggregate("count", [name.key, *name.namespaces, *labels], seen)


def _exporter_metrics(bound_sources: Sequence[BoundSource], name_index: NameIndex) -> list[str]:
    """All that they read of databases, proxies and probes, since only some may have the label."""
    metrics = set()
    for bound in bound_sources:
        if not (bound.source.is_about_services or bound.source.node):
            read = (name for names in bound.metrics_by_signal.values() for name in names)
            selectors = name_index.resolve(
                (TemplateSelector(name, ()) for name in read), otlp=bound.source.otlp
            )
            metrics |= {each.metric for each in (*selectors, *bound.presence_selectors)}
    return sorted(metric for metric in metrics if not metric.endswith(("_bucket", "_sum")))


def _sightings(
    rows: Sequence[Labels], naming: Mapping[str, BoundSource], names: ScopeLabels
) -> Iterator[Sighting]:
    for row in rows:
        bound = naming[promql.union_key(row)]
        preset, metric = bound.preset, bound.presence_selectors[0].metric
        if service := bound.name_label.service(row, preset.ignore):
            yield Sighting(preset.name, metric, service, names.of(row), not preset.supplement)


def _joined(sets: Collection[set[str]]) -> list[set[str]]:
    """The sets, with those that overlap joined into one."""
    groups: list[set[str]] = []
    for values in filter(None, sets):
        apart = [group for group in groups if group.isdisjoint(values)]
        groups = [*apart, values.union(*(group for group in groups if group & values))]
    return groups
