"""Which services exist, and who calls whom."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from rootward.model import CallGraph, Service
from rootward.prometheus._api import Reader
from rootward.prometheus._presets import Preset
from rootward.prometheus._queries import Scope, service_in, source_index, union

Call = tuple[Service, Service]


class Topology:
    """Services and calls, merged from several presets. `calls` maps each to its preset's name."""

    def __init__(self, services: Iterable[Service], calls: Mapping[Call, str]) -> None:
        self._by_name: dict[str, list[Service]] = defaultdict(list)
        for service in sorted(set(services)):
            self._by_name[service.name].append(service)
        for namesakes in self._by_name.values():
            # One preset knows the namespace and another does not: it is one service.
            if len(namesakes) == 2 and not namesakes[0].namespace:
                del namesakes[0]
        self.services = sorted(each for named in self._by_name.values() for each in named)
        self._calls: dict[Call, str] = {}
        self._callees: dict[Service, list[Service]] = defaultdict(list)
        for call, preset in calls.items():
            caller, callee = map(self.resolve, call)
            if caller and callee and caller != callee and (caller, callee) not in self._calls:
                self._calls[caller, callee] = preset
                self._callees[caller].append(callee)

    def named(self, name: str) -> Sequence[Service]:
        return self._by_name.get(name, ())

    def resolve(self, service: Service | None) -> Service | None:
        """The known service that is meant, though one of the two may lack its namespace."""
        if service is None:
            return None
        namesakes = self.named(service.name)
        if service in namesakes:
            return service
        if len(namesakes) == 1 and not (service.namespace and namesakes[0].namespace):
            return namesakes[0]
        return None

    def dependencies(self, roots: Iterable[Service]) -> set[Service]:
        """These services and all that they call, directly or not."""
        found = set(roots)
        unvisited = list(found)
        while unvisited:
            for callee in self._callees.get(unvisited.pop(), ()):
                if callee not in found:
                    found.add(callee)
                    unvisited.append(callee)
        return found

    def graph(self, services: Collection[Service]) -> CallGraph:
        """The calls that these services make, credited to the preset that saw most of them."""
        calls = sorted(call for call in self._calls if call[0] in services)
        presets = Counter(self._calls[call] for call in calls or self._calls)
        return CallGraph(presets.most_common(1)[0][0] if presets else "none", tuple(calls))


def discover(reader: Reader, presets: Sequence[Preset], start: float, end: float) -> Topology:
    """All that had a sample between `start` and `end`, so that a service that died is there."""
    answers = [
        reader.instant(union([Scope().members(each, end - start) for each in preset.sources]), end)
        for preset in presets
    ]
    services: set[Service] = set()
    calls: dict[Call, str] = {}
    for preset, answer in zip(presets, answers, strict=True):
        for labels, _, _ in reader.wait(answer):
            source = preset.sources[source_index(labels, len(preset.sources))]
            service = service_in(labels, source.service, preset.ignore)
            caller = service_in(labels, source.caller, preset.ignore)
            services.update(filter(None, (caller, service)))
            if caller and service:
                calls.setdefault((caller, service), preset.name)
    return Topology(services, calls)
