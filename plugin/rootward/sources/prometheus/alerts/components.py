"""Finds what alerts are about, asking Prometheus what a rule selects where no label says it."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from rootward.model import Service
from rootward.model.alert import is_reporter
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import (
    APPLICATIONS,
    NAMESPACES,
    NAMING,
    NODES,
    LabelResolver,
    identifying_labels,
    reported_on,
)
from rootward.sources.prometheus.alerts.rule_index import MatchedAlert
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Labels
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.names import EXPORTED, first_value
from rootward.sources.prometheus.discovery.sources import BoundSource
from rootward.sources.prometheus.presets.schema import matchers_in

_MOST_QUERIES = 5
_MOST_SERIES = 2000
# Long enough to see what has just died.
_WINDOW = "30m"


class AlertedComponent(NamedTuple):
    """The component or node that an alert is about.

    `known` lists the matching components of the catalog: several if the alert is ambiguous or sums
    them up, and none for a node or its disk. `service` is the first of them, else the name that the
    labels give, else None. `signal` is the preset's signal that the rule tests.
    """

    service: Service | None
    known: Sequence[Service] = ()
    node: str | None = None
    signal: str | None = None


class ComponentResolver:
    """Looks an alert up in the catalog. What its series says outranks what its rule adds."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._by_source, self._by_label = _SourceResolver(catalog), LabelResolver(catalog)
        self._serving = {service.name for service in catalog.topology.serving}
        self._node_instances = {
            instance
            for bound, entities in catalog.entities.items()
            if bound.source.node and bound.name_label.label == "instance"
            for instances in entities.values()
            for instance in instances
        }

    @cached_property
    def naming_labels(self) -> list[str]:
        """The server's labels that can name a component."""
        found = self._catalog.capabilities.name_index.label_candidates([*NAMING, *NAMESPACES])
        for bound in self._catalog.entities:
            for each in filter(None, (bound.name_label, bound.caller_label)):
                found += [each.label, *each.namespaces, *each.qualifiers]
        return sorted(set(found))

    def named(self, matched: MatchedAlert) -> AlertedComponent | None:
        """What the labels of the alert's series name outright, if anything."""
        labels, metrics = dict(matched.series_labels), matched.metrics
        found = self._named(labels, metrics)
        # Without the rule, only the series can tell whether `service` was added for routing.
        if matched.lookback is None and "service" in labels:
            del labels["service"]
            other = self._named(labels, metrics)
            return None if other and other.known and other != found else found
        return found

    def resolve(
        self, matched: MatchedAlert, selected: Sequence[Mapping[str, str]] = ()
    ) -> AlertedComponent:
        """`selected` has the labels of the series that went into the alert, if they were read."""
        metrics, own = matched.metrics, matched.series_labels
        if not selected and (found := self._named(own, metrics)):
            return found
        inputs = matched.fired_series or selected
        parts = [part for labels in inputs if (part := self._named(labels, metrics))]
        known = sorted({service for part in parts for service in part.known})
        labels = self._identifying(own, metrics)
        node = self._catalog.node(labels.get("instance", ""))
        if len(known) != 1 and node in self._catalog.services_by_node:
            return _node(node)
        if len({part.service for part in parts}) == 1:
            return parts[0]
        return (
            _one_of(known or self._by_source.all_components(metrics))
            or self._by_any_label(own, metrics)
            or self._by_any_label(matched.alert.labels, metrics)
            or _unknown(own, labels)
            or _unknown({}, self._identifying(matched.alert.labels, metrics))
            or AlertedComponent(None)
        )

    def _named(self, given: Mapping[str, str], metrics: Sequence[str]) -> AlertedComponent | None:
        services = self._by_source.services(metrics, given)
        if services or self._by_source.reads_requests(metrics):
            return _one_of(services)
        if component := self._by_source.component(metrics, given):
            signal = self._by_source.signal(component, metrics, given)
            if component in self._catalog.topology.services:
                return AlertedComponent(component, [component], signal=signal)
            if given.get("instance") in self._node_instances:
                return AlertedComponent(
                    component, (), self._catalog.node(given["instance"]), signal
                )
        if self._by_source.all_components(metrics):
            return None
        return self._by_naming_label(self._identifying(given, metrics))

    def _by_naming_label(self, labels: Mapping[str, str]) -> AlertedComponent | None:
        workload = self._by_label.workload(labels)
        # Some setups give every agent on a node the node's name as its `instance`.
        is_agent = not workload or is_reporter(workload.name)
        if is_agent and labels.get("instance") in self._node_instances:
            return _node(self._catalog.node(labels["instance"]))
        if found := _one_of(self._by_label.services(labels)):
            return found
        if workload:
            return AlertedComponent(workload)
        node = first_value(labels, NODES)
        return _node(self._catalog.node(node)) if node else None

    def _by_any_label(
        self, given: Mapping[str, str], metrics: Sequence[str]
    ) -> AlertedComponent | None:
        labels = self._identifying(given, metrics)
        return self._by_naming_label(labels) or _one_of(
            self._by_label.mentioned(labels)
            or self._by_label.services({"service": reported_on(given)})
        )

    def _identifying(self, given: Mapping[str, str], metrics: Sequence[str]) -> dict[str, str]:
        return identifying_labels(given, metrics, self._serving)


def resolve_alerts(
    reader: Reader, resolver: ComponentResolver, matched_alerts: Sequence[MatchedAlert], at: float
) -> list[AlertedComponent]:
    """What each alert is about. If a query fails, the alert's labels are all there is to go by."""
    named = list(map(resolver.named, matched_alerts))
    queries = {
        index: _query(matched, resolver.naming_labels)
        for index, matched in enumerate(matched_alerts)
        if not named[index] and matched.analysis.series and not matched.fired_series
    }
    asked = list(dict.fromkeys(filter(None, queries.values())))[:_MOST_QUERIES]
    selected: dict[str, list[Labels]] = {}
    for query, pending in [(each, reader.labels(each, at)) for each in asked]:
        with suppress(QueryError):
            selected[query] = reader.wait(pending, share=0.2)
    return [
        named[index] or resolver.resolve(matched, selected.get(queries.get(index, ""), ()))
        for index, matched in enumerate(matched_alerts)
    ]


def _query(matched: MatchedAlert, labels: Sequence[str]) -> str:
    """The names in the series that went into the alert, before the rule summed them up."""
    selectors = matched.analysis.series[0].inputs(matched.labels)
    seen = " or ".join(f"last_over_time({each}[{_WINDOW}])" for each in selectors)
    return seen and f"topk({_MOST_SERIES}, {promql.aggregate('count', labels, seen)})"


def namespace_in(matched: MatchedAlert) -> str:
    given = {**matched.alert.labels, **matched.series_labels}
    return first_value(identifying_labels(given, matched.metrics), NAMESPACES)


def _one_of(known: Sequence[Service]) -> AlertedComponent | None:
    return AlertedComponent(known[0], known) if known else None


def _unknown(given: Mapping[str, str], labels: Mapping[str, str]) -> AlertedComponent | None:
    """A component of which the catalog has no metrics, if a label gives it a name."""
    name = first_value(labels, ("service", *APPLICATIONS, "instance")) or reported_on(given)
    return AlertedComponent(Service(name, first_value(labels, NAMESPACES))) if name else None


def _node(name: str) -> AlertedComponent:
    return AlertedComponent(Service(name), node=name)


class _SourceResolver:
    """Reads an alert's labels as the preset that knows the rule's metrics would read a series."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._subjects = {
            bound: {entity.service for entity in entities}
            for bound, entities in catalog.entities.items()
            if not (bound.source.is_about_services or bound.source.change)
            and (not bound.source.node or bound.source.is_about_disks)
        }
        self._of_services: dict[str, list[BoundSource]] = defaultdict(list)
        for bound in catalog.entities:
            # The common labels of a supplement, such as `job`, may name only a scrape target.
            label = bound.name_label.label.removeprefix(EXPORTED)
            is_exact = not (bound.preset.supplement and label in NAMING)
            if bound.source.is_about_services and is_exact:
                for family in set(map(_family, _metrics_of(bound))):
                    self._of_services[family].append(bound)
        self._alike: dict[tuple[str, ...], dict[BoundSource, int]] = {}

    def reads_requests(self, metrics: Collection[str]) -> bool:
        """Whether a preset reads services' requests from one of these metrics."""
        return any(not bound.preset.supplement for bound in self._reading(metrics))

    def services(self, metrics: Collection[str], labels: Mapping[str, str]) -> Sequence[Service]:
        """The service of these metrics, if the labels have its name as its preset does."""
        found = (self._catalog.subject(b, b.relabel(labels)) for b in self._reading(metrics))
        return list(filter(None, found))[:1]

    def component(self, metrics: Collection[str], labels: Mapping[str, str]) -> Service | None:
        """The store, proxy, backend, disk or target that the labels of these metrics name."""
        likeness = self._likeness(metrics)
        # A frontend and a backend may have the same label, and even the same name.
        closest = [bound for bound in likeness if likeness[bound] == max(likeness.values())]
        closest.sort(key=lambda bound: not bound.caller_label)
        own = [bound for bound in likeness if not bound.caller_label]
        for bound in (*closest, *own) if metrics else self._with_telling_labels(labels):
            named = self._catalog.subject(bound, bound.relabel(labels))
            if named and named in self._subjects[bound]:
                return named
        return None

    def all_components(self, metrics: Collection[str]) -> Sequence[Service]:
        """The stores, proxies and targets that have metrics like these."""
        own = (
            each for each in self._likeness(metrics) if not (each.caller_label or each.source.node)
        )
        return sorted({service for bound in own for service in self._subjects[bound]})

    def signal(
        self, component: Service, metrics: Collection[str], labels: Mapping[str, str]
    ) -> str | None:
        """The component's signal that is made of these metrics, and of the fewest others."""
        found = [
            (len(read), name)
            for bound, subjects in self._subjects.items()
            if metrics and component in subjects and not bound.caller_label
            for name, read in bound.metrics_by_signal.items()
            if read.issuperset(metrics) and not _is_narrower(bound.signals.get(name, ""), labels)
        ]
        return min(found, key=lambda each: each[0])[1] if found else None

    def _reading(self, metrics: Collection[str]) -> list[BoundSource]:
        return [bound for name in metrics for bound in self._of_services.get(_family(name), ())]

    def _likeness(self, metrics: Collection[str]) -> Mapping[BoundSource, int]:
        """The sources whose metrics begin like these, the most alike first."""
        if (key := tuple(metrics)) not in self._alike:
            pairs = ((bound, _shared_words(bound, metrics)) for bound in self._subjects)
            self._alike[key] = dict(sorted((p for p in pairs if p[1]), key=lambda pair: -pair[1]))
        return self._alike[key]

    def _with_telling_labels(self, labels: Mapping[str, str]) -> list[BoundSource]:
        """For an unknown rule, the sources whose labels name a disk, a backend or a target."""
        return [
            bound
            for bound in self._subjects
            if (bound.source.node or bound.source.reference == "service")
            and (bound.caller_label or bound.source.node or self._is_probe(bound, labels))
            and self._catalog.entity_of(bound, bound.relabel(labels))
        ]

    def _is_probe(self, bound: BoundSource, labels: Mapping[str, str]) -> bool:
        probed = self._catalog.entities[bound].values()
        return any(labels.get(bound.name_label.key) in targets for targets in probed)


def _is_narrower(template: str, labels: Mapping[str, str]) -> bool:
    """Whether a signal reads only a part, such as `state="active"`, that the alert does not."""
    equalities = (each for each in matchers_in(template) if each.operator == "=")
    return any(labels.get(each.label) != each.literal[1:-1] for each in equalities)


def _family(metric: str) -> str:
    """A histogram's name, of which its series have their own."""
    return re.sub("_(bucket|count|sum)$", "", metric)


def _metrics_of(bound: BoundSource) -> set[str]:
    own = {each.metric.replace(".", "_") for each in bound.presence_selectors}
    return own.union(*bound.metrics_by_signal.values())


def _shared_words(bound: BoundSource, metrics: Collection[str]) -> int:
    """The most words with which one of the source's metrics and one of these both begin."""
    pairs = (
        zip(first.split("_"), second.split("_"), strict=False)
        for first in _metrics_of(bound)
        for second in metrics
    )
    return max((len(list(takewhile(lambda p: p[0] == p[1], each))) for each in pairs), default=0)
