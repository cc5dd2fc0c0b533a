"""The series that the alerts are about, and the direction in which each is bad."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootward.diagnosis import thresholds as th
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
from rootward.model.signals import names_counter, names_successes, with_units
from rootward.model.snapshot import MAX_VALUE


class RawSignal(NamedTuple):
    """The signal that a normalized one was made from."""

    signal: str
    whole: float | None = None  # What it reads when every request succeeds. None for a counter.


def normalize(snapshot: Snapshot) -> tuple[Snapshot, Mapping[str, RawSignal]]:
    """With rates for counters and error ratios for successes, and the source of each new signal."""
    snapshot = _without_trailing(_with_nodes(_with_unborn_states(snapshot)))
    by_signal = defaultdict(list)
    for kpi, values in snapshot.series.items():
        if snapshot.signal(kpi.signal).is_guessed:
            by_signal[kpi.signal].append(values)
    raw_signals: dict[str, RawSignal] = {}
    units: dict[str, str] = {}
    for signal, rows in by_signal.items():
        meaning = snapshot.signal(signal)
        if names_successes(signal) and (whole := _whole(meaning, _finite(rows))):
            name = f"{Role.ERRORS} {len(raw_signals)}"
            raw_signals[name], units[name] = RawSignal(signal, whole), "ratio"
        elif not meaning.unit and _is_counter(signal, meaning, _finite(rows)):
            name = f"{signal} rate"
            raw_signals[name], units[name] = RawSignal(signal), "per_second"
    if not raw_signals:
        return snapshot, {}

    names = {source.signal: name for name, source in raw_signals.items()}
    series: dict[Kpi, Values] = {}
    for kpi, values in snapshot.series.items():
        name = names.get(kpi.signal, kpi.signal)
        if source := raw_signals.get(name):
            (row,) = _finite([values])
            values = 1 - row / source.whole if source.whole else _rate(row, snapshot.step)
        series[kpi._replace(signal=name)] = values
    symptoms = tuple(
        replace(symptom, signal=new, falls=symptom.falls and not raw_signals[new].whole)
        if (new := names.get(symptom.signal or ""))
        else symptom
        for symptom in snapshot.symptoms
    )
    signals = with_units(snapshot.signals, units)
    return replace(snapshot, series=series, symptoms=symptoms, signals=signals), raw_signals


def _with_nodes(snapshot: Snapshot) -> Snapshot:
    """Make components of the nodes that have pods and no series."""
    nodes = {e.target for e in snapshot.edges if e.pod} - {kpi.service for kpi in snapshot.series}
    components = {**dict.fromkeys(nodes, Component(ComponentKind.NODE)), **snapshot.components}
    snapshot = replace(snapshot, components=components)
    return replace(snapshot, signals={**snapshot.signals, **_undeclared_node_signals(snapshot)})


def _with_unborn_states(snapshot: Snapshot) -> Snapshot:
    """A workload was in no bad state before it existed, which gives a new one a history."""
    series = dict(snapshot.series)
    for kpi, values in snapshot.series.items():
        signal = snapshot.signal(kpi.signal)
        if signal.condition and signal.role is Role.SATURATION:
            unborn = np.cumsum(np.isfinite(values)) == 0
            series[kpi] = np.where(unborn & (unborn.sum() > th.MOST_ONSET_BLUR), 0, values)
    return replace(snapshot, series=series)


def _without_trailing(snapshot: Snapshot) -> Snapshot:
    """Drop the trailing means for which there is a prompter series, unless an alert tests them."""
    signals = {name: snapshot.signal(name) for name in {kpi.signal for kpi in snapshot.series}}
    if not (trailing := {kpi for kpi in snapshot.series if signals[kpi.signal].is_trailing}):
        return snapshot
    alerted = {symptom.kpi for symptom in snapshot.symptoms}
    prompt = snapshot.series.keys() - trailing - alerted
    covered = {(kpi.service, signals[kpi.signal].role) for kpi in prompt}
    dropped = {k for k in trailing - alerted if (k.service, signals[k.signal].role) in covered}
    return replace(snapshot, series={k: v for k, v in snapshot.series.items() if k not in dropped})


def _undeclared_node_signals(snapshot: Snapshot) -> dict[str, Signal]:
    """Unless a preset says otherwise, a signal that only nodes have is the use of a resource."""
    of_nodes: set[str] = set()
    others = {symptom.signal for symptom in snapshot.symptoms}
    for kpi in snapshot.series:
        if snapshot.kind(kpi.service) is ComponentKind.NODE:
            of_nodes.add(kpi.signal)
        else:
            others.add(kpi.signal)
    return {
        name: replace(guess, role=Role.SATURATION, bad="high", is_guessed=False)
        for name in sorted(of_nodes - others)
        if (guess := snapshot.signal(name)).is_guessed and guess.role is not Role.AVAILABILITY
    }


def _finite(rows: list[Values]) -> Values:
    table = np.array(rows)
    return np.where(np.abs(table) < MAX_VALUE, table, np.nan)


def _whole(signal: Signal, rows: Values) -> float | None:
    """1 or 100 for a share that is mostly near it. None for a count, and for a plain up or down."""
    seen = rows[~np.isnan(rows)]
    if not len(seen) or (signal.role is Role.AVAILABILITY and np.isin(seen, (0, 1)).all()):
        return None
    best, highest = np.quantile(seen, th.SUCCESS_QUANTILE), seen.max()
    fits = (each for each in (1.0, 100.0) if th.SUCCESS_LEVEL * each <= best and highest <= each)
    return next(fits, None)


def _is_counter(name: str, signal: Signal, rows: Values) -> bool:
    """All series of a signal vote, since any one of them may be idle."""
    is_named = names_counter(name)
    is_often_counted = signal.role in (Role.TRAFFIC, Role.ERRORS) or signal.mechanism == "cpu"
    if not (is_named or is_often_counted):
        return False
    steps = np.diff(rows)
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if is_named:
        return bool(rises > th.NAMED_COUNTER_RISES * falls)
    is_busy = rises >= th.COUNTER_RISES * np.count_nonzero(~np.isnan(steps))
    is_whole_numbers = not np.any(rows % 1 > 0)
    only_rises = rises >= max(th.COUNTER_RISES * (rises + falls), th.COUNTER_FEWEST_RISES)
    return bool(only_rises and (is_busy or is_whole_numbers))


def _rate(counter: Values, step: float) -> Values:
    growth = np.diff(counter, prepend=np.nan)
    return np.where(growth >= 0, growth / step, np.nan)


class AlertedSeries(NamedTuple):
    role: Role
    falls: bool


def with_directions(snapshot: Snapshot) -> Snapshot:
    """Where the rule is unknown, the series tells whether it fired on too much or too little."""
    symptoms = (replace(s, falls=True) if _fell(s, snapshot) else s for s in snapshot.symptoms)
    return replace(snapshot, symptoms=tuple(symptoms))


def _fell(symptom: Symptom, snapshot: Snapshot) -> bool:
    kpi = symptom.kpi
    if symptom.query or kpi is None or kpi not in snapshot.series:
        return False
    if snapshot.signal(kpi.signal).role not in (Role.TRAFFIC, Role.OTHER):
        return False
    values = snapshot.series[kpi][snapshot.times <= symptom.fired_at]
    values = values[np.abs(values) < MAX_VALUE]
    if len(values) <= th.DIRECTION_SAMPLES:
        return False
    low = np.quantile(values[: len(values) // 2], th.DIRECTION_QUANTILE)
    return bool(np.median(values[-th.DIRECTION_SAMPLES :]) < low)


def role_of(symptom: Symptom, snapshot: Snapshot) -> Role | None:
    """Too little traffic is no surge, so it counts as a signal of unknown meaning."""
    if not symptom.signal:
        return None
    role = snapshot.signal(symptom.signal).role
    return Role.OTHER if symptom.falls and role is Role.TRAFFIC else role


def alerted_series(snapshot: Snapshot) -> dict[Kpi, AlertedSeries]:
    """The series that the alerts name, and those of the same component that mean the same."""
    wanted = {
        (symptom.service, *meaning)
        for symptom in snapshot.symptoms
        if not symptom.falls
        for meaning in _meanings(symptom, snapshot)
    }
    found, named_kpis = {}, {symptom.kpi for symptom in snapshot.symptoms}
    services = {symptom.service for symptom in snapshot.symptoms}
    for kpi in sorted((kpi for kpi in snapshot.series if kpi.service in services), key=repr):
        signal = snapshot.signal(kpi.signal)
        if (kpi.service, signal.role, signal.mechanism) in wanted and (
            signal.bad != "never" or kpi in named_kpis
        ):
            found[kpi] = AlertedSeries(signal.role, falls=signal.bad == "low")
    for symptom in snapshot.symptoms:
        named, role = symptom.watched, role_of(symptom, snapshot)
        if named and role and named in snapshot.series and (symptom.falls or role is Role.OTHER):
            found[named] = AlertedSeries(role, symptom.falls)
    return found


def ownerless_series(snapshot: Snapshot) -> set[Service]:
    """The names that only hold the series of an alert about no component. None can break."""
    kpis = (each.watched for each in snapshot.symptoms if not each.service)
    return {kpi.service for kpi in kpis if kpi and kpi in snapshot.series}


def _meanings(symptom: Symptom, snapshot: Snapshot) -> list[tuple[Role, str | None]]:
    """An alert whose signal tells nothing is taken to be about what callers notice."""
    signal = snapshot.signal(symptom.signal or "")
    if signal.role is not Role.OTHER:
        return [(signal.role, signal.mechanism)]
    return [] if symptom.kpi in snapshot.series else [(Role.LATENCY, None), (Role.ERRORS, None)]
