"""Which series left their normal course, and when."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rootward.diagnosis._anomaly import AMBIGUOUS, CONVINCING, Anomaly, lasting, runs, saturate
from rootward.diagnosis._aspects import ASPECTS, Aspect
from rootward.diagnosis._complaints import Complaint, complaints
from rootward.diagnosis._courses import Course, follow, mean, traffic_beside
from rootward.diagnosis._losses import losses
from rootward.diagnosis._window import Window, candidate_windows
from rootward.methods.sac_dtw import hmm_states
from rootward.model import Family, Kpi, Snapshot, Values, family

# Anomalies below this are dropped; the rest are weighed by their strength, never cut off.
_FAINTEST = 0.1
# The alert is itself evidence that its series moved, so half the usual distance will do.
_ALERTED_BENEFIT = 2.0
# The share of its eventual level at which an anomaly has begun. A resource fills up gradually.
_BEGUN, _BEGUN_TO_FILL = 0.3, 0.1
# An earlier run is a precedent when it reached this share of the size, for a third of the time.
_COMPARABLE = 0.7


@dataclass(frozen=True)
class Detection:
    window: Window
    courses: Mapping[Kpi, Course]
    anomalies: tuple[Anomaly, ...]
    alerted: tuple[Kpi, ...] = ()


def detect(snapshot: Snapshot) -> Detection:
    """Find the anomalies that were under way when the alert fired, or began just after."""
    if not snapshot.series or not len(snapshot.times):
        return Detection(Window(0, 0, 0, 0), {}, ())
    alerted = complaints(snapshot)
    return detect_in(snapshot, _choose_window(snapshot, alerted), alerted)


def detect_in(snapshot: Snapshot, window: Window, alerted: Mapping[Kpi, Complaint]) -> Detection:
    # Sorted, so that the order of the columns decides nothing.
    series = {kpi: snapshot.series[kpi] for kpi in sorted(snapshot.series, key=_order)}
    courses = follow(series, window.start, snapshot.usual)
    loads = traffic_beside(courses)
    departures = (
        _counted(each, loads.get(each.kpi), courses, snapshot)
        for each in _departures(courses, window, alerted)
    )
    return Detection(window, courses, (*departures, *losses(courses, window)), tuple(alerted))


def _counted(
    anomaly: Anomaly, load: Kpi | None, courses: Mapping[Kpi, Course], snapshot: Snapshot
) -> Anomaly:
    """One failure among a few requests is a large ratio, and still only one failure."""
    units, errors = snapshot.units, courses[anomaly.kpi]
    if anomaly.aspect is not Aspect.ERRORS:
        return anomaly
    if units.get(anomaly.kpi.signal) == "per_second":
        rates = errors.values[anomaly.span] * errors.unit
    elif load and units.get(load.signal) == "per_second":
        rates = (errors.values * courses[load].values)[anomaly.span]
    else:
        return anomaly
    if np.isnan(rates).any():
        return anomaly
    failures = float(rates.sum()) * snapshot.step
    return replace(anomaly, strength=anomaly.strength * saturate(failures, half=2))


def _order(kpi: Kpi) -> tuple[str, ...]:
    return *kpi.service, kpi.signal, *(kpi.caller or ())


def _choose_window(snapshot: Snapshot, alerted: Mapping[Kpi, Complaint]) -> Window:
    """The shortest window in which the alerted series stands out, and which holds its onset."""
    windows = candidate_windows(snapshot)
    series = {kpi: snapshot.series[kpi] for kpi in alerted}
    found = None
    for window in windows:
        courses = follow(series, window.start, snapshot.usual)
        anomalies = _departures(courses, window, alerted, benefit=1)
        onsets = [anomaly.onset for anomaly in anomalies if anomaly.strength >= CONVINCING]
        if onsets and min(onsets) > window.start:
            return window
        found = found or (window if onsets else None)
    return found or windows[0]


def _departures(
    courses: Mapping[Kpi, Course],
    window: Window,
    alerted: Mapping[Kpi, Complaint],
    benefit: float = _ALERTED_BENEFIT,
) -> Iterator[Anomaly]:
    loads = {kpi: courses[load] for kpi, load in traffic_beside(courses).items()}
    for kpi, course in courses.items():
        rise = _harmful_rise(kpi, course, loads.get(kpi), window, alerted.get(kpi))
        scores = rise / course.spread
        if kpi in alerted:
            scores[window.start :] *= benefit
        if not (scores[window.recent : window.horizon] > 2).any():
            continue
        states, kind = hmm_states(np.maximum(scores, 0)), family(kpi.signal)
        found = list(runs(states > 0, seen=~np.isnan(rise)))
        current = [run for run in found if window.touches(run)]
        if not current:
            continue
        aspect = alerted[kpi].aspect if kpi in alerted else ASPECTS[kind]
        span = max(current, key=lambda run: float(np.nansum(rise[run])))
        span = _sharpened(span, rise, window, aspect)
        is_trusted = kpi in alerted and benefit > 1
        earlier = [] if is_trusted else [run for run in found if run.stop <= window.recent]
        strength = _strength(rise, scores, span, earlier)
        usual, level = course.means(span)
        if kind is Family.OTHER and kpi not in alerted:
            strength *= AMBIGUOUS if level > usual else AMBIGUOUS**2
        if strength >= _FAINTEST or is_trusted:
            states[: span.start] = 0
            yield Anomaly(kpi, aspect, span, usual, level, mean(rise[span]), strength, states)


def _harmful_rise(
    kpi: Kpi, course: Course, traffic: Course | None, window: Window, complaint: Complaint | None
) -> Values:
    """The rise in the direction that hurts, less what more traffic accounts for."""
    kind, rise = family(kpi.signal), course.rise
    if complaint:
        return -rise if complaint.falls else rise
    if kind is Family.UP:
        return -rise
    if kind is Family.OTHER and np.nansum(rise[window.alert : window.horizon]) < 0:
        return -rise
    if traffic and kind in (Family.CPU, Family.OTHER):
        return rise - np.fmax(traffic.rise, 0)
    return rise


def _sharpened(run: slice, rise: Values, window: Window, aspect: Aspect) -> slice:
    """Drop the start of a run where noise, or an earlier fault, happened to lead into it."""
    anchor = min(max(run.start, window.alert), run.stop - 1)
    level = np.nanmedian(rise[anchor : run.stop])
    is_low = rise < level * (_BEGUN_TO_FILL if aspect is Aspect.RESOURCE else _BEGUN)
    start = run.start
    # Failures come in ones and twos, so a pause in them means nothing.
    if aspect is not Aspect.ERRORS:
        pauses = np.flatnonzero(is_low[start:anchor] & is_low[start + 1 : anchor + 1])
        start += int(pauses[-1]) if len(pauses) else 0
    high = np.flatnonzero(~is_low[start : run.stop] & ~np.isnan(rise[start : run.stop]))
    return slice(start + int(high[0]), run.stop) if len(high) else run


def _strength(rise: Values, scores: Values, span: slice, earlier: list[slice]) -> float:
    """A fault is far outside the noise, large, lasting, and unlike what the series often does."""
    size = max(mean(rise[span]), 0)
    samples = int(np.count_nonzero(~np.isnan(rise[span])))
    # One or two precedents may be earlier faults; more are a habit.
    lengths = (np.count_nonzero(rise[run] >= _COMPARABLE * size) for run in earlier)
    precedents = sum(length >= samples / 3 for length in lengths)
    return (
        saturate(max(mean(scores[span]), 0), half=4)
        * saturate(size, half=np.log(1.25))
        * lasting(samples)
        * (1 - saturate(int(precedents), half=3))
    )
