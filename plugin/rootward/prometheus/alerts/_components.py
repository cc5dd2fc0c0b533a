"""Resolves an alert to the component or node that it is about."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rootward.model import Service
from rootward.prometheus.alerts._by_label import LabelResolver
from rootward.prometheus.alerts._by_source import SourceResolver
from rootward.prometheus.alerts._labels import (
    APPLICATIONS,
    NAMESPACES,
    NAMING,
    NODES,
    identifying_labels,
    is_reporter,
    reported_on,
)
from rootward.prometheus.alerts._rule_index import MatchedAlert
from rootward.prometheus.discovery import Catalog, first_value

Labels = Mapping[str, str]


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
        self._by_source, self._by_label = SourceResolver(catalog), LabelResolver(catalog)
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

    def resolve(self, matched: MatchedAlert, selected: Sequence[Labels] = ()) -> AlertedComponent:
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

    def _named(self, given: Labels, metrics: Sequence[str]) -> AlertedComponent | None:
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

    def _by_naming_label(self, labels: Labels) -> AlertedComponent | None:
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

    def _by_any_label(self, given: Labels, metrics: Sequence[str]) -> AlertedComponent | None:
        labels = self._identifying(given, metrics)
        return self._by_naming_label(labels) or _one_of(
            self._by_label.mentioned(labels)
            or self._by_label.services({"service": reported_on(given)})
        )

    def _identifying(self, given: Labels, metrics: Sequence[str]) -> dict[str, str]:
        return identifying_labels(given, metrics, self._serving)


def namespace_in(matched: MatchedAlert) -> str:
    given = {**matched.alert.labels, **matched.series_labels}
    return first_value(identifying_labels(given, matched.metrics), NAMESPACES)


def _one_of(known: Sequence[Service]) -> AlertedComponent | None:
    return AlertedComponent(known[0], known) if known else None


def _unknown(given: Labels, labels: Labels) -> AlertedComponent | None:
    """A component of which the catalog has no metrics, if a label gives it a name."""
    name = first_value(labels, ("service", *APPLICATIONS, "instance")) or reported_on(given)
    return AlertedComponent(Service(name, first_value(labels, NAMESPACES))) if name else None


def _node(name: str) -> AlertedComponent:
    return AlertedComponent(Service(name), node=name)
