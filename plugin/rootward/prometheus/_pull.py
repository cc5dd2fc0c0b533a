"""Asks for the signals of some services, and makes series of the answers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import Kpi, Service, Values
from rootward.prometheus import _promql as promql
from rootward.prometheus.api import Axis, Pending, QueryError, Reader, Row
from rootward.prometheus.presets import FAILURES
from rootward.prometheus.survey import Atlas, Part, first_value

# In a larger fleet, even a storm does not ask for all of it.
_MOST_SHARED = 2000


class Found(NamedTuple):
    """A series of a part. `split` is the value of the label by which the part is split."""

    part: Part
    kpi: Kpi
    split: str
    values: Values


class _Asked(NamedTuple):
    parts: Mapping[str, Part]
    names: Mapping[str, set[str]]
    services: frozenset[Service]
    answers: Sequence[Pending[list[Row]]]


class Pull:
    """Queries on one time axis. Start them all with `ask`, and then `read` them."""

    def __init__(self, reader: Reader, atlas: Atlas, axis: Axis) -> None:
        self.queries: list[str] = []
        self._reader, self._atlas, self._axis = reader, atlas, axis
        self._asked: list[_Asked] = []
        self._unread: dict[str, list[str]] = defaultdict(list)

    def ask(self, parts: Sequence[Part], services: Collection[Service], *, shares: bool) -> None:
        """One query for these parts. If it `shares`, a storm may widen it to the whole fleet."""
        keyed = {str(index): part for index, part in enumerate(parts)}
        names = {key: part.names(services) for key, part in keyed.items()}
        queries, wider = self._queries(keyed, names), None
        if shares and len(queries) == 1 and len(self._atlas.topology.services) <= _MOST_SHARED:
            whole = self._queries(keyed, {key: part.names(None) for key, part in keyed.items()})
            wider = whole[0] if len(whole) == 1 else None
        self.queries += queries
        answers = [self._reader.range(query, self._axis, wider) for query in queries]
        self._asked.append(_Asked(keyed, names, frozenset(services), answers))

    def read(self) -> list[Found]:
        """In the order of the feeds, with `errors` in place of failures."""
        found: list[tuple[Found, Mapping[str, str]]] = []
        counted: list[Part] = []
        while self._asked:
            asked = self._asked.pop(0)
            try:
                rows = [row for answer in asked.answers for row in self._reader.wait(answer)]
            except QueryError as error:
                self._unread[str(error)] += [_word(part) for part in asked.parts.values()]
                continue
            found += self._found_in(rows, asked)
            counted += [part for part in asked.parts.values() if part.signal == FAILURES]
        order = {feed: index for index, feed in enumerate(self._atlas.members)}
        return sorted(_with_errors(found, counted), key=lambda each: order[each.part.feed])

    @property
    def gaps(self) -> list[str]:
        return [
            f"Could not read {', '.join(dict.fromkeys(signals))}. {reason}"
            for reason, signals in self._unread.items()
        ]

    def _queries(self, parts: Mapping[str, Part], names: Mapping[str, set[str]]) -> list[str]:
        needed = {k: p for k, p in parts.items() if names[k] and p.signal in p.feed.signals}
        narrow = {key for key, part in needed.items() if not part.is_nearly_all(names[key])}

        def write(scoped: Collection[str], room: int) -> dict[str, str]:
            return {
                key: part.feed.query(
                    part.signal,
                    self._atlas.survey.ranges(part.feed, self._axis.step),
                    names[key] if key in scoped else None,
                    room,
                    part.by,
                )
                for key, part in needed.items()
            }

        spare = promql.LONGEST_QUERY - len(promql.union(write((), 0)))
        repeats = sum(needed[key].feed.selectors(needed[key].signal) for key in narrow)
        return promql.unions(write(narrow, max(spare // max(repeats, 1) - 20, 500)))

    def _found_in(
        self, rows: Iterable[Row], asked: _Asked
    ) -> Iterator[tuple[Found, Mapping[str, str]]]:
        for labels, values in rows:
            part = asked.parts.get(key := promql.part_of(labels))
            if part and labels.get(part.feed.subject.key) in asked.names[key]:
                subject = self._atlas.subject(part.feed, labels)
                if subject and subject in part.assigned and subject.service in asked.services:
                    kpi = Kpi(subject.service, part.signal, subject.caller)
                    yield Found(part, kpi, first_value(labels, part.by), values), labels


def merged(found: Iterable[Found]) -> dict[Kpi, Values]:
    """Where several series are one KPI, the later fill in the samples that the earlier lack."""
    series: dict[Kpi, Values] = {}
    for _, kpi, _, values in found:
        earlier = series.get(kpi)
        series[kpi] = (
            values.copy() if earlier is None else np.where(np.isnan(earlier), values, earlier)
        )
    return {kpi: series[kpi] for kpi in sorted(series, key=_reading_order)}


def units_of(found: Iterable[Found]) -> dict[str, str]:
    units: dict[str, str] = {}
    for part, signal in dict.fromkeys((each.part, each.kpi.signal) for each in found):
        if unit := part.feed.preset.unit(signal):
            units.setdefault(signal, unit)
    return units


def _with_errors(
    found: Sequence[tuple[Found, Mapping[str, str]]], counted: Iterable[Part]
) -> Iterator[Found]:
    """Where there is traffic and no series of failures, nothing failed."""

    def identity(part: Part, labels: Mapping[str, str]) -> object:
        return part.feed, part.key, frozenset(i for i in labels.items() if i[0] != promql.PART)

    assigned = {(part.feed, part.key): part.assigned for part in counted}
    failures = {identity(f.part, ls): f.values for f, ls in found if f.kpi.signal == FAILURES}
    for each, labels in found:
        part, (service, signal, caller) = each.part, each.kpi
        if signal != FAILURES:
            yield each
        if signal == "traffic" and (service, caller) in assigned.get((part.feed, part.key), ()):
            failed = failures.get(identity(part, labels))
            total = np.where(each.values > 0, each.values, np.nan)
            # The two counters are not always read at the same scrape.
            errors = 0 * total if failed is None else np.minimum(np.fmax(failed, 0) / total, 1)
            if not np.isnan(errors).all():
                yield Found(part, Kpi(service, "errors", caller), each.split, errors)


def _reading_order(kpi: Kpi) -> tuple[Service, Service, str]:
    return kpi.service, kpi.caller or Service(""), kpi.signal


def _word(part: Part) -> str:
    if part.key or part.kind in ("node", "change"):
        return "the suspects' slices" if part.key else f"the {part.kind}s"
    return "errors" if part.signal == FAILURES else part.signal
