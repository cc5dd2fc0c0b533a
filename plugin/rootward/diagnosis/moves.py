"""Which series outside the presets moved with the alert (SAC-DTW), and which are alike (ROCKA)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import log
from typing import Literal

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import Anomaly, States, lasting, runs, saturate, sustained
from rootward.diagnosis.detect.baselines import Baseline, fit_baselines, mean
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.graph.causal_graph import CausalGraph
from rootward.methods import rocka
from rootward.methods.sac_dtw import align, hmm_states
from rootward.model import Kpi, Metric, Role, Service, Signal, Snapshot, Values
from rootward.model.signals import DEPENDENCY, TROUBLE, UNDONE_WORK, subject_words, words_in

# What a move says, the most first. Less work, or less of anything, is what a victim shows.
Kind = Literal["stopped", "full", "trouble", "stalled", "jump", "level", "work", "fall"]
# A gauge of these that reads zero has stopped, or has nothing left.
_ALIVE = {"up", "alive", "healthy", "worker", "workers", "processes", "procs"}
_SPARE = {"free", "available", "avail", "remaining"}
_UNKNOWN = Signal(Role.OTHER, "", bad="either")


@dataclass(frozen=True, eq=False)
class MetricMove:
    """`metric` went from `before` to `after`, which it read at the sample `peak`.

    `belief` is that it moved with the alerted series, and `ahead` the samples by which it led.
    Look-alikes within a component have the same `shape`.
    """

    metric: Metric
    values: Values
    kind: Kind
    span: slice
    before: float
    peak: int
    states: States
    belief: float
    ahead: int = 0
    shape: int = 0
    # Whether it was already on its way to its limit before the trouble.
    is_gradual: bool = False

    @property
    def after(self) -> float:
        return float(self.values[self.peak])

    @property
    def weight(self) -> float:
        """From 0 to 1: how well it shows a fault in its component."""
        return self.belief * th.TELLING[self.kind]

    @property
    def is_fault(self) -> bool:
        """Whether its name or its limit says that the move is bad."""
        return self.kind in ("stopped", "full", "trouble")

    @property
    def is_harm(self) -> bool:
        """Whether it shows its component to fail, hang or crawl, for whatever reason."""
        is_slow = self.kind == "jump" and self.metric.form == "mean"
        return self.belief >= th.CONVINCING and (self.is_fault or is_slow or self.kind == "stalled")

    @property
    def is_telling(self) -> bool:
        """More or less work alone is not."""
        return self.weight > th.TELLING["work"]

    @property
    def words(self) -> frozenset[str]:
        return _words(self.metric)


def find_moves(snapshot: Snapshot, detection: Detection, graph: CausalGraph) -> list[MetricMove]:
    """The most telling first. Nothing moves with an alerted series that did not."""
    symptom = max(map(graph.strongest, graph.symptoms), key=lambda a: a.strength, default=None)
    if not (snapshot.other_metrics and symptom and symptom.strength >= th.CONVINCING):
        return []
    baselines = _baselines(snapshot, detection)
    departed = list(_departures(baselines, snapshot, detection))
    if symptom.role not in UNDONE_WORK:  # Failing requests starve all that comes after them.
        departed = [replace(m, kind="fall") if m.kind == "stalled" else m for m in departed]
    moves = _with_the_alert(departed, symptom, snapshot, detection)
    by_service: dict[Service, list[MetricMove]] = defaultdict(list)
    for move in sorted(moves, key=_order):
        if move.belief >= th.PLAUSIBLE:
            by_service[move.metric.service].append(move)
    shaped = (m for own in by_service.values() for m in _with_shapes(own, baselines, detection))
    return sorted(shaped, key=_order)


def _order(move: MetricMove) -> tuple[float, int, int]:
    """Among equals, the one that led, and then the plainest name."""
    return -round(move.weight, 1), -move.ahead, len(move.words)


def _baselines(snapshot: Snapshot, detection: Detection) -> dict[Metric, Baseline]:
    is_scraped: dict[Service, Values] = defaultdict(lambda: np.zeros(len(snapshot.times)))
    for metric, values in snapshot.other_metrics.items():
        is_scraped[metric.service] += ~np.isnan(values)
    kpis, series = {}, {}
    for number, (metric, values) in enumerate(snapshot.other_metrics.items()):
        kpis[metric] = kpi = Kpi(Service(str(number)), "other")
        # A labelled series is born with the first thing that it counts.
        is_unborn = (np.cumsum(~np.isnan(values)) == 0) & (is_scraped[metric.service] > 0)
        series[kpi] = np.where(is_unborn & (metric.form != "mean"), 0, values)
    table = Snapshot(
        snapshot.times, series, signals={"other": _UNKNOWN}, incidents=snapshot.incidents
    )
    fitted = fit_baselines(table, list(series), detection.window.start)
    return {metric: fitted[kpi] for metric, kpi in kpis.items() if kpi in fitted}


def _departures(
    baselines: Mapping[Metric, Baseline], snapshot: Snapshot, detection: Detection
) -> Iterator[MetricMove]:
    alerted = {kpi.service for kpi in detection.alerted}
    loads = {
        kpi.service: each.residual
        for kpi, each in detection.baselines.items()
        if kpi.signal == "traffic" and not kpi.caller
    }
    for metric, baseline in baselines.items():
        # A component without traffic of its own works for the alerted services.
        users = {metric.service} & loads.keys() or alerted & loads.keys()
        # Negative values were shifted for the baseline.
        raw = snapshot.other_metrics[metric]
        values = raw if (raw < 0).any() else baseline.values
        found = [
            _at_its_limit(metric, values, detection),
            *(
                _departure(metric, baseline, values, sign, [loads[s] for s in users], detection)
                for sign in (1, -1)
            ),
        ]
        if moves := [each for each in found if each]:
            yield max(moves, key=lambda move: move.weight)


def _at_its_limit(metric: Metric, values: Values, detection: Detection) -> MetricMove | None:
    """Compared with where it began, since a forecast would follow a leak."""
    window, seen = detection.window, values[~np.isnan(values)]
    if not (metric.limit and len(seen)) or seen.max() > th.OVER_ITS_LIMIT * metric.limit:
        return None
    is_full = values >= th.FULL_METRIC * metric.limit
    spans = list(runs(is_full, seen=~np.isnan(values)))
    span = next((each for each in spans if window.touches(each)), None)
    before = _median(seen[: len(seen) // 4 + 1])
    is_habit = sum(each.stop <= window.start for each in spans) >= th.HABIT_PRECEDENTS
    if not span or is_habit or before > th.ROOMY_METRIC * metric.limit:
        return None
    peak = span.start + int(np.nanargmax(values[span]))
    belief, states = lasting(span.stop - span.start), sustained(span, len(values))
    earlier = values[max(span.start - 2 * window.tolerance, 0)]
    move = MetricMove(metric, values, "full", span, before, peak, states, belief)
    return replace(move, is_gradual=bool(earlier > (before + metric.limit) / 2))


def _departure(
    metric: Metric,
    baseline: Baseline,
    values: Values,
    sign: int,
    loads: Sequence[Values],
    detection: Detection,
) -> MetricMove | None:
    window, residual = detection.window, sign * baseline.residual
    if metric.form != "mean":
        residual = residual - np.fmax.reduce([np.zeros(window.stop), *(sign * r for r in loads)])
    states = hmm_states(np.maximum(residual / baseline.sigma, 0))
    current = [r for r in runs(states > 0, seen=~np.isnan(residual)) if window.touches(r)]
    if not current:
        return None
    span = max(current, key=lambda run: float(np.nansum(residual[run])))
    size, history = mean(residual[span]), values[: min(span.start, window.start)]
    if not size > 0 or np.isnan(history).all():
        return None
    peak = span.start + int(np.nanargmax(sign * values[span]))
    before, after = _median(history), float(values[peak])
    if not sign * (after - before) > 0:
        return None
    # What reads like this as often when all is well says nothing now.
    is_as_far = sign * history >= sign * _median(values[span])
    habits = len(list(runs(is_as_far, seen=~np.isnan(history))))
    belief = (
        saturate(size, half=th.HALF_MOVE)
        * lasting(int(np.count_nonzero(~np.isnan(residual[span]))))
        * (1 - saturate(habits, half=th.HALF_HABITS))
    )
    states[: span.start] = 0
    return MetricMove(
        metric, values, _kind(metric, before, after), span, before, peak, states, belief
    )


def _kind(metric: Metric, before: float, after: float) -> Kind:
    # A label may say that a timed request failed, but not that it took too long.
    words = words_in(metric.name) if metric.form == "mean" else _words(metric)
    if after > before:
        if words & TROUBLE or metric.form == "rate":
            return "trouble" if words & TROUBLE else "work"
        return "jump" if before > 0 and log(after / before) >= th.EXTREME_RESIDUAL else "level"
    if metric.form == "rate" and after <= th.COLLAPSED_TRAFFIC * before and not words & TROUBLE:
        return "stalled"
    is_zero = metric.form == "gauge" and not after
    if not (is_zero and words & (_ALIVE | _SPARE)) or words & {*TROUBLE, "busy", "active", "idle"}:
        return "fall"
    # A balancer or a monitor says the same of others, by label.
    if metric.labels or subject_words(metric.name) & DEPENDENCY:
        return "trouble"
    return "full" if words & _SPARE else "stopped"


def _with_the_alert(
    moves: Sequence[MetricMove], symptom: Anomaly, snapshot: Snapshot, detection: Detection
) -> list[MetricMove]:
    """Each is believed as far as its states line up with the symptom's, and did not follow them."""
    if not moves:
        return []
    window = detection.window
    reach = max(window.alert - window.start, 1)
    # How far a series went is in its own unit, so only whether it was normal is compared.
    states = np.array([symptom.states, *(each.states for each in moves)]) > 0
    rows = states[:, max(window.start - reach, 0) : window.horizon].astype(np.int8)
    beside = align(rows[1:], rows[:1], max_shift=reach, band=th.WARPING_BAND)
    apart = align(rows, np.zeros_like(rows[:1]), max_shift=0, band=th.WARPING_BAND).distance[:, 0]
    likenesses = 1 - beside.distance[:, 0] / np.maximum(apart[1:] + apart[0], 1)
    began = snapshot.times[symptom.onset]
    calm = max((end for _, end in snapshot.incidents if end < began), default=0)
    found = []
    for move, likeness, lag in zip(moves, likenesses, beside.lag[:, 0].tolist(), strict=True):
        # What was so long before the alerted series moved had been lived with.
        is_old = lag > max(2 * window.tolerance, window.lookback)
        is_old = (is_old or snapshot.times[move.span.start] < calm) and move.kind != "full"
        order = th.LATE_MOVE if lag < -window.tolerance or is_old else 1
        belief = move.belief * max(float(likeness), 0) * order
        found.append(replace(move, belief=belief, ahead=lag if abs(lag) > window.tolerance else 0))
    return found


def _with_shapes(
    moves: Sequence[MetricMove], baselines: Mapping[Metric, Baseline], detection: Detection
) -> list[MetricMove]:
    window = detection.window
    shown = slice(max(2 * window.start - window.alert, 0), None)
    shapes = _shapes([baselines[each.metric].residual[shown] for each in moves])
    return [
        replace(move, shape=-1 - number if shape == rocka.OUTLIER else shape)
        for number, (move, shape) in enumerate(zip(moves, shapes, strict=True))
    ]


def _shapes(rows: Sequence[Values]) -> list[int]:
    # The extremes, which ROCKA would remove, are the very shape here.
    smoothing = min(th.MOVE_SMOOTHING, len(rows[0]))
    found = rocka.cluster(rows, smoothing, extreme_share=0, neighbours=1)
    return [int(label) for label in found.labels]


def _words(metric: Metric) -> frozenset[str]:
    """Not those of a route, which may be called anything."""
    values = (value for _, value in metric.labels if not value.startswith("/"))
    return words_in(" ".join([metric.name, *values]))


def _median(values: Values) -> float:
    """A sample, so that the reader finds it on a graph."""
    seen = np.sort(values[~np.isnan(values)])
    return float(seen[len(seen) // 2])
