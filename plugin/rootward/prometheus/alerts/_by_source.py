"""Resolves alerts on databases, queues, proxies, disks and probes through their presets."""

from collections.abc import Collection, Mapping, Sequence
from itertools import takewhile

from rootward.model import Service
from rootward.prometheus.discovery import BoundSource, Catalog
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

    def components(self, metrics: Collection[str], labels: Mapping[str, str]) -> Sequence[Service]:
        """What an alert with these labels is about, if its rule reads these metrics."""
        likeness = {bound: _likeness(bound, metrics) for bound in self._subjects}
        alike = sorted(filter(likeness.__getitem__, likeness), key=lambda each: -likeness[each])
        # A frontend and a backend may have the same label, and even the same name.
        closest = [bound for bound in alike if likeness[bound] == likeness[alike[0]]]
        own = [bound for bound in alike if not bound.caller_label]
        for bound in (*closest, *own) if metrics else self._with_telling_labels(labels):
            named = self._catalog.subject(bound, bound.relabel(labels))
            if named and named in self._subjects[bound]:
                return [named]
        unnamed = (bound for bound in own if not bound.source.node)
        return sorted({service for bound in unnamed for service in self._subjects[bound]})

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


def _likeness(bound: BoundSource, metrics: Collection[str]) -> int:
    """The most words with which one of the source's metrics and one of these both begin."""
    own = {each.metric for each in bound.presence_selectors}
    pairs = (
        zip(first.split("_"), second.split("_"), strict=False)
        for first in own.union(*bound.metrics_by_signal.values())
        for second in metrics
    )
    return max((len(list(takewhile(lambda p: p[0] == p[1], each))) for each in pairs), default=0)
