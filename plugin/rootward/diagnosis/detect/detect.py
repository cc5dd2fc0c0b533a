"""Which series left their baseline, and when."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import (
    Anomaly,
    Window,
    candidate_windows,
    lasting,
    role_in_graph,
    runs,
    saturate,
)
from rootward.diagnosis.detect.baselines import Baseline, fit_baselines, mean, traffic_beside
from rootward.diagnosis.detect.normalize import AlertedSeries, alerted_series
from rootward.diagnosis.detect.outages import against_limits, lasting_states, leaks, outages
from rootward.methods.sac_dtw import hmm_states
from rootward.model import Kpi, Role, Snapshot, Values

_FILLING = (Role.SATURATION, Role.BACKLOG)


@dataclass(frozen=True)
class Detection:
    window: Window
    baselines: Mapping[Kpi, Baseline]
    departures: tuple[Anomaly, ...]  # Of series that left their baseline or reached their limit.
    outages: tuple[Anomaly, ...]  # Of series that vanished or collapsed.
    alerted: tuple[Kpi, ...] = ()

    @property
    def anomalies(self) -> tuple[Anomaly, ...]:
        return self.departures + self.outages

    def holds_for(self, snapshot: Snapshot, alerted: Iterable[Kpi]) -> bool:
        """Whether that snapshot has the same alerted series, and gives signals the same meaning."""
        meanings = {(kpi.signal, baseline.signal) for kpi, baseline in self.baselines.items()}
        is_same = all(snapshot.signal(name) == signal for name, signal in meanings)
        return bool(meanings) and is_same and self.alerted == tuple(alerted)


def detect(snapshot: Snapshot, earlier: Detection | None = None) -> Detection:
    """Find the anomalies that were under way when the alert fired, or began just after.

    `earlier` saves time. It is the detection of the same snapshot with fewer components.
    """
    if not snapshot.series or not len(snapshot.times):
        return Detection(Window(0, 0, 0, 0), {}, (), ())
    alerted = alerted_series(snapshot)
    if not (earlier and earlier.holds_for(snapshot, alerted)):
        earlier = Detection(_choose_window(snapshot, alerted), {}, (), ())
    window = earlier.window
    # Sorted, so that the order of the columns decides nothing.
    kpis = sorted(snapshot.series, key=_order)
    added = fit_baselines(snapshot, [k for k in kpis if k not in earlier.baselines], window.start)
    loads = traffic_beside(added)
    departures = [
        _counted(each, loads.get(each.kpi), added, snapshot)
        for each in _departures(added, window, alerted)
    ]
    departures = list(against_limits(departures, added, window, snapshot))
    level = {kpi: added[kpi] for kpi in added.keys() - {each.kpi for each in departures}}
    departures += [*earlier.departures, *leaks(level, alerted, window, snapshot)]
    departures += lasting_states(level, alerted, window, snapshot)
    fitted = {**earlier.baselines, **added}
    baselines = {kpi: fitted[kpi] for kpi in kpis if kpi in fitted}
    return Detection(
        window,
        baselines,
        tuple(sorted(departures, key=lambda anomaly: _order(anomaly.kpi))),
        tuple(outages(baselines, window, snapshot)),
        tuple(alerted),
    )


def _counted(
    anomaly: Anomaly, load: Kpi | None, baselines: Mapping[Kpi, Baseline], snapshot: Snapshot
) -> Anomaly:
    """Weaken an anomaly of errors that amounts to very few failures, however large the ratio."""
    errors = baselines[anomaly.kpi]
    if anomaly.role is not Role.ERRORS:
        return anomaly
    if errors.signal.unit == "per_second":
        rates = errors.values[anomaly.span] * errors.unit
    elif load and baselines[load].signal.unit == "per_second":
        rates = (errors.values * baselines[load].values)[anomaly.span]
    else:
        return anomaly
    if np.isnan(rates).any():
        return anomaly
    failures = float(rates.sum()) * snapshot.step
    return replace(anomaly, strength=anomaly.strength * saturate(failures, half=th.HALF_FAILURES))


def _order(kpi: Kpi) -> tuple[str, ...]:
    return *kpi.service, kpi.signal, *(kpi.caller or ())


def _choose_window(snapshot: Snapshot, alerted: Mapping[Kpi, AlertedSeries]) -> Window:
    """The shortest window in which the alerted series stands out, and which holds its onset."""
    windows = candidate_windows(snapshot)
    found = None
    for window in windows:
        baselines = fit_baselines(snapshot, list(alerted), window.start)
        anomalies = _departures(baselines, window, alerted, benefit=1)
        onsets = [anomaly.onset for anomaly in anomalies if anomaly.strength >= th.CONVINCING]
        if onsets and min(onsets) > window.start:
            return window
        found = found or (window if onsets else None)
    return found or _since_it_began(snapshot, alerted, windows[0]) or windows[0]


def _since_it_began(
    snapshot: Snapshot, alerted: Mapping[Kpi, AlertedSeries], window: Window
) -> Window | None:
    """The whole range, if harm grew so steadily, or came so early, that it became the forecast."""
    whole = replace(window, start=min(th.FEWEST_HISTORY, window.start))
    harm = [kpi for kpi in alerted if alerted[kpi].role in (Role.LATENCY, Role.ERRORS)]
    baselines = fit_baselines(snapshot, harm, whole.start)
    for each in _departures(baselines, whole, alerted, benefit=1):
        is_lasting = each.strength >= th.CONVINCING and each.onset < window.alert / 2
        if is_lasting and mean(baselines[each.kpi].residual[window.recent :]) >= th.MARKED_RESIDUAL:
            return whole
    return None


def _departures(
    baselines: Mapping[Kpi, Baseline],
    window: Window,
    alerted: Mapping[Kpi, AlertedSeries],
    benefit: float = th.ALERTED_BENEFIT,
) -> Iterator[Anomaly]:
    loads = {kpi: baselines[load] for kpi, load in traffic_beside(baselines).items()}
    for kpi, baseline in baselines.items():
        residual = _harmful_residual(baseline, loads.get(kpi), window, alerted.get(kpi))
        scores = residual / baseline.sigma
        if kpi in alerted:
            scores[window.start :] *= benefit
        is_harmless = baseline.signal.bad == "never" and kpi not in alerted
        if is_harmless or not (scores[window.recent : window.horizon] > th.SCREENING_SIGMAS).any():
            continue
        states, signal = hmm_states(np.maximum(scores, 0)), baseline.signal
        found = list(runs(states > 0, seen=~np.isnan(residual)))
        current = [run for run in found if window.touches(run)]
        if not current:
            continue
        role = alerted[kpi].role if kpi in alerted else role_in_graph(signal)
        span = max(current, key=lambda run: float(np.nansum(residual[run])))
        span = _sharpened(span, residual, window, role)
        onset, span = (
            span.start,
            slice(min(max(span.start, window.since), span.stop - 1), span.stop),
        )
        is_trusted = kpi in alerted and benefit > 1
        calm = _first_burst(found, residual, span)
        before = [run for run in found if run.stop <= min(window.recent, calm)]
        earlier = [] if is_trusted else before
        strength = _strength(residual, scores, span, earlier)
        expected, level = baseline.means(span)
        if signal.role is Role.OTHER and kpi not in alerted:
            strength *= th.AMBIGUOUS if level > expected else th.DOUBTFUL
        if strength >= th.PERCEPTIBLE or is_trusted:
            states[: span.start] = 0
            size = mean(residual[span])
            novelty = max(size - _precedent(residual[: min(onset, window.recent, calm)], span), 0)
            measures = expected, level, size, novelty, strength, states
            yield Anomaly(kpi, signal, role, span, *measures, head_start=span.start - onset)


def _harmful_residual(
    baseline: Baseline,
    traffic: Baseline | None,
    window: Window,
    alerted: AlertedSeries | None,
) -> Values:
    """The residual in the bad direction, less what more traffic accounts for."""
    signal, residual = baseline.signal, baseline.residual
    if alerted:
        return -residual if alerted.falls else residual
    if signal.bad == "low":
        return -residual
    if signal.bad == "either" and np.nansum(residual[window.alert : window.horizon]) < 0:
        return -residual
    if traffic and (signal.mechanism == "cpu" or signal.role is Role.OTHER):
        return residual - np.fmax(traffic.residual, 0)
    return residual


def _sharpened(run: slice, residual: Values, window: Window, role: Role) -> slice:
    """Drop the start of a run where noise, or an earlier fault, happened to lead into it."""
    anchor = min(max(run.start, window.alert), run.stop - 1)
    level = np.nanmedian(residual[anchor : run.stop])
    is_low = residual < level * (th.FILLING_ONSET_LEVEL if role in _FILLING else th.ONSET_LEVEL)
    start = run.start
    # A few odd samples before a hole in the history say nothing of the time in between.
    for hole in runs(np.isnan(residual[:anchor]), seen=np.ones(anchor, dtype=bool)):
        if start < hole.start < start + hole.stop - hole.start - window.tolerance:
            start = hole.stop
    # Failures come in ones and twos, so a pause in them means nothing.
    if role is not Role.ERRORS:
        pauses = np.flatnonzero(is_low[start:anchor] & is_low[start + 1 : anchor + 1])
        start += int(pauses[-1]) if len(pauses) else 0
    high = np.flatnonzero(~is_low[start : run.stop] & ~np.isnan(residual[start : run.stop]))
    return slice(start + int(high[0]), run.stop) if len(high) else run


def _first_burst(found: list[slice], residual: Values, span: slice) -> int:
    """Where a fault that comes and goes began: at the first of the like runs that end in `span`.

    They are one fault, and no habit, if a far longer calm came before them than between them.
    """
    least = th.PRECEDENT_SIZE * mean(residual[span])
    bursts = [r for r in found if r.stop <= span.start and np.nanmax(residual[r]) >= least]
    first, pause = span.start, 0
    for burst in reversed([slice(0, 0), *bursts]):
        if pause and first - burst.stop >= th.CALM_BEFORE_BURSTS * pause:
            return int(first)
        first, pause = burst.start, max(pause, first - burst.start)
    return int(span.start)


def _precedent(history: Values, span: slice) -> float:
    """The mean residual of the highest few stretches of the history that are as long as `span`."""
    history = history[~np.isnan(history)]
    if len(history) < th.HABIT_PRECEDENTS:
        return 0.0
    length = max(min(span.stop - span.start, len(history) // (2 * th.HABIT_PRECEDENTS)), 1)
    means = np.convolve(history, np.full(length, 1 / length), "valid")
    total = 0.0
    for _ in range(th.HABIT_PRECEDENTS):
        peak = int(means.argmax())
        total += max(float(means[peak]), 0)
        means[max(peak - length, 0) : peak + length + 1] = 0
    return total / th.HABIT_PRECEDENTS


def _strength(residual: Values, scores: Values, span: slice, earlier: list[slice]) -> float:
    """From 0 to 1: high when far outside the noise, large, lasting and without precedents."""
    size = max(mean(residual[span]), 0)
    samples = int(np.count_nonzero(~np.isnan(residual[span])))
    lengths = (np.count_nonzero(residual[run] >= th.PRECEDENT_SIZE * size) for run in earlier)
    precedents = sum(length >= samples * th.PRECEDENT_LENGTH for length in lengths)
    return (
        saturate(max(mean(scores[span]), 0), half=th.HALF_SIGMAS)
        * saturate(size, half=th.HALF_RESIDUAL)
        * lasting(samples)
        * (1 - saturate(int(precedents), half=th.HABIT_PRECEDENTS))
    )
