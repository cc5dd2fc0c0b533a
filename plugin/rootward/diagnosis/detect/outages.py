"""What no forecast shows: series that reached their limit, crept toward it, stuck or vanished."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from math import log

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import (
    Anomaly,
    Flags,
    Window,
    lasting,
    role_in_graph,
    runs,
    sustained,
)
from rootward.diagnosis.detect.baselines import Baseline, mean, traffic_beside
from rootward.model import Kpi, Role, Service, Signal, Snapshot


def against_limits(
    departures: Iterable[Anomaly],
    baselines: Mapping[Kpi, Baseline],
    window: Window,
    snapshot: Snapshot,
) -> Iterator[Anomaly]:
    """Add the series that reached their limit, and weaken those that rose and still have room."""
    limits = {
        kpi: limit
        for kpi, baseline in baselines.items()
        if baseline.signal.bad == "high" and (limit := snapshot.limit(kpi))
    }
    full = {
        kpi: anomaly
        for kpi, limit in limits.items()
        if (anomaly := _exhaustion(kpi, baselines[kpi], limit, window))
    }
    yield from full.values()
    for anomaly in departures:
        if anomaly.kpi in full:
            continue
        if anomaly.kpi in limits:
            anomaly = _below(limits[anomaly.kpi], anomaly, baselines[anomaly.kpi], snapshot)
        yield anomaly


def _below(limit: float, anomaly: Anomaly, baseline: Baseline, snapshot: Snapshot) -> Anomaly:
    # The mean alone would understate what is still filling.
    usage = np.fmax(anomaly.level, baseline.values[anomaly.span.stop - 1]) / limit
    is_doubtful = True
    if anomaly.signal.mechanism in (None, "cpu", "memory"):
        # A process can be slowed by its own work long before it reaches a quota.
        is_host = snapshot.kind(anomaly.kpi.service).edge == "runs_on"
        is_doubtful = is_host and anomaly.level < th.NEARLY_ALL * limit
    return replace(
        anomaly,
        strength=anomaly.strength * (th.DOUBTFUL if is_doubtful else 1),
        has_room=bool(is_doubtful and usage < th.NEARLY_ALL),
        # Work queues for a CPU, where it fails for want of anything else.
        is_nearly_full=bool(usage >= th.NEARLY_FULL and anomaly.signal.mechanism != "cpu"),
    )


def leaks(
    baselines: Mapping[Kpi, Baseline], alerted: Collection[Kpi], window: Window, snapshot: Snapshot
) -> Iterator[Anomaly]:
    """Resources that filled so steadily that the forecast followed. Normal is where they began.

    Much grows harmlessly, so it must be alerted, near its limit, or have ended in a restart.
    """
    since = snapshot.times[window.start]
    restarted = {each.service for each in snapshot.changes if each.is_restart and each.at >= since}
    for kpi, baseline in baselines.items():
        signal, values = baseline.signal, baseline.values
        if (
            role_in_graph(signal) is not Role.SATURATION
            or signal.bad != "high"
            or signal.mechanism == "cpu"
        ):
            continue
        peak = window.start + int(np.nan_to_num(values[window.start :]).argmax())
        is_near = values[peak] >= th.NEARLY_FULL * (snapshot.limit(kpi) or np.inf)
        if not (kpi in alerted or is_near or kpi.service in restarted) or peak < th.LEAK_PARTS:
            continue
        levels = np.array(
            [mean(part) for part in np.array_split(values[: peak + 1], th.LEAK_PARTS)]
        )
        usual, growth = levels[0], np.diff(levels)
        is_steady = (growth[th.LEAK_PARTS // 2 :] > 0).all() and (
            growth > -th.LEAK_NOISE * usual
        ).all()
        if is_steady and values[peak] >= th.LEAK_GROWTH * usual > 0:
            onset = int(np.argmax(values > usual + th.LEAK_NOISE * (values[peak] - usual)))
            span, residual = slice(onset, peak + 1), log(values[peak] / usual)
            states, strength = sustained(span, len(values)), lasting(peak - onset)
            measures = usual, values[peak], residual, residual, strength, states
            yield Anomaly(kpi, signal, Role.SATURATION, span, *measures, is_nearly_full=is_near)


def lasting_states(
    baselines: Mapping[Kpi, Baseline], alerted: Collection[Kpi], window: Window, snapshot: Snapshot
) -> Iterator[Anomaly]:
    """States that have held for so long that they became the forecast. They are bad in themselves.

    Much is broken for long and put up with, so an alert must be about one of that component's.
    """
    found = {}
    for kpi, baseline in baselines.items():
        signal, seen = baseline.signal, ~np.isnan(baseline.values)
        worst = float(signal.bad != "low")
        if signal.condition or signal.role is Role.AVAILABILITY:
            spans = runs((baseline.values == worst) | ~seen, seen=seen)
            if span := next(filter(window.touches, spans), None):
                size, states = th.EXTREME_RESIDUAL, sustained(span, len(seen))
                measures = 1 - worst, worst, size, size, lasting(span.stop - span.start), states
                is_older = not seen[: span.start].any()
                found[kpi] = Anomaly(kpi, signal, signal.role, span, *measures, is_older=is_older)
    stuck = {kpi.service for kpi in found if kpi in alerted and found[kpi].signal.condition}
    stuck |= {edge.target for edge in snapshot.edges if edge.pod and edge.source in stuck}
    return (anomaly for kpi, anomaly in found.items() if kpi.service in stuck)


def _exhaustion(kpi: Kpi, baseline: Baseline, limit: float, window: Window) -> Anomaly | None:
    values, signal = baseline.values, baseline.signal
    is_full, seen = values >= th.FULL * limit, ~np.isnan(values)
    history = seen[: window.start]
    if is_full[: window.start].sum() > th.HABITUALLY_FULL * history.sum():
        return None
    span = next(filter(window.touches, runs(is_full | ~seen, seen=seen)), None)
    if span is None:
        return None
    expected, level = baseline.means(span)
    residual = float(np.fmax(mean(baseline.residual[span]), th.MARKED_RESIDUAL))
    return Anomaly(
        kpi,
        signal,
        role_in_graph(signal),
        span,
        expected,
        level,
        residual=residual,
        novelty=residual,
        strength=lasting(int(seen[span].sum())),
        states=sustained(span, len(values)),
        limit=limit,
    )


def outages(
    baselines: Mapping[Kpi, Baseline], window: Window, snapshot: Snapshot
) -> Iterator[Anomaly]:
    # The newest samples are often missing everywhere at once, and that is nobody's outage.
    reporting = sum(~np.isnan(each.values) for each in baselines.values())
    is_scraped = reporting > th.SCRAPED_SERIES * len(baselines)
    by_service: dict[Service, dict[Kpi, Baseline]] = defaultdict(dict)
    for kpi, baseline in baselines.items():
        by_service[kpi.service][kpi] = baseline
    for kpi, baseline in baselines.items():
        signal = baseline.signal
        is_traffic = signal.role is Role.TRAFFIC
        if kpi.caller or signal.bad == "never" or not (is_traffic or _is_vital(signal)):
            continue
        lost = np.isnan(baseline.values) & is_scraped
        if is_traffic:
            lost |= baseline.values < th.COLLAPSED_TRAFFIC * baseline.expected
        if lost[window.start :].any():
            lost &= ~_signs_of_life(by_service[kpi.service])
        if not lost[window.start :].any() or lost[: window.start].mean() > th.HABITUALLY_MISSING:
            continue
        is_store = snapshot.kind(kpi.service).edge == "uses"
        belief = (
            th.AMBIGUOUS if is_traffic else th.VANISHED_STORE if is_store else th.VANISHED_PROCESS
        )
        spans = (s for s in runs(lost, seen=lost) if s.stop - s.start >= th.SHORTEST_OUTAGE)
        if span := next(filter(window.touches, spans), None):
            yield Anomaly(
                kpi,
                signal,
                Role.AVAILABILITY,
                span,
                expected=float(baseline.expected[span].mean()),
                level=baseline.means(span)[1],
                residual=-log(th.COLLAPSED_TRAFFIC),
                novelty=-log(th.COLLAPSED_TRAFFIC),
                strength=lasting(span.stop - span.start) * belief,
                states=sustained(span, len(lost)),
            )


def _is_vital(signal: Signal) -> bool:
    """Whether a process reports it for as long as it lives."""
    return signal.role is Role.AVAILABILITY or signal.mechanism in ("cpu", "memory")


def _signs_of_life(baselines: Mapping[Kpi, Baseline]) -> Flags | np.bool_:
    """When one component's process reported, or most of the requests to it succeeded."""
    alive: Flags | np.bool_ = np.False_
    loads = traffic_beside(baselines)
    for kpi, baseline in baselines.items():
        if _is_vital(baseline.signal):
            alive = alive | (baseline.values > 0)
        elif baseline.signal.role is Role.ERRORS and kpi in loads:
            traffic = baselines[loads[kpi]]
            is_busy = traffic.values > th.COLLAPSED_TRAFFIC * traffic.expected
            alive = alive | (is_busy & (baseline.values < th.MOSTLY_FAILING))
    return alive
