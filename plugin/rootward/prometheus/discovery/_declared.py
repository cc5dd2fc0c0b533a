"""The components and calls that sources name outright, before any name is matched."""

from collections.abc import Collection, Iterator

from rootward.model import Component, ComponentKind, Service
from rootward.prometheus.discovery._capabilities import Capabilities
from rootward.prometheus.discovery._components import ComponentNames, Seen
from rootward.prometheus.discovery._name_labels import in_namespace
from rootward.prometheus.discovery._topology import CallPair, ServiceMap


def declared_topology(
    capabilities: Capabilities,
    seen: Seen,
    names: ComponentNames,
    namespaces: Collection[str],
) -> ServiceMap:
    serving: set[Service] = set()
    running: set[Service] = set()
    calls = dict(_declared_calls(capabilities))
    serving.update(service for call in calls for service in call)
    for bound, rows in seen.items():
        preset, reference = bound.preset, bound.source.reference
        for labels in () if bound.source.alias or bound.source.node else rows:
            service = None if reference == "service" else names.subject(bound, labels)
            caller = None if reference == "caller" else names.caller(bound, labels)
            (running if preset.supplement else serving).update(filter(None, (caller, service)))
            if caller and service:
                calls.setdefault((caller, service), preset.name)
    return ServiceMap(serving, running, calls, namespaces, names.exported)


def declared_components(
    seen: Seen, names: ComponentNames, topology: ServiceMap
) -> Iterator[tuple[Service, Component]]:
    """The components to which their own metrics give a kind, the best source last."""
    for bound, rows in reversed(list(seen.items())):
        source = bound.source
        ends = (("service", source.service, names.subject), ("caller", source.caller, names.caller))
        for key, naming, read in ends:
            if naming and naming.kind is not ComponentKind.SERVICE and key != source.reference:
                named = filter(None, (read(bound, labels) for labels in rows))
                for service in filter(None, map(topology.resolve, named)):
                    yield service, Component(naming.kind, bound.preset.advice)


def _declared_calls(capabilities: Capabilities) -> Iterator[tuple[CallPair, str]]:
    for preset in capabilities.presets:
        for caller, callees in preset.calls.items():
            for callee in callees:
                yield (in_namespace(caller), in_namespace(callee)), preset.name
