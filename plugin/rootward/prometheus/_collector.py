"""Alerts in, snapshot out."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from threading import BoundedSemaphore

from rootward.model import Alert, Snapshot, Symptom
from rootward.prometheus._api import CONCURRENT_QUERIES, QueryError, Reader, Rule
from rootward.prometheus._gaps import unplaced_alerts
from rootward.prometheus._presets import load_presets
from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus._signals import Selection
from rootward.prometheus._survey import Survey
from rootward.prometheus._symptoms import subjects, symptom
from rootward.prometheus._timing import DAY, HOUR, Cadence
from rootward.prometheus._topology import discover

_INCIDENT_POINTS = 360
_FLEET_HISTORY = 3 * DAY
_FLEET_POINTS = 864
# Nobody waits for the fleet's history, and it is far more data.
_FLEET_PATIENCE = 10
# The cause of an alert that has fired for days lies where it began.
_LONGEST_AFTERMATH = HOUR


class Collector:
    """Reads what a diagnosis needs from one Prometheus. Threads can share it.

    A failure to read is never raised: it is a snapshot without series, whose `gaps` say why.
    """

    def __init__(self, settings: PrometheusSettings) -> None:
        self._settings = settings
        self._presets = load_presets(settings.presets)
        self._slots = BoundedSemaphore(CONCURRENT_QUERIES)
        # Its own, so that an incident never queues behind the fleet's slow queries.
        self._fleet_slot = BoundedSemaphore(1)

    def collect(self, alerts: Sequence[Alert], now: float) -> Snapshot:
        """The signals of the alerted services and of all that they depend on, up to `now`."""
        with Reader(self._settings, self._slots, self._settings.timeout.total_seconds()) as reader:
            try:
                return self._incident(reader, alerts, now)
            except QueryError as error:
                symptoms = tuple(symptom(alert, ()) for alert in alerts)
                return Snapshot(symptoms=symptoms, gaps=(str(error),))

    def fleet_history(self, now: float) -> Snapshot:
        """Every service's own signals over the last three days, or as long as they exist."""
        seconds = _FLEET_PATIENCE * self._settings.timeout.total_seconds()
        with Reader(self._settings, self._fleet_slot, seconds) as reader:
            try:
                survey = Survey(reader, self._presets, now)
                times = survey.times(now - _FLEET_HISTORY, _FLEET_POINTS)
                topology = discover(reader, survey.finders, times[0], now)
                everyone = Selection(topology, set(topology.services), with_calls=False)
                return survey.snapshot(everyone, times)
            except QueryError as error:
                return Snapshot(gaps=(str(error),))

    def _incident(self, reader: Reader, alerts: Sequence[Alert], now: float) -> Snapshot:
        fired = [min(now, alert.starts_at.timestamp()) for alert in alerts]
        # An alert that was posted without a start has the year 1, which says nothing.
        fired = [moment for moment in fired if moment > 0] or [now]
        end = min(now, max(fired) + _LONGEST_AFTERMATH)
        asked_rules = reader.rules(alert.name for alert in alerts)
        survey = Survey(reader, self._presets, end)
        rules = _if_at_hand(reader, asked_rules)

        history = self._history(survey.pace, (symptom(alert, rules) for alert in alerts))
        times = survey.times(max(min(fired), end - DAY) - history, _INCIDENT_POINTS)
        topology = discover(reader, survey.finders, times[0], end)
        named = [subjects(alert, topology, survey.finders) for alert in alerts]
        roots = [service for services in named for service in services] or topology.services
        selection = Selection(
            topology,
            topology.dependencies(roots),
            with_calls=True,
            namespaces={alert.labels.get("namespace", "") for alert in alerts} - {""},
        )
        snapshot = survey.snapshot(selection, times)
        return replace(
            snapshot,
            symptoms=tuple(symptom(a, rules, s) for a, s in zip(alerts, named, strict=True)),
            gaps=(*snapshot.gaps, *unplaced_alerts(alerts, named)),
        )

    def _history(self, pace: Cadence, symptoms: Iterable[Symptom]) -> float:
        if self._settings.history:
            return self._settings.history.total_seconds()
        # Most of the history has to lie before the trouble, however long the rule waited.
        lookback = max((each.lookback or 0.0 for each in symptoms), default=0.0)
        return max(pace.usual_history(), min(4 * lookback, DAY))


def _if_at_hand(reader: Reader, rules: Future[list[Rule]]) -> list[Rule]:
    """Many servers keep their rules elsewhere, and a diagnosis can do without them."""
    try:
        return reader.wait(rules, at_most=2)
    except QueryError:
        return []
