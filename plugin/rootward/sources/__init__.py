"""The sources of evidence. Prometheus makes a snapshot, and those in `BUILT_IN` add to it.

Each of those is a folder with two modules:

- `settings.py` has `SECTION`, the class of the settings under the folder's name.
- `source.py` has `start(settings, grafana, request)`, which returns its `Additions`, and
  `check(settings, grafana, components)` for `doctor`. `grafana` is Grafana's section, since a
  source may be read through it. A failure is a gap or a `SetupCheck`, never an exception.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # Reading the settings imports this package, and the model loads numpy.
    from rootward.integration import Section, SetupCheck
    from rootward.model import Alert, Service, Snapshot

BUILT_IN = ("grafana", "loki")


class SourceRequest(NamedTuple):
    """The first snapshot of a diagnosis. One `in_a_hurry` leaves out what comes late."""

    snapshot: Snapshot
    alerts: Sequence[Alert]
    now: float
    in_a_hurry: bool = False


class Additions(NamedTuple):
    """`early` is applied before each search for suspects, and `late` once, before the verdict."""

    early: Callable[[Snapshot], Snapshot] | None = None
    late: Callable[[Snapshot], Snapshot] | None = None


@dataclass(frozen=True)
class Sources:
    """The sources beside Prometheus, as the settings of each by its name."""

    sections: Mapping[str, Section] = field(default_factory=dict)
    in_a_hurry: bool = False

    def start(self, snapshot: Snapshot, alerts: Sequence[Alert], now: float) -> list[Additions]:
        """Returns at once. Without metrics, there is nothing to add to."""
        request = SourceRequest(snapshot, alerts, now, self.in_a_hurry)
        in_use = self._in_use() if snapshot.series else []
        return [source.start(own, self.sections["grafana"], request) for source, own in in_use]

    def check(self, components: Sequence[Service]) -> Iterator[SetupCheck]:
        for source, own in self._in_use():
            yield from source.check(own, self.sections["grafana"], components)

    def _in_use(self) -> list[tuple[ModuleType, Section]]:
        return [
            (import_module(f"{__name__}.{name}.source"), section)
            for name, section in self.sections.items()
            if section.is_set
        ]
