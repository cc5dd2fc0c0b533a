"""Names the components that presets find, and keeps their exporters from counting as ones."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from rootward.model import Component, ComponentKind, Service
from rootward.prometheus.discovery._bound_sources import BoundSource
from rootward.prometheus.discovery._name_labels import NameLabel
from rootward.prometheus.discovery._pod_index import PodIndex

Seen = Mapping[BoundSource, Sequence[Mapping[str, str]]]

_EXPORTER_WORDS = re.compile(r"^prometheus[-_]|[-_]?(exporter|metrics)$")


class ComponentNames:
    """Reads the component that a series names.

    `exported` maps the name of each exporter to the component that it reports on.
    """

    def __init__(self, seen: Seen, pod_index: PodIndex) -> None:
        self._pod_index = pod_index
        claims: dict[Service, set[str]] = defaultdict(set)
        exporters: set[tuple[Service, str]] = set()
        for bound, rows in seen.items():
            is_exporter = bound.name_label.form == "exporter"
            serves = not (bound.preset.supplement or bound.source.alias or bound.caller_label)
            for labels in rows if is_exporter or serves else ():
                if name := bound.name_label.service(labels, bound.preset.ignore):
                    # A mesh that names a database by its workload means that very database.
                    is_target = bound.name_label.label in ("service", "app", "job")
                    claims[name] |= (
                        {bound.preset.name if is_exporter else ""} if is_target else set()
                    )
                    exporters |= {(name, bound.preset.name)} if is_exporter else set()
        # One job may scrape several kinds of exporter, or an exporter beside an app.
        self._names = {
            (name, preset): _reported_on(name, preset if claims[name] - {preset} else "")
            for name, preset in exporters
        }
        self.exported = {
            name: component for (name, _), component in self._names.items() if len(claims[name]) < 2
        }
        self._exporters = {name for name, _ in exporters if "" not in claims[name]}

    def subject(self, bound: BoundSource, labels: Mapping[str, str]) -> Service | None:
        """The component, callee or node that a series of this source is about."""
        return self._read(bound, bound.name_label, labels)

    def caller(self, bound: BoundSource, labels: Mapping[str, str]) -> Service | None:
        return self._read(bound, bound.caller_label, labels) if bound.caller_label else None

    def declared(self, seen: Seen) -> Iterator[tuple[Service, Component]]:
        """The components to which a preset gives a kind other than `service`."""
        for bound, rows in seen.items():
            ends = ((bound.source.service, self.subject), (bound.source.caller, self.caller))
            for naming, read in ends:
                if naming and naming.kind is not ComponentKind.SERVICE:
                    component = Component(naming.kind, bound.preset.advice)
                    names = (read(bound, labels) for labels in rows)
                    yield from ((name, component) for name in names if name)

    def _read(
        self, bound: BoundSource, name_label: NameLabel, labels: Mapping[str, str]
    ) -> Service | None:
        if not (name := name_label.service(labels, bound.preset.ignore)):
            return None
        if name_label.form == "exporter":
            return self._names.get((name, bound.preset.name), _reported_on(name))
        if name_label.form == "pod":
            name = self._pod_index.corrected(name)
        # An exporter's container is its own, unless it has the component's name, as a sidecar does.
        is_own = bound.preset.scrape_target or self.exported.get(name, name) != name
        return None if name in self._exporters and is_own and not bound.source.node else name


def _reported_on(exporter: Service, preset: str = "") -> Service:
    """Such as `postgres` for the job `postgres-exporter`."""
    name = _EXPORTER_WORDS.sub("", exporter.name) or exporter.name
    return exporter._replace(name=f"{name}-{preset}" if preset else name)
