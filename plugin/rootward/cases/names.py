"""Translates between the names of services and signals, and their spellings in CSV files."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count

from rootward.cases.files import quoted
from rootward.model import InputError, Kpi, Service, Snapshot

# Characters that could break a row, or start a formula in a spreadsheet.
_UNSAFE = re.compile(r"^\W|[^\w.:/-]")
_MAX_LENGTH = 200


@dataclass(frozen=True)
class CsvNames:
    """The service or signal for each CSV name. Unlisted names are literal, in `namespace`."""

    namespace: str = ""
    services: dict[str, Service] = field(default_factory=dict)
    signals: dict[str, str] = field(default_factory=dict)

    def service(self, spelling: str) -> Service:
        return self.services.get(spelling.strip(), Service(spelling.strip(), self.namespace))

    def kpi(self, column: str) -> Kpi:
        owner, _, signal = column.rpartition("/")
        caller, arrow, callee = owner.rpartition("->")
        if not (callee.strip() and signal) or (arrow and not caller.strip()):
            raise InputError(
                f"the column {quoted(column)} must be called service/signal or"
                " caller->callee/signal, like cart/latency. Rename or remove it."
            )
        signal = self.signals.get(signal.strip(), signal.strip())
        return Kpi(self.service(callee), signal, self.service(caller) if arrow else None)


class MeasuredNames:
    """Spells a name from another file of a case as metrics.csv does, if only their case differs."""

    def __init__(self, names: CsvNames, measured: Iterable[Service]) -> None:
        self._names = names
        self._spellings: dict[str, set[Service]] = defaultdict(set)
        for service in measured:
            self._spellings[_folded(service.name)].add(service)

    def service(self, spelling: str) -> Service:
        """A name without columns keeps the first spelling that is asked for."""
        service = self._names.service(spelling)
        alike = self._spellings.setdefault(_folded(service.name), {service})
        return next(iter(alike)) if len(alike) == 1 else service


class CsvNameEncoder:
    """Gives each service and signal of a snapshot a unique name that is safe in CSV."""

    def __init__(self, snapshot: Snapshot) -> None:
        ends = [*snapshot.calls, *((kpi.service, kpi.caller) for kpi in snapshot.series)]
        services = dict.fromkeys(service for pair in ends for service in pair if service)
        name_counts = Counter(service.name for service in services)
        names = (f"{s.namespace}/{s.name}" if name_counts[s.name] > 1 else s.name for s in services)
        # A row that repeats the header of calls.csv would be skipped.
        self.services = dict(zip(services, _distinct(names, {"caller"}), strict=True))
        signals = dict.fromkeys(kpi.signal for kpi in snapshot.series)
        names = (signal.replace("/", "_") for signal in signals)
        self.signals = dict(zip(signals, _distinct(names, set()), strict=True))

    def column(self, kpi: Kpi) -> str:
        caller = f"{self.services[kpi.caller]}->" if kpi.caller else ""
        return f"{caller}{self.services[kpi.service]}/{self.signals[kpi.signal]}"

    def names(self) -> CsvNames:
        """The inverse mapping. It lists only the CSV names that differ from the real ones."""
        namespaces = Counter(service.namespace for service in self.services)
        namespace = max(namespaces, key=namespaces.__getitem__, default="")
        return CsvNames(
            namespace,
            {text: s for s, text in self.services.items() if s != Service(text, namespace)},
            {text: signal for signal, text in self.signals.items() if text != signal},
        )


def _distinct(names: Iterable[str], taken: set[str]) -> Iterable[str]:
    numbers = count(2)
    for name in names:
        spelling = _UNSAFE.sub("_", name[:_MAX_LENGTH]) or "_"
        if spelling in taken:
            spelling += f"~{next(numbers)}"
        taken.add(spelling)
        yield spelling


def _folded(name: str) -> str:
    # Editors differ in how they encode an accent, too.
    return unicodedata.normalize("NFKC", name).casefold()
