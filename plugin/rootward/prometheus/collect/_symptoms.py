"""Builds each alert's symptom, and adds its rule's series to the snapshot."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rootward.model import ComponentKind, Kpi, Role, Snapshot, Symptom, Values
from rootward.prometheus.alerts import AlertedComponent, MatchedAlert
from rootward.prometheus.collect._rule_series import AlertSamples

_RISING = (Role.ERRORS, Role.LATENCY, Role.SATURATION)


def with_symptoms(
    snapshot: Snapshot,
    matched_alerts: Sequence[MatchedAlert],
    alerted: Sequence[AlertedComponent],
    rule_samples: Sequence[AlertSamples | None],
) -> Snapshot:
    own: dict[Kpi, AlertSamples] = {}
    symptoms = []
    for matched, (service, known, node, tested), samples in zip(
        matched_alerts, alerted, rule_samples, strict=True
    ):
        is_clear = len(known) == 1 or node or samples
        symptom = replace(matched.symptom, service=service if is_clear else None)
        if tested and _is_whole(Kpi(service, tested), snapshot):
            query = samples.rule_series.narrowed(matched.labels) if samples else None
            falls = snapshot.signal(tested).bad == "low"
            symptom = replace(symptom, signal=tested, falls=falls, query=query)
        elif samples:
            query = samples.rule_series.narrowed(matched.labels)
            signal = matched.alert.labels.get("signal") or samples.rule_series.signal
            symptom = replace(symptom, signal=signal, falls=samples.rule_series.falls, query=query)
            role = snapshot.signal(signal).role
            if _preset_covers(symptom, role, snapshot):
                symptom = replace(symptom, falls=symptom.falls and role not in _RISING)
            else:
                # A rule may test one route or quantile, so it must not replace a preset's series.
                is_taken = signal in snapshot.units or symptom.kpi in snapshot.series
                signal = f"{signal}_alerted" if is_taken and signal != "up" else signal
                # Of two rules on one signal, the first one's series and direction are kept.
                kept = own.setdefault(Kpi(service, signal), samples)
                symptom = replace(symptom, signal=signal, falls=kept.rule_series.falls)
        symptoms.append(symptom)
    return replace(
        snapshot,
        series={
            **snapshot.series,
            **{kpi: _values(samples, snapshot) for kpi, samples in own.items()},
        },
        units={**_units(own), **snapshot.units},
        symptoms=tuple(symptoms),
    )


def _is_whole(kpi: Kpi, snapshot: Snapshot) -> bool:
    """Whether a preset's series says all that a rule on its metrics says: it sums no parts up."""
    is_availability = snapshot.signal(kpi.signal).role is Role.AVAILABILITY
    is_disk = snapshot.kind(kpi.service) is ComponentKind.DISK
    return kpi in snapshot.series and (is_availability or is_disk)


def _preset_covers(symptom: Symptom, role: Role, snapshot: Snapshot) -> bool:
    """Whether a preset's series is used instead: for `up`, or falling success or free memory."""
    is_same = role is Role.AVAILABILITY or (symptom.falls and role in _RISING)
    return is_same and symptom.kpi in snapshot.series


def _units(own: Mapping[Kpi, AlertSamples]) -> dict[str, str]:
    """The unit of each signal on which all rules agree."""
    found: dict[str, set[str]] = defaultdict(set)
    for kpi, (rule_series, _) in own.items():
        found[kpi.signal].add(rule_series.unit.name if rule_series.unit else "")
    return {signal: unit for signal, (unit, *others) in found.items() if unit and not others}


def _values(samples: AlertSamples, snapshot: Snapshot) -> Values:
    """The values in the snapshot's unit, zero-filled if the series exists only during trouble."""
    rule_series = samples.rule_series
    values = samples.values * (rule_series.unit.factor if rule_series.unit else 1.0)
    sampled = np.flatnonzero(~np.isnan(values))
    counts_trouble = snapshot.signal(rule_series.signal).role in (Role.ERRORS, Role.OTHER)
    if counts_trouble and not rule_series.falls and sampled[0] > len(values) / 4:
        values[: sampled[-1]] = np.nan_to_num(values[: sampled[-1]])
    return values
