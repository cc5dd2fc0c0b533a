"""Builds each alert's symptom, and adds its rule's series to the snapshot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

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
    plain_words,
)
from rootward.prometheus.alerts import AlertedComponent, AlertedState, MatchedAlert
from rootward.prometheus.collect._rule_series import AlertSamples
from rootward.prometheus.collect._subject import moving_with, subject_among

_T = TypeVar("_T")
_RISING = (Role.ERRORS, Role.LATENCY, Role.SATURATION)
_HEALTH = Signal(Role.AVAILABILITY, "health", "ratio", bad="low", condition="is unhealthy")
_FAILED_CHECKS = Signal(Role.ERRORS, "share of failed health checks", "ratio")


class _OwnSeries(NamedTuple):
    """A rule's series as the snapshot holds it. Without a `meaning`, its name gives one."""

    name: str
    values: Values
    falls: bool
    unit: str = ""
    meaning: Signal | None = None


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
                signal=matched.alert.labels.get("signal") or rule_series.signal,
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
            meaning = series.meaning or snapshot.signal(series.name)
            # Any other series would pass for a component that is slow, failing or down.
            if meaning.role is Role.OTHER:
                symptom = replace(symptom, signal=series.name)
                own.setdefault(
                    Kpi(Service(series.name), series.name), series._replace(meaning=meaning)
                )
        symptoms.append(symptom)
    return replace(
        snapshot,
        series={**snapshot.series, **{kpi: each.values for kpi, each in own.items()}},
        units={**_agreed((each.name, each.unit) for each in own.values()), **snapshot.units},
        signals={**_agreed((each.name, each.meaning) for each in own.values()), **snapshot.signals},
        components=components,
        symptoms=tuple(symptoms),
    )


def _subject(
    about: AlertedComponent, symptom: Symptom, samples: AlertSamples | None, snapshot: Snapshot
) -> Service | None:
    if len({each.name for each in about.known}) > 1:
        # A state is that of one of them, and no series tells which.
        is_state = samples and samples.state
        return None if is_state else subject_among(about.known, symptom, snapshot)
    if samples and not about.service and (alike := moving_with(samples.values, symptom, snapshot)):
        return subject_among(alike, symptom, snapshot)
    return about.service if len(about.known) == 1 or about.node or samples else None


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
    is_taken = signal in snapshot.units or Kpi(service, signal) in snapshot.series
    if signal == "up" and rule_series.metrics != ["up"]:
        if rule_series.is_presence and Kpi(service, "up") in snapshot.series:
            # One metric may vanish from a process that runs.
            label = f"presence of {plain_words(rule_series.name)}"
            meaning = Signal(Role.OTHER, label, "ratio", bad="low")
            return _OwnSeries(f"{rule_series.name}_presence", samples.values, True, meaning=meaning)
        if not rule_series.is_presence and np.nanmax(samples.values) <= 1:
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
    values = np.where(np.isnan(found), 0.0, 1.0)
    # Samples that are not ingested yet are no recovery.
    rows = (found, *snapshot.series.values())
    values[max(np.flatnonzero(~np.isnan(row)).max(initial=0) for row in rows) + 1 :] = np.nan
    falls = state.signal.bad == "low"
    series = _OwnSeries(state.name, 1 - values if falls else values, falls, meaning=state.signal)
    return _check(service, series, snapshot) if state.is_check and falls else series


def _check(service: Service, passing: _OwnSeries, snapshot: Snapshot) -> _OwnSeries:
    """A health check fails with what the service depends on, so it then counts as errors.

    As an outage, it would be a cause in itself.
    """
    uses = (edge[:2] for edge in snapshot.edges if edge.kind != "runs_on")
    if all(source != service for source, _ in (*snapshot.graph.calls, *uses)):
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
        values[: sampled[-1]] = np.nan_to_num(values[: sampled[-1]])
    return values
