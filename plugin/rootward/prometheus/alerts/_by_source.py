"""Resolves an alert through the presets that read the metrics of its rule."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile

from rootward.model import Service
from rootward.prometheus.alerts._labels import NAMING
from rootward.prometheus.discovery import EXPORTED, BoundSource, Catalog
from rootward.prometheus.presets import matchers_in


class SourceResolver:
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
