"""Gives each alert a symptom, and puts the series of its rule beside those of the presets."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from rootward.model import Family, Kpi, Snapshot, Symptom, Values, family
from rootward.prometheus.incident._complaints import Complaint
from rootward.prometheus.incident._subjects import Alerted
from rootward.prometheus.incident._watched import Seen

_RISING = (Family.ERRORS, Family.LATENCY, Family.CPU, Family.MEMORY)


def with_symptoms(
    snapshot: Snapshot,
    complaints: Sequence[Complaint],
    alerted: Sequence[Alerted],
    seen: Sequence[Seen | None],
) -> Snapshot:
    own: dict[Kpi, Seen] = {}
    symptoms = []
    for complaint, (subject, known, node), series in zip(complaints, alerted, seen, strict=True):
        is_clear = len(known) == 1 or node or series
        symptom = replace(complaint.symptom, service=subject if is_clear else None)
        if series:
            query = series.watch.narrowed(complaint.labels)
            signal = complaint.alert.labels.get("signal") or series.watch.signal
            symptom = replace(symptom, signal=signal, falls=series.watch.falls, query=query)
            if _preset_stands_in(symptom, snapshot):
                symptom = replace(symptom, falls=symptom.falls and family(signal) not in _RISING)
            else:
                # A rule may watch one route or quantile, so it must not pass for a preset's series.
                is_taken = signal in snapshot.units or symptom.kpi in snapshot.series
                signal = f"{signal}_alerted" if is_taken and signal != Family.UP else signal
                # Of two rules on one signal, the first one's series and direction are kept.
                kept = own.setdefault(Kpi(subject, signal), series)
                symptom = replace(symptom, signal=signal, falls=kept.watch.falls)
        symptoms.append(symptom)
    return replace(
        snapshot,
        series={**snapshot.series, **{kpi: _values(series) for kpi, series in own.items()}},
        units={**_units(own), **snapshot.units},
        symptoms=tuple(symptoms),
    )


def _preset_stands_in(symptom: Symptom, snapshot: Snapshot) -> bool:
    """For `up`; and where successes or free memory fall, which a preset shows as a rise."""
    kind = family(symptom.signal or "")
    is_same = kind is Family.UP or (symptom.falls and kind in _RISING)
    return is_same and symptom.kpi in snapshot.series


def _units(own: Mapping[Kpi, Seen]) -> dict[str, str]:
    """Of the signals on whose unit all rules agree."""
    found: dict[str, set[str]] = defaultdict(set)
    for kpi, (watch, _) in own.items():
        found[kpi.signal].add(watch.unit.name if watch.unit else "")
    return {signal: unit for signal, (unit, *others) in found.items() if unit and not others}


def _values(series: Seen) -> Values:
    """The series of a state or of failures exists only while there is something to report."""
    watch = series.watch
    values = series.values * (watch.unit.factor if watch.unit else 1.0)
    seen = np.flatnonzero(~np.isnan(values))
    counts_trouble = family(watch.signal) in (Family.ERRORS, Family.OTHER)
    if counts_trouble and not watch.falls and seen[0] > len(values) / 4:
        values[: seen[-1]] = np.nan_to_num(values[: seen[-1]])
    return values
