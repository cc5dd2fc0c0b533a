"""Writes queries that every server accepts, in batches where one answer would be too large."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from rootward.prometheus import _promql as promql
from rootward.prometheus.api import Axis
from rootward.prometheus.survey import Part, Survey

# Up to 40 MB of JSON.
_MOST_SAMPLES = 1_000_000
# What a pattern adds around its names.
_PATTERN_BYTES = 20
_LEAST_ROOM = 500

# By the key of a part, what its feed calls the services.
Names = Mapping[str, Collection[str]]


class Query(NamedTuple):
    """Its answer counts for `names` alone, though it may hold others."""

    text: str
    names: Names


@dataclass(frozen=True)
class Queries:
    """For these `parts`, whose keys are numbers."""

    parts: Mapping[str, Part]
    survey: Survey
    axis: Axis

    def about(self, names: Names) -> list[Query]:
        """As few as will do: in all but a very large fleet, one."""
        needed = {k: names[k] for k, p in self.parts.items() if names[k] and _has_query(p)}
        if self._is_fleet_small:
            return self._together(needed)
        batches = ([(key, batch) for batch in self._batches(key, needed[key])] for key in needed)
        rounds = (dict(filter(None, each)) for each in zip_longest(*batches))
        return [
            query for each in rounds for query in self._written(each, each, promql.LONGEST_QUERY)
        ]

    def about_all(self) -> str | None:
        """The one query for the whole fleet, unless that is too much to ask."""
        if not self._is_fleet_small:
            return None
        queries = self.about({key: part.names(None) for key, part in self.parts.items()})
        return queries[0].text if len(queries) == 1 else None

    @property
    def _is_fleet_small(self) -> bool:
        return fits_one_answer(sum(len(part.members) for part in self.parts.values()), self.axis)

    def _together(self, names: Names) -> list[Query]:
        """Where a list of names is too long or saves little, others are fetched too."""
        narrow = [key for key in names if not self.parts[key].is_nearly_all(names[key])]
        return self._written(names, narrow, self._room(names, narrow))

    def _batches(self, key: str, names: Collection[str]) -> Iterator[set[str]]:
        """Lists that fit a query in full. They keep the order, so the nearest are read first."""
        sizes, room = self.parts[key].sizes, self._room([key], [key])
        batch: set[str] = set()
        length = samples = 0
        for name in names:
            more_length, more_samples = promql.room_for(name), sizes[name] * self.axis.points
            if batch and (length + more_length > room or samples + more_samples > _MOST_SAMPLES):
                yield batch
                batch, length, samples = set(), 0, 0
            batch.add(name)
            length, samples = length + more_length, samples + more_samples
        yield batch

    def _room(self, keys: Collection[str], listing: Collection[str]) -> int:
        """The bytes for each list of names, if one query has `keys`, and `listing` have lists."""
        bare = promql.union({key: self._text(key, None, 0) for key in keys})
        repeats = sum(self.parts[key].feed.selectors(self.parts[key].signal) for key in listing)
        spare = promql.LONGEST_QUERY - len(bare)
        return max(spare // max(repeats, 1) - _PATTERN_BYTES, _LEAST_ROOM)

    def _written(self, names: Names, listing: Collection[str], room: int) -> list[Query]:
        texts = {
            key: self._text(key, names[key] if key in listing else None, room) for key in names
        }
        return [Query(text, names) for text in promql.unions(texts)]

    def _text(self, key: str, names: Collection[str] | None, room: int) -> str:
        part = self.parts[key]
        ranges = self.survey.ranges(part.feed, self.axis.step)
        return part.feed.query(part.signal, ranges, names, room, part.by)


def fits_one_answer(series: int, axis: Axis) -> bool:
    return series * axis.points <= _MOST_SAMPLES


def _has_query(part: Part) -> bool:
    """Failures that have never happened have no metric yet."""
    return part.signal in part.feed.signals
