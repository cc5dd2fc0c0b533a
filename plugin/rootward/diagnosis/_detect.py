"""Which series left their normal course, and when."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.diagnosis._aspects import ASPECTS, Aspect, aspect_of
from rootward.diagnosis._courses import Course, follow, mean
from rootward.diagnosis._window import Window, candidate_windows
from rootward.methods.sac_dtw import hmm_states
from rootward.model import Family, Kpi, Snapshot, Values, family

States = npt.NDArray[np.int8]

# Anomalies below this are dropped; the rest are weighed by their strength, never cut off.
_FAINTEST = 0.1
CONVINCING = 0.5
# A signal of unknown meaning is as likely an effect as a cause, and so is silence.
AMBIGUOUS = 0.6
_COLLAPSE = 0.1
# The alert is itself evidence that its series moved, so half the usual distance will do.
_ALERTED_BENEFIT = 2.0


@dataclass(frozen=True, eq=False)
class Anomaly:
    """One run of unusual samples. `strength` is the belief, from 0 to 1, that it is no noise."""

    kpi: Kpi
    aspect: Aspect
    span: slice
    usual: float
    level: float  # NaN when the series vanished.
    rise: float
    strength: float
    states: States

    @property
    def onset(self) -> int:
        return int(self.span.start)


class _Complaint(NamedTuple):
    aspect: Aspect
    falls: bool


@dataclass(frozen=True)
class Detection:
    window: Window
    courses: Mapping[Kpi, Course]
    anomalies: tuple[Anomaly, ...]
    alerted: tuple[Kpi, ...] = ()


def detect(snapshot: Snapshot) -> Detection:
    """Find the anomalies that were under way when the alert fired, or began just after."""
    if not snapshot.series or not len(snapshot.times):
        return Detection(Window(0, 0, 0), {}, ())
    alerted = _alerted_series(snapshot)
    return detect_in(snapshot.series, _choose_window(snapshot, alerted), alerted)


def detect_in(
    series: Mapping[Kpi, Values], window: Window, alerted: Mapping[Kpi, _Complaint] | None = None
) -> Detection:
    courses = follow({kpi: series[kpi] for kpi in sorted(series, key=repr)}, window.start)
    anomalies = (*_departures(courses, window, alerted or {}), *_losses(courses, window))
    return Detection(window, courses, anomalies, tuple(alerted or ()))


def _alerted_series(snapshot: Snapshot) -> dict[Kpi, _Complaint]:
    """The series that the alerts name, and the others of the same kind."""
    kinds = {
        (symptom.service, kind)
        for symptom in snapshot.symptoms
        for kind in (
            [family(symptom.signal)] if symptom.signal else [Family.LATENCY, Family.ERRORS]
        )
        if kind is not Family.OTHER and not symptom.falls
    }
    alerted = {
        kpi: _Complaint(ASPECTS[kind], falls=kind is Family.UP)
        for kpi in sorted(snapshot.series, key=repr)
        if (kpi.service, (kind := family(kpi.signal))) in kinds
    }
    for symptom in snapshot.symptoms:
        aspect = aspect_of(symptom)
        if symptom.kpi and aspect and (symptom.falls or aspect is Aspect.OTHER):
            alerted[symptom.kpi] = _Complaint(aspect, symptom.falls)
    return {kpi: complaint for kpi, complaint in alerted.items() if kpi in snapshot.series}


def _choose_window(snapshot: Snapshot, alerted: Mapping[Kpi, _Complaint]) -> Window:
    """The shortest window in which the alerted series stands out, and which holds its onset."""
    windows = candidate_windows(snapshot)
    series = {kpi: snapshot.series[kpi] for kpi in alerted}
    found = None
    for window in windows:
        anomalies = _departures(follow(series, window.start), window, alerted, benefit=1)
        onsets = [anomaly.onset for anomaly in anomalies if anomaly.strength >= CONVINCING]
        if onsets and min(onsets) > window.start:
            return window
        found = found or (window if onsets else None)
    return found or windows[0]


def _departures(
    courses: Mapping[Kpi, Course],
    window: Window,
    alerted: Mapping[Kpi, _Complaint],
    benefit: float = _ALERTED_BENEFIT,
) -> Iterator[Anomaly]:
    if not courses:
        return
    kpis = list(courses)
    rises = np.array([_harmful_rise(kpi, courses, window, alerted.get(kpi)) for kpi in kpis])
    scores = rises / np.array([course.spread for course in courses.values()])
    scores[[kpi in alerted for kpi in kpis], window.start :] *= benefit
    moved = np.flatnonzero((scores[:, window.recent :] > 2).any(axis=1))
    for row, states in zip(moved, hmm_states(np.maximum(scores[moved], 0)), strict=True):
        kpi, rise, kind = kpis[row], rises[row], family(kpis[row].signal)
        runs = list(_runs(states > 0, seen=~np.isnan(rise)))
        current = [run for run in runs if window.touches(run)]
        if not current:
            continue
        aspect = alerted[kpi].aspect if kpi in alerted else ASPECTS[kind]
        span = max(current, key=lambda run: float(np.nansum(rise[run])))
        span = _sharpened(span, rise, window, aspect)
        is_trusted = kpi in alerted and benefit > 1
        earlier = [] if is_trusted else [run for run in runs if run not in current]
        strength = _strength(rise, scores[row], span, earlier)
        usual, level = courses[kpi].means(span)
        if kind is Family.OTHER and kpi not in alerted:
            strength *= AMBIGUOUS if level > usual else AMBIGUOUS**2
        if strength >= _FAINTEST or is_trusted:
            states[: span.start] = 0
            yield Anomaly(kpi, aspect, span, usual, level, mean(rise[span]), strength, states)


def _harmful_rise(
    kpi: Kpi, courses: Mapping[Kpi, Course], window: Window, complaint: _Complaint | None
) -> Values:
    """The rise in the direction that hurts, less what more traffic accounts for."""
    kind, rise = family(kpi.signal), courses[kpi].rise
    if complaint:
        return -rise if complaint.falls else rise
    if kind is Family.UP:
        return -rise
    if kind is Family.OTHER and np.nansum(rise[window.alert :]) < 0:
        return -rise
    traffic = courses.get(Kpi(kpi.service, Family.TRAFFIC))
    if traffic and kind in (Family.CPU, Family.OTHER):
        return rise - np.fmax(traffic.rise, 0)
    return rise


def _runs(flags: npt.NDArray[np.bool_], *, seen: npt.NDArray[np.bool_]) -> Iterator[slice]:
    """Stretches of true flags, each trimmed to begin and end on a sample that was seen."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2).tolist():
        if len(inside := np.flatnonzero(seen[start:stop])):
            yield slice(start + int(inside[0]), start + int(inside[-1]) + 1)


def _sharpened(run: slice, rise: Values, window: Window, aspect: Aspect) -> slice:
    """Drop the start of a run where noise, or an earlier fault, happened to lead into it."""
    anchor = min(max(run.start, window.alert), run.stop - 1)
    level = np.nanmedian(rise[anchor : run.stop])
    is_low = rise < level * (0.1 if aspect is Aspect.RESOURCE else 0.3)
    start = run.start
    # Failures come in ones and twos, so a pause in them means nothing.
    if aspect is not Aspect.ERRORS:
        pauses = np.flatnonzero(is_low[start:anchor] & is_low[start + 1 : anchor + 1])
        start += int(pauses[-1]) if len(pauses) else 0
    high = np.flatnonzero(~is_low[start : run.stop] & ~np.isnan(rise[start : run.stop]))
    return slice(start + int(high[0]), run.stop) if len(high) else run


def _strength(rise: Values, scores: Values, span: slice, earlier: list[slice]) -> float:
    """A fault is far outside the noise, large, lasting, and unlike what the series often does."""
    size = max(float(np.nanmean(rise[span])), 0)
    samples = int(np.count_nonzero(~np.isnan(rise[span])))
    # One or two precedents may be earlier faults; more are a habit.
    precedents = sum(np.count_nonzero(rise[run] >= 0.7 * size) >= samples / 3 for run in earlier)
    return (
        _saturate(max(float(np.nanmean(scores[span])), 0), half=4)
        * _saturate(size, half=np.log(1.25))
        * _saturate(samples, half=1.1)
        * (1 - _saturate(int(precedents), half=3))
    )


def _saturate(value: float, *, half: float) -> float:
    """Rises from 0 to 1 in an S, through one half at `half`."""
    return float(value**3 / (value**3 + half**3))


def _losses(courses: Mapping[Kpi, Course], window: Window) -> Iterator[Anomaly]:
    """Series that vanished or collapsed, which is all that a dead service leaves behind."""
    # The newest samples are often missing everywhere at once, and that is nobody's outage.
    reported = sum(~np.isnan(course.values) for course in courses.values())
    for kpi, course in courses.items():
        kind = family(kpi.signal)
        if kpi.caller or kind not in (Family.CPU, Family.MEMORY, Family.TRAFFIC, Family.UP):
            continue
        lost = np.isnan(course.values) & (reported > len(courses) / 4)
        if kind is Family.TRAFFIC:
            lost |= course.values < _COLLAPSE * course.expected
        if not lost[window.start :].any() or lost[: window.start].mean() > 0.1:
            continue
        for span in _runs(lost, seen=lost):
            if window.touches(span) and span.stop - span.start >= 2:
                strength = _saturate(span.stop - span.start, half=1.1)
                strength *= AMBIGUOUS if kind is Family.TRAFFIC else 1
                usual, level = float(course.expected[span].mean()), course.means(span)[1]
                states = np.zeros(len(lost), np.int8)
                states[span] = 2
                size = -float(np.log(_COLLAPSE))
                yield Anomaly(kpi, Aspect.OUTAGE, span, usual, level, size, strength, states)
                break
