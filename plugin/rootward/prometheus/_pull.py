"""Asks for the signals of some services, and makes series of the answers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import Kpi, Service, Values
from rootward.prometheus import _promql as promql
from rootward.prometheus._queries import Names, Queries
from rootward.prometheus.api import Axis, Pending, QueryError, Reader, Row
from rootward.prometheus.presets import FAILURES
from rootward.prometheus.survey import Atlas, Feed, Part, Subject, first_value


class Found(NamedTuple):
    """A series of a part. `split` is the value of the label by which the part is split."""

    part: Part
    kpi: Kpi
    split: str
    values: Values


class _Asked(NamedTuple):
    parts: Mapping[str, Part]
    services: frozenset[Service]
    answers: Sequence[tuple[Names, Pending[list[Row]]]]


class _Counted(NamedTuple):
    """Whose failures were read: these subjects', but for the names in a batch that failed."""

    subjects: Collection[Subject]
    but: Collection[str]


class Pull:
    """Queries on one time axis. Start them all with `ask`, and then `read` them."""

    def __init__(self, reader: Reader, atlas: Atlas, axis: Axis) -> None:
        self.queries: list[str] = []
        self._reader, self._atlas, self._axis = reader, atlas, axis
        self._asked: list[_Asked] = []
        self._unread: dict[str, list[str]] = defaultdict(list)

    def ask(self, parts: Sequence[Part], services: Collection[Service], *, shares: bool) -> None:
        """If it `shares`, a storm may widen the query to the whole fleet."""
        keyed = {str(index): part for index, part in enumerate(parts)}
        writer = Queries(keyed, self._atlas.survey, self._axis)
        queries = writer.about({key: part.names(services) for key, part in keyed.items()})
        wider = writer.about_all() if shares and len(queries) == 1 else None
        self.queries += [query.text for query in queries]
        answers = [(names, self._reader.range(text, self._axis, wider)) for text, names in queries]
        self._asked.append(_Asked(keyed, frozenset(services), answers))

    def read(self) -> list[Found]:
        """In the order of the feeds, with `errors` in place of failures."""
        found: list[tuple[Found, Mapping[str, str]]] = []
        counted: dict[tuple[Feed, str], _Counted] = {}
        while self._asked:
            asked = self._asked.pop(0)
            answered, lost = self._wait_for(asked)
            for names, rows in answered:
                found += self._found_in(rows, names, asked)
            for key, part in asked.parts.items():
                if part.signal == FAILURES and (answered or not lost):
                    unknown = {name for names in lost for name in names.get(key, ())}
                    counted[part.feed, part.key] = _Counted(part.assigned, unknown)
        order = {feed: index for index, feed in enumerate(self._atlas.members)}
        return sorted(_with_errors(found, counted), key=lambda each: order[each.part.feed])

    @property
    def gaps(self) -> list[str]:
        return [
            f"Could not read {', '.join(dict.fromkeys(signals))}. {reason}"
            for reason, signals in self._unread.items()
        ]

    def _wait_for(self, asked: _Asked) -> tuple[list[tuple[Names, list[Row]]], list[Names]]:
        """The batches that were answered, and those that were not."""
        answered, lost, reasons = [], [], []
        for names, answer in asked.answers:
            try:
                answered.append((names, self._reader.wait(answer)))
            except QueryError as error:
                lost.append(names)
                reasons.append(str(error))
        if reasons:
            extent = " in full" if answered else ""
            self._unread[reasons[0]] += [_word(part) + extent for part in asked.parts.values()]
        return answered, lost

    def _found_in(
        self, rows: Iterable[Row], names: Names, asked: _Asked
    ) -> Iterator[tuple[Found, Mapping[str, str]]]:
        for labels, values in rows:
            part = asked.parts.get(key := promql.part_of(labels))
            if part and labels.get(part.feed.subject.key) in names.get(key, ()):
                subject = self._atlas.subject(part.feed, labels)
                if subject and subject in part.assigned and subject.service in asked.services:
                    kpi = Kpi(subject.service, part.signal, subject.caller)
                    yield Found(part, kpi, first_value(labels, part.by), values), labels


def merged(found: Iterable[Found]) -> dict[Kpi, Values]:
    """Where several series are one KPI, the later fill in the samples that the earlier lack."""
    series: dict[Kpi, Values] = {}
    for _, kpi, _, values in found:
        earlier = series.get(kpi)
        series[kpi] = values if earlier is None else np.where(np.isnan(earlier), values, earlier)
    return {kpi: series[kpi] for kpi in sorted(series, key=_reading_order)}


def units_of(found: Iterable[Found]) -> dict[str, str]:
    units: dict[str, str] = {}
    for part, signal in dict.fromkeys((each.part, each.kpi.signal) for each in found):
        if unit := part.feed.preset.unit(signal):
            units.setdefault(signal, unit)
    return units


def _with_errors(
    found: Sequence[tuple[Found, Mapping[str, str]]], counted: Mapping[tuple[Feed, str], _Counted]
) -> Iterator[Found]:
    """Where there is traffic and no series of failures, nothing failed."""

    def identity(part: Part, labels: Mapping[str, str]) -> object:
        return part.feed, part.key, frozenset(i for i in labels.items() if i[0] != promql.PART)

    failures = {identity(f.part, ls): f.values for f, ls in found if f.kpi.signal == FAILURES}
    for each, labels in found:
        part, (service, signal, caller) = each.part, each.kpi
        if signal != FAILURES:
            yield each
        if signal != "traffic" or not (read := counted.get((part.feed, part.key))):
            continue
        if (service, caller) in read.subjects and labels[part.feed.subject.key] not in read.but:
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
