"""Reads the series that the alerts' rules watch: one query for each rule, however many alerts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import Values
from rootward.prometheus import _promql as promql
from rootward.prometheus._gaps import some
from rootward.prometheus.api import Axis, Pending, QueryError, Reader, Row
from rootward.prometheus.incident._complaints import Complaint
from rootward.prometheus.rules import Watch

_MOST_RULES = 5
_Key = tuple[tuple[str, str], ...]


class Seen(NamedTuple):
    watch: Watch
    values: Values


class Watched:
    """Starts the queries. `read` gives, for each complaint, its series if it has one.

    If it `shares`, a storm may widen a query to all that its rule watches.
    """

    def __init__(
        self, reader: Reader, complaints: Sequence[Complaint], axis: Axis, *, shares: bool
    ) -> None:
        self.queries: list[str] = []
        self.gaps: list[str] = []
        self._reader, self._complaints = reader, complaints
        self._asked: dict[str, Pending[list[Row]]] = {}
        by_rule = defaultdict(list)
        for complaint in sorted(complaints, key=lambda each: each.alert.starts_at):
            if complaint.derivation.watches:
                by_rule[complaint.expression].append(complaint)
            elif problem := complaint.derivation.problem:
                self.gaps.append(f"The rule of {complaint.alert.name} was not read. {problem}")
        groups = list(by_rule.values())
        for group in groups[:_MOST_RULES]:
            self._ask(group, axis, shares)
        if unread := [group[0].alert.name for group in groups[_MOST_RULES:]]:
            self.gaps.append(f"With so many rules firing, those of {some(unread)} were not read.")

    def read(self) -> list[Seen | None]:
        names = {each.expression: each.alert.name for each in self._complaints}
        answers = {}
        for expression, pending in self._asked.items():
            try:
                answers[expression] = _Answer(self._reader.wait(pending))
            except QueryError as error:
                self.gaps.append(f"Could not read the series of {names[expression]}. {error}")
        return [
            answers[each.expression].series_of(each) if each.expression in answers else None
            for each in self._complaints
        ]

    def _ask(self, group: Sequence[Complaint], axis: Axis, shares: bool) -> None:
        first = group[0]
        shared = dict(set(first.labels.items()).intersection(*(c.labels.items() for c in group)))
        watches = {str(index): watch for index, watch in enumerate(first.derivation.watches)}
        query = promql.union({key: watch.narrowed(shared) for key, watch in watches.items()})
        wider = promql.union({key: watch.query for key, watch in watches.items()})
        if first.derivation.is_cut:
            name = first.alert.name
            self.gaps.append(f"Only the first {len(watches)} series of the rule {name} were read.")
        self.queries.append(query)
        self._asked[first.expression] = self._reader.range(query, axis, wider if shares else None)


class _Answer:
    """The series of one rule, to be looked up by an alert's labels without a search."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows: dict[str, dict[frozenset[str], list[Row]]] = defaultdict(dict)
        for row in rows:
            alike = self._rows[promql.part_of(row.labels)]
            alike.setdefault(frozenset(row.labels), []).append(row)
        self._worst: dict[object, dict[_Key, Values]] = {}

    def series_of(self, complaint: Complaint) -> Seen | None:
        """Of the first watch that has one, the series that shares most labels with the alert."""
        labels = complaint.labels
        for index, watch in enumerate(complaint.derivation.watches):
            shapes = self._rows[str(index)]
            for shape in sorted(shapes, key=lambda names: -len(names & labels.keys())):
                shared = tuple(sorted(shape & labels.keys()))
                if (key := (index, shape, shared)) not in self._worst:
                    self._worst[key] = _worst_by(shapes[shape], shared, watch.falls)
                if (values := self._worst[key].get(_key(labels, shared))) is not None:
                    return Seen(watch, values)
        return None


def _key(labels: Mapping[str, str], names: Sequence[str]) -> _Key:
    return tuple((name, labels[name]) for name in names)


def _worst_by(rows: Sequence[Row], names: Sequence[str], falls: bool) -> dict[_Key, Values]:
    def badness(row: Row) -> tuple[bool, float]:
        last = np.flatnonzero(~np.isnan(row.values))[-1]
        return last >= len(row.values) - 3, float(row.values[last]) * (-1 if falls else 1)

    alike = defaultdict(list)
    for row in rows:
        alike[_key(row.labels, names)].append(row)
    return {k: (max(r, key=badness) if r[1:] else r[0]).values for k, r in alike.items()}
