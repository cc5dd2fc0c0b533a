"""Writes planned queries as PromQL, in batches where one response would be too large."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from rootward.prometheus import promql
from rootward.prometheus.client import Axis
from rootward.prometheus.discovery import Capabilities, PlannedQuery
from rootward.prometheus.presets import FAILURES

# Up to 40 MB of JSON.
_MOST_SAMPLES = 1_000_000
# What a pattern adds around its names.
_PATTERN_BYTES = 20
_LEAST_PATTERN_BYTES = 500
# Any query costs about as much as the series of this many names.
_QUERY_NAMES = 100

# By the union key of a planned query, the label values that name its services.
Names = Mapping[str, Collection[str]]


class BatchQuery(NamedTuple):
    """One query. Only the series for `names` are used, though it may return others."""

    text: str
    names: Names


@dataclass(frozen=True)
class QueryWriter:
    """Writes the PromQL for a group of planned queries, whose keys are numbers."""

    planned_by_key: Mapping[str, PlannedQuery]
    capabilities: Capabilities
    axis: Axis
    rewrite: Callable[[str], str] = str
    lag: float = 0

    def for_names(self, names: Names) -> list[BatchQuery]:
        """The fewest queries that cover `names`: one, except in a very large fleet."""
        needed = {k: names[k] for k, p in self.planned_by_key.items() if names[k] and _has_query(p)}
        if self._is_fleet_small:
            return self._combined(needed)
        batches = ([(key, batch) for batch in self._batches(key, needed[key])] for key in needed)
        rounds = (dict(filter(None, each)) for each in zip_longest(*batches))
        return [query for each in rounds for query in self._write(each, each, promql.LONGEST_QUERY)]

    def for_fleet(self) -> str | None:
        """A single query for the whole fleet, or None if that would be too large."""
        if not self._is_fleet_small:
            return None
        queries = self.for_names(
            {key: planned.all_names for key, planned in self.planned_by_key.items()}
        )
        return queries[0].text if len(queries) == 1 else None

    def share(self, names: Names) -> float:
        """What a query for `names` costs, as a part of one for the whole fleet."""
        fleet = sum(len(planned.all_names) for planned in self.planned_by_key.values())
        return (sum(map(len, names.values())) + _QUERY_NAMES) / (fleet + _QUERY_NAMES)

    @property
    def _is_fleet_small(self) -> bool:
        return fits_one_answer(
            sum(len(planned.entities) for planned in self.planned_by_key.values()), self.axis
        )

    def _combined(self, names: Names) -> list[BatchQuery]:
        """Unbatched queries. A list of names that is too long or saves little is widened."""
        narrow = [key for key in names if not self.planned_by_key[key].is_nearly_all(names[key])]
        return self._write(names, narrow, self._pattern_budget(names, narrow))

    def _batches(self, key: str, names: Collection[str]) -> Iterator[set[str]]:
        """Splits `names` into batches that fit a query, in order, so the nearest come first."""
        sizes, budget = self.planned_by_key[key].sizes, self._pattern_budget([key], [key])
        batch: set[str] = set()
        length = samples = 0
        for name in names:
            more_length, more_samples = promql.pattern_bytes(name), sizes[name] * self.axis.points
            if batch and (length + more_length > budget or samples + more_samples > _MOST_SAMPLES):
                yield batch
                batch, length, samples = set(), 0, 0
            batch.add(name)
            length, samples = length + more_length, samples + more_samples
        yield batch

    def _pattern_budget(self, keys: Collection[str], listing: Collection[str]) -> int:
        """The bytes for each name pattern in a union of `keys`, of which `listing` have one."""
        bare = promql.union({key: self._text(key, None, 0) for key in keys})
        repeats = sum(
            self.planned_by_key[key].bound.selector_count(self.planned_by_key[key].signal)
            for key in listing
        )
        spare = promql.LONGEST_QUERY - len(self.rewrite(bare))
        return max(spare // max(repeats, 1) - _PATTERN_BYTES, _LEAST_PATTERN_BYTES)

    def _write(self, names: Names, listing: Collection[str], budget: int) -> list[BatchQuery]:
        texts = {
            key: self._text(key, names[key] if key in listing else None, budget) for key in names
        }
        return [BatchQuery(text, names) for text in promql.unions(texts, self.rewrite)]

    def _text(self, key: str, names: Collection[str] | None, budget: int) -> str:
        planned = self.planned_by_key[key]
        ranges = self.capabilities.ranges(planned.bound, self.axis.step)
        ranges = ranges._replace(gauge=ranges.gauge + self.lag)
        query = planned.bound.query(planned.signal, ranges, names, budget, planned.by, planned.only)
        # Most samples of failures are zero, and so is a missing one where there is traffic.
        return f"({query}) > 0" if planned.signal == FAILURES else query


def fits_one_answer(series: int, axis: Axis) -> bool:
    return series * axis.points <= _MOST_SAMPLES


def _has_query(planned: PlannedQuery) -> bool:
    """False for failures whose counter does not exist yet."""
    return planned.signal in planned.bound.signals
