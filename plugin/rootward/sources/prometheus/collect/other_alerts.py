"""Fetches the alerts that are active beside the incident's own, and those that came before it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from rootward.model import Alert, Gap, GapKind, Kpi, OtherAlert, Service, Snapshot, Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.components import ComponentResolver
from rootward.sources.prometheus.alerts.rule_index import MatchedAlert, RuleIndex
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.neighbourhood import is_monitoring, warning_gaps, with_gaps
from rootward.sources.prometheus.discovery.catalog import Catalog

_MOST_ALERTS = 200
# An alert that ended this many steps ago still counts, since alerts flap.
_RECENT_STEPS = 3
_LONGEST_SHARE = 0.4


class OtherAlertsFetch:
    """Starts the query for the `ALERTS` series, if the server has any."""

    def __init__(self, reader: Reader, catalog: Catalog, axis: Axis) -> None:
        self._reader, self._catalog, self._axis = reader.optional(), catalog, axis
        has_alerts = catalog.capabilities.name_index.stored_name("ALERTS")
        self._pending = self._reader.range(_query(axis), axis) if has_alerts else None

    def add_to(
        self,
        snapshot: Snapshot,
        own: Sequence[MatchedAlert],
        rule_index: RuleIndex,
        resolver: ComponentResolver,
    ) -> Snapshot:
        """Adds the active alerts in the snapshot's scope, and its components' past incidents."""
        try:
            rows = self._reader.wait(self._pending) if self._pending else []
        except QueryError as error:
            gap = Gap(self._reader.failure_kind, f"Could not read the other alerts. {error}")
            return with_gaps(snapshot, gap)
        examined = {*snapshot.components, *snapshot.screened, *(k.service for k in snapshot.series)}
        namespaces = {service.namespace for service in examined}
        found: dict[tuple[Service, str], OtherAlert] = {}
        began = min((m.alert.starts_at.timestamp() - (m.lookback or 0) for m in own), default=0)
        incidents: set[tuple[float, float]] = set()
        active = 0
        for labels, values in rows:
            if not (episodes := _episodes(values, self._axis.times)):
                continue
            since = max(episodes[-1][0], float(snapshot.times[0]))
            matched = rule_index.match(_alert(labels, since))
            service, known, node, signal = resolver.resolve(matched)
            if service in examined:
                incidents.update(self._past(episodes, matched, began))
            is_active = episodes[-1][1] >= self._axis.end - _RECENT_STEPS * self._axis.step
            active += is_active
            if not is_active or any(_is_same(labels, each.alert.labels) for each in own):
                continue
            if node:
                subject = service if service in examined else None
            else:
                subject = self._in_scope(known, examined, namespaces)
            signal = signal or matched.symptom.signal
            if subject and not (signal == "up" and self._is_only_unscraped(subject, snapshot)):
                other = OtherAlert(subject, matched.alert.name, since, signal)
                earlier = found.get((subject, other.name), other)
                found[subject, other.name] = min(earlier, other, key=lambda each: each.since)
        alerts = sorted(found.values(), key=lambda each: (each.since, each.service, each.name))
        kinds = self._catalog.components
        named = {each.service: kinds[each.service] for each in alerts if each.service in kinds}
        text = f"Only the newest {_MOST_ALERTS} of the active alerts were read."
        gaps = [Gap(GapKind.TRUNCATED, text)] if active >= _MOST_ALERTS else []
        return replace(
            with_gaps(snapshot, *gaps, *warning_gaps(self._reader.warnings)),
            other_alerts=tuple(alerts),
            incidents=tuple(sorted(incidents)),
            components={**named, **snapshot.components},
        )

    def _is_only_unscraped(self, component: Service, snapshot: Snapshot) -> bool:
        """Whether it has an exporter that did not call it down, and so may be what is down."""
        up = snapshot.series.get(Kpi(component, "up"))
        is_down = up is not None and (up[-_RECENT_STEPS - 1 :] < 1).any()
        return not is_down and component in self._catalog.exported

    def _past(
        self, episodes: Sequence[tuple[float, float]], matched: MatchedAlert, began: float
    ) -> Iterator[tuple[float, float]]:
        """The trouble behind the episodes that fired, and were over before this incident."""
        times = self._axis.times
        for start, end in episodes:
            pending = (matched.lookback or 0) - matched.analysis.longest_range
            has_fired = end - start + self._axis.step > pending
            # What lasted for much of the history is how things are.
            if has_fired and end < began and end - start < _LONGEST_SHARE * (times[-1] - times[0]):
                yield start - matched.analysis.longest_range, end

    def _in_scope(
        self, known: Sequence[Service], examined: Collection[Service], namespaces: Collection[str]
    ) -> Service | None:
        near = [each for each in known if each in examined] or [
            each
            for each in known
            if each.namespace in namespaces and not is_monitoring(each, self._catalog)
        ]
        return near[0] if len(near) == 1 else None


def _query(axis: Axis) -> str:
    """The history of the youngest alerts that are active at the end, and of some that fired."""
    end = f"@ {axis.end:.3f}"
    whole, recent = (promql.duration(axis.step * steps) for steps in (axis.points, _RECENT_STEPS))
    age = f"sum without (alertstate) (count_over_time(ALERTS[{whole}] {end}))"
    active = f"max without (alertstate) (ALERTS {end} or count_over_time(ALERTS[{recent}] {end}))"
    fired = (
        f'sum without (alertstate) (count_over_time(ALERTS{{alertstate="firing"}}[{whole}] {end}))'
    )
    youngest = f"bottomk({_MOST_ALERTS}, {age} and {active})"
    return f"max without (alertstate) (ALERTS) and ({youngest} or bottomk({_MOST_ALERTS}, {fired}))"


def _is_same(labels: Mapping[str, str], sent: Mapping[str, str]) -> bool:
    """On its way to Alertmanager, an alert may gain and lose labels. Azure lowers their case."""
    return all(labels[name].lower() == sent[name].lower() for name in labels.keys() & sent.keys())


def _episodes(values: Values, times: Values) -> list[tuple[float, float]]:
    """The first and last time of each stretch in which the alert was pending or firing."""
    edges = np.flatnonzero(np.diff(values > 0, prepend=False, append=False)).reshape(-1, 2)
    return [(float(times[first]), float(times[stop - 1])) for first, stop in edges]


def _alert(labels: Mapping[str, str], since: float) -> Alert:
    starts_at = datetime.fromtimestamp(since, UTC)
    return Alert(fingerprint="", status="firing", labels=dict(labels), starts_at=starts_at)
