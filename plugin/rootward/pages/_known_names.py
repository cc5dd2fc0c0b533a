"""The names that a responder may give as an incident's cause."""

from collections import Counter
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Self

from rootward.model import Report, Snapshot, qualified_name, service_of

_MOST_OFFERED = 2000


@dataclass(frozen=True)
class KnownNames:
    """The form lists `offered`. `accepted` also has each service with and without its namespace."""

    offered: list[str]
    accepted: frozenset[str]

    @classmethod
    def of(cls, report: Report | None, snapshot: Snapshot | None) -> Self:
        snapshot, suspects = snapshot or Snapshot(), report.suspects if report else ()
        services = {kpi.service for kpi in snapshot.series} | {*snapshot.logs, *snapshot.screened}
        services |= {end for call in snapshot.graph.calls for end in call}
        services |= {service_of(suspect) for suspect in suspects if not suspect.node}
        nodes = {placement.node for placement in snapshot.placements}
        nodes |= {suspect.node for suspect in suspects if suspect.node}
        counts = Counter(service.name for service in services)
        names = {qualified_name(s) if counts[s.name] > 1 else s.name for s in services}
        return cls(
            [*sorted(names - nodes), *sorted(nodes)][:_MOST_OFFERED],
            frozenset({*counts, *map(qualified_name, services), *nodes}),
        )

    def spelling(self, name: str) -> str:
        """The known name that differs from `name` only in case, or else `name`."""
        alike = [each for each in self.accepted if each.casefold() == name.casefold()]
        return alike[0] if len(alike) == 1 else name

    def has(self, name: str) -> bool:
        return self.spelling(name) in self.accepted

    def nearest(self, name: str) -> str | None:
        """The offered name of which `name` may be a misspelling."""
        folded = {each.casefold(): each for each in self.offered}
        return next((folded[each] for each in get_close_matches(name.casefold(), folded, 1)), None)
