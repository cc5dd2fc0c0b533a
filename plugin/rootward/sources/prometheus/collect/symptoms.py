"""Builds each alert's symptom, and adds its rule's series to the snapshot."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
import numpy.typing as npt

from rootward.model import (
    Component,
    ComponentKind,
    Kpi,
    Role,
    Service,
    Signal,
    Snapshot,
    Symptom,
    Values,
)
from rootward.model.signals import plain_words, subject_words, with_units
from rootward.sources.prometheus.alerts.components import AlertedComponent
from rootward.sources.prometheus.alerts.rule_index import AlertedState, MatchedAlert
from rootward.sources.prometheus.collect.rule_series import AlertSamples

_OF_REQUESTS = (Role.LATENCY, Role.ERRORS)
# Those that add this share of what the worst adds are as much the alert's subject.
_COMPARABLE = 0.5
# The correlation at which a service's series is taken for a part of the rule's.
_ALIKE = 0.7
_FEWEST_SAMPLES = 10
# A smaller change, as a share of the usual level, is none.
_NOISE = 0.15
# A state that is not reported for up to this many seconds has not ended.
_EXPORTER_RESTART = 300

_T = TypeVar("_T")
_RISING = (Role.ERRORS, Role.LATENCY, Role.SATURATION)
_HEALTH = Signal(Role.AVAILABILITY, "health", "ratio", bad="low", condition="is unhealthy")
_FAILED_CHECKS = Signal(Role.ERRORS, "share of failed health checks", "ratio")
# A liveness metric with one of these words is a balancer's or a client's check of something else.
_PEERS = {"backend", "backends", "upstream", "upstreams", "dependency"}
_FAILED_PEERS = replace(_FAILED_CHECKS, is_outbound=True, condition="finds a dependency unhealthy")


class _OwnSeries(NamedTuple):
    """A rule's series as the snapshot holds it. Without a `meaning`, its name gives one."""

    name: str
    values: Values
    falls: bool
    unit: str = ""
    meaning: Signal | None = None


class _Move(NamedTuple):
    contribution: float
    level: float


def with_symptoms(
    snapshot: Snapshot,
    matched_alerts: Sequence[MatchedAlert],
    alerted: Sequence[AlertedComponent],
    rule_samples: Sequence[AlertSamples | None],
) -> Snapshot:
    own: dict[Kpi, _OwnSeries] = {}
    symptoms, components = [], dict(snapshot.components)
    for matched, about, samples in zip(matched_alerts, alerted, rule_samples, strict=True):
        symptom = matched.symptom
        if samples:
            rule_series = samples.rule_series
            symptom = replace(
                symptom,
                signal=matched.signal(rule_series.signal),
                falls=rule_series.falls,
                query=rule_series.narrowed(matched.labels),
            )
        service = _subject(about, symptom, samples, snapshot)
        symptom = replace(symptom, service=service)
        if service and about.signal and _is_whole(Kpi(service, about.signal), symptom, snapshot):
            falls = snapshot.signal(about.signal).bad == "low"
            symptom = replace(symptom, signal=about.signal, falls=falls)
        elif service and samples and _preset_covers(symptom, samples, snapshot):
            symptom = replace(symptom, falls=symptom.signal == "up")
        elif service and samples:
            series = _own_series(service, symptom.signal or "", samples, snapshot)
            # Of two rules on one signal, the first one's series and direction are kept.
            series = own.setdefault(Kpi(service, series.name), series)
            symptom = replace(symptom, signal=series.name, falls=series.falls)
            if samples.state:
                known = components.get(service, Component())
                components[service] = replace(
                    known, advice={**known.advice, **samples.state.advice}
                )
        elif samples and symptom.signal == samples.rule_series.name and symptom.watched:
            series = _own_series(symptom.watched.service, symptom.signal, samples, snapshot)
            meaning = series.meaning or replace(snapshot.signal(series.name), is_guessed=False)
            # Any other series would pass for a component that is slow, failing or down.
            if meaning.role is Role.OTHER:
                symptom = replace(symptom, signal=series.name)
                own.setdefault(
                    Kpi(Service(series.name), series.name), series._replace(meaning=meaning)
                )
        symptoms.append(symptom)
    meanings = _agreed((each.name, each.meaning) for each in own.values())
    units = _agreed((each.name, each.unit) for each in own.values())
    return replace(
        snapshot,
        series={**snapshot.series, **{kpi: each.values for kpi, each in own.items()}},
        signals=with_units({**meanings, **snapshot.signals}, units),
        components=components,
        symptoms=tuple(symptoms),
    )


def _subject(
    about: AlertedComponent, symptom: Symptom, samples: AlertSamples | None, snapshot: Snapshot
) -> Service | None:
    if len({each.name for each in about.known}) > 1:
        # A state is that of one of them, and no series tells which.
        is_state = samples and samples.state
        return None if is_state else _subject_among(about.known, symptom, snapshot)
    if samples and not about.service and (alike := _moving_with(samples.values, symptom, snapshot)):
        return _subject_among(alike, symptom, snapshot)
    return about.service if len(about.known) == 1 or about.node or samples else None


def _subject_among(
    services: Collection[Service], symptom: Symptom, snapshot: Snapshot
) -> Service | None:
    """Of the services that moved the sum most, the outermost: the diagnosis goes inward from it.

    If none is seen to have moved, only one that leads to all the others can speak for them.
    """
    moves = dict.fromkeys(sorted(services), _Move(0.0, 0.0))
    for kpi in snapshot.series:
        if kpi.service in moves and kpi.signal == symptom.signal:
            moves[kpi.service] = max(moves[kpi.service], _move(kpi, symptom, snapshot))
    least = _COMPARABLE * max(each.contribution for each in moves.values())
    moved = {service: each for service, each in moves.items() if each.contribution >= least}
    called = {callee for caller, callee in snapshot.calls if caller in moved}
    if not least:
        outermost = moved.keys() - called
        return min(outermost) if len(outermost) == 1 and symptom.signal != "up" else None
    # Where no call is known, a caller still takes longer than what it waits for.
    return max(moved, key=lambda service: (service not in called, moved[service].level))


def _moving_with(values: Values, symptom: Symptom, snapshot: Snapshot) -> list[Service]:
    """The services whose latency or errors, whichever the rule tests, moved as its series did."""
    if snapshot.signal(symptom.signal or "").role not in _OF_REQUESTS:
        return []
    worsening = -values if symptom.falls else values
    return [
        kpi.service
        for kpi, own in snapshot.series.items()
        if kpi.signal == symptom.signal
        and snapshot.kind(kpi.service) is ComponentKind.SERVICE
        and not kpi.caller
        and _correlation(own, worsening) >= _ALIKE
    ]


def _move(kpi: Kpi, symptom: Symptom, snapshot: Snapshot) -> _Move:
    values = snapshot.series[kpi]
    level = _median(values[snapshot.times >= min(symptom.fired_at, snapshot.times[-1])])
    usual = _median(values[: len(values) // 2])
    rise = level - usual if abs(level - usual) > _NOISE * usual else 0.0
    if snapshot.signal(kpi.signal).role not in _OF_REQUESTS:
        return _Move(-rise if symptom.falls else rise, level)
    traffic = snapshot.series.get(kpi._replace(signal="traffic"))
    return _Move(rise * (1.0 if traffic is None else _median(traffic)), level)


def _median(values: Values) -> float:
    seen = values[np.isfinite(values)]
    return float(np.median(seen)) if len(seen) else 0.0


def _correlation(first: Values, second: Values) -> float:
    both = np.isfinite(first) & np.isfinite(second)
    if both.sum() < _FEWEST_SAMPLES or not (np.ptp(first[both]) and np.ptp(second[both])):
        return 0.0
    return float(np.corrcoef(first[both], second[both])[0, 1])


def _is_whole(kpi: Kpi, symptom: Symptom, snapshot: Snapshot) -> bool:
    """Whether a preset's series says all that a rule on its metrics says: it sums no parts up."""
    is_liveness = symptom.signal == "up" or snapshot.signal(kpi.signal).role is Role.AVAILABILITY
    is_disk = snapshot.kind(kpi.service) is ComponentKind.DISK
    return kpi in snapshot.series and (is_liveness or is_disk)


def _preset_covers(symptom: Symptom, samples: AlertSamples, snapshot: Snapshot) -> bool:
    """Whether a preset's series is used instead: for `up`, or falling success or free memory."""
    rule_series = samples.rule_series
    if samples.state or symptom.kpi not in snapshot.series:
        return False
    if symptom.signal == "up":
        return rule_series.metrics == ["up"] and not rule_series.is_presence
    return symptom.falls and snapshot.signal(symptom.signal or "").role in _RISING


def _own_series(
    service: Service, signal: str, samples: AlertSamples, snapshot: Snapshot
) -> _OwnSeries:
    rule_series = samples.rule_series
    if samples.state:
        return _state(service, samples.state, samples.values, snapshot)
    is_taken = snapshot.signal(signal).unit or Kpi(service, signal) in snapshot.series
    if signal == "up" and rule_series.metrics != ["up"]:
        if rule_series.is_presence and Kpi(service, "up") in snapshot.series:
            # One metric may vanish from a process that runs.
            label = f"presence of {plain_words(rule_series.name)}"
            meaning = Signal(Role.OTHER, label, "ratio", bad="low")
            return _OwnSeries(f"{rule_series.name}_presence", samples.values, True, meaning=meaning)
        if not rule_series.is_presence and np.nanmax(samples.values) <= 1:
            if any(_PEERS & subject_words(each) for each in rule_series.metrics):
                return _OwnSeries("failed_checks", 1 - samples.values, False, meaning=_FAILED_PEERS)
            return _check(
                service, _OwnSeries("health", samples.values, True, "", _HEALTH), snapshot
            )
    # A rule may test one route or quantile, so it must not replace a preset's series.
    name = f"{signal}_alerted" if is_taken else signal
    unit = rule_series.unit.name if rule_series.unit else ""
    told = rule_series.meaning if signal == rule_series.signal else None
    if told and is_taken and told.label in (each.label for each in snapshot.signals.values()):
        told = replace(told, label=f"alerted {told.label}")
    return _OwnSeries(name, _values(samples, snapshot), rule_series.falls, unit, told)


def _state(service: Service, state: AlertedState, found: Values, snapshot: Snapshot) -> _OwnSeries:
    """A series that is at its bad end while the rule's condition gives a result."""
    values, holds = np.where(np.isnan(found), 0.0, 1.0), np.flatnonzero(~np.isnan(found))
    for before, after in pairwise(holds):
        if (after - before) * snapshot.step <= _EXPORTER_RESTART:
            values[before:after] = 1
    sampled = _scraped(found, snapshot)
    values[: sampled[0]] = values[sampled[-1] + 1 :] = np.nan
    falls = state.signal.bad == "low"
    series = _OwnSeries(state.name, 1 - values if falls else values, falls, meaning=state.signal)
    return _check(service, series, snapshot) if state.is_check and falls else series


def _scraped(own: Values, snapshot: Snapshot) -> npt.NDArray[np.intp]:
    """The steps with any sample. Before the server's first and after its last, nothing is known."""
    return np.flatnonzero(~np.isnan([own, *snapshot.series.values()]).all(axis=0))


def _check(service: Service, passing: _OwnSeries, snapshot: Snapshot) -> _OwnSeries:
    """A health check fails with what the service depends on, so it then counts as errors.

    As an outage, it would be a cause in itself.
    """
    if all(edge.source != service or edge.kind == "runs_on" for edge in snapshot.edges):
        return passing
    own = passing.meaning or _HEALTH
    meaning = replace(_FAILED_CHECKS, mechanism=own.mechanism, condition=own.condition)
    return _OwnSeries(f"{passing.name}_failures", 1 - passing.values, False, meaning=meaning)


def _agreed(claims: Iterable[tuple[str, _T | None]]) -> dict[str, _T]:
    """For each signal, what all of its rules say alike."""
    found: dict[str, set[_T | None]] = defaultdict(set)
    for signal, claim in claims:
        found[signal].add(claim)
    return {signal: claim for signal, (claim, *others) in found.items() if claim and not others}


def _values(samples: AlertSamples, snapshot: Snapshot) -> Values:
    """The values in the snapshot's unit, zero-filled if the series exists only during trouble."""
    rule_series = samples.rule_series
    values = samples.values * (rule_series.unit.factor if rule_series.unit else 1.0)
    sampled = np.flatnonzero(~np.isnan(values))
    counts_trouble = snapshot.signal(rule_series.signal).role in (Role.ERRORS, Role.OTHER)
    if counts_trouble and not rule_series.falls and sampled[0] > len(values) / 4:
        first = _scraped(values, snapshot)[0]
        values[first : sampled[-1]] = np.nan_to_num(values[first : sampled[-1]])
    return values
