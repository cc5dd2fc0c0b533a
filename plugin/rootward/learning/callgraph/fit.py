"""The step before a diagnosis: a learned graph and shocks, for a snapshot without a topology."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf, isclose

import numpy as np

from rootward.learning.callgraph.calls import TrainedGroup, find_calls
from rootward.learning.callgraph.model import (
    CallGraphModel,
    KpiGroup,
    kpi_groups,
    logarithms,
    medians,
    offsets_for,
    stack,
)
from rootward.learning.seasonality import DAY
from rootward.methods.aerca import fit_aerca, fit_var
from rootward.model import Gap, GapKind, InputError, Kpi, Snapshot, Values

# With fewer, not even two series that move as one pass the test for a call.
_FEWEST_SAMPLES = 60
_FEWEST_FOR_NETWORKS = 600
# Each costs up to a minute and two megabytes. Latency comes first, and the rest stay linear.
_MOST_NETWORKS = 6
_LAGS = 2
# A move of a fiftieth of the level is noise, however steady the series was before.
_FLOOR = 0.02

_FRESH_DAYS = 3
_COVERAGE = 0.8
# When the rule is unknown: a common `for` of five minutes plus a five-minute rate window.
_DEFAULT_LOOKBACK = 600.0
# An alert is waiting, so it learns from no more samples than this.
_MOST_SAMPLES = 1500

_TOO_SHORT = Gap(
    GapKind.NOT_LEARNED,
    f"The history is too short to learn who calls whom: that takes {_FEWEST_SAMPLES} samples"
    " before the trouble began.",
)
_NO_CALLS = Gap(GapKind.NOT_LEARNED, "The history does not show clearly who calls whom.")


def fit(snapshot: Snapshot, stored: bytes | None = None) -> Snapshot:
    """Add a `learned` graph and `shocks`, or a gap that says why not.

    They come from `stored`, which `CallGraphModel.to_bytes` made, if that suits the snapshot, and
    otherwise from the snapshot's own history. A snapshot that has a topology, is already fitted,
    or holds only one service comes back as it is. Touches no network, clock or disk.
    """
    if not _needs_fitting(snapshot):
        return snapshot
    gaps, trained = [], None
    try:
        trained = _load(stored, snapshot) if stored is not None else None
    except InputError as error:
        gaps.append(Gap(GapKind.FAILED, f"{error} It was not used."))

    end = _end_of_history(snapshot)
    # Who calls whom holds at any step, but how series move from one sample to the next does not.
    is_in_step = trained and isclose(trained.step, snapshot.step, rel_tol=0.01)
    dynamics = trained if is_in_step else _learn_before(end, snapshot)
    structure = trained or dynamics

    services = {kpi.service for kpi in snapshot.series} | snapshot.screened.keys()
    calls = tuple(c for c in structure.calls if services.issuperset(c)) if structure else ()
    if not calls:
        gaps.append(_NO_CALLS if structure else _TOO_SHORT)
    return replace(
        snapshot.with_calls("learned", calls) if calls else snapshot,
        shocks=dict(_shocks(dynamics, snapshot, end)) if dynamics else {},
        gaps=tuple(dict.fromkeys([*snapshot.gaps, *gaps])),
    )


def learn(
    history: Snapshot, incidents: Iterable[tuple[float, float]] = (), *, neural: bool = False
) -> CallGraphModel | None:
    """Learn from the times outside the `incidents`' spans; None if too few have samples.

    The model is AERCA if `neural`, which needs torch, and otherwise the VAR.
    """
    times = history.times
    is_normal = np.ones(len(times), dtype=bool)
    for start, end in incidents:
        is_normal &= (times < start) | (times > end)
    if is_normal.sum() < _FEWEST_SAMPLES:
        return None
    span = slice(is_normal.argmax(), len(times) - is_normal[::-1].argmax())

    trained_groups, networks = [], 0
    for kpis in kpi_groups(history):
        rows = np.where(is_normal, stack(history.series, kpis, len(times)), np.nan)[:, span]
        # A sample is usable only together with the one before it.
        counts = (~np.isnan(rows[:, 1:] + rows[:, :-1])).sum(axis=1) + 1
        if not (is_kept := counts >= _FEWEST_SAMPLES).any():
            continue
        kept = tuple(kpi for kpi, keep in zip(kpis, is_kept, strict=True) if keep)
        role = history.signal(kept[0].signal).role
        offsets = offsets_for(rows[is_kept], role)
        logs = logarithms(rows[is_kept], offsets)
        is_neural = neural and networks < _MOST_NETWORKS and counts.max() >= _FEWEST_FOR_NETWORKS
        networks += is_neural
        model = (fit_aerca if is_neural else fit_var)(logs, lags=_LAGS, floor=_FLOOR)
        trained_groups.append(
            TrainedGroup(KpiGroup(kept, offsets, model), role, logs, model.exogenous(logs))
        )
    if not trained_groups:
        return None
    return CallGraphModel(
        method="aerca" if networks else "var",
        until=float(times[-1]),
        step=history.step,
        calls=find_calls(trained_groups),
        groups=tuple(each.group for each in trained_groups),
    )


def _needs_fitting(snapshot: Snapshot) -> bool:
    # A proxy's or a database's edges say nothing of the calls between services.
    partial = {edge[:2] for edge in snapshot.edges}
    calls = {(kpi.caller, kpi.service) for kpi in snapshot.series if kpi.caller}
    has_topology = snapshot.calls or calls - partial
    is_fitted = snapshot.shocks or snapshot.has_gap(GapKind.NOT_LEARNED)
    if has_topology or is_fitted or not len(snapshot.times):
        return False
    return len({kpi.service for kpis in kpi_groups(snapshot) for kpi in kpis}) > 1


def _load(stored: bytes, snapshot: Snapshot) -> CallGraphModel:
    learned = CallGraphModel.from_bytes(stored)
    if not abs(snapshot.times[-1] - learned.until) <= _FRESH_DAYS * DAY:
        raise InputError(f"The stored model of the services is over {_FRESH_DAYS} days old.")
    known = {kpi.service for group in learned.groups for kpi in group.kpis}
    wanted = {kpi.service for kpis in kpi_groups(snapshot) for kpi in kpis}
    if len(wanted & known) < _COVERAGE * len(wanted):
        raise InputError(
            f"The stored model knows only {len(wanted & known)} of these {len(wanted)} services."
        )
    return learned


def _end_of_history(snapshot: Snapshot) -> int:
    """The first sample at which the incident may have begun."""
    times, symptoms = snapshot.times, snapshot.symptoms
    fired_at = min((symptom.fired_at for symptom in symptoms), default=inf)
    fired_at = min(fired_at, times[-1])
    default = min(_DEFAULT_LOOKBACK, (fired_at - times[0]) / 4)
    lookback = max([default, *(symptom.lookback or 0 for symptom in symptoms)])
    return int(np.searchsorted(times, fired_at - lookback - 2 * snapshot.step))


def _learn_before(end: int, snapshot: Snapshot) -> CallGraphModel | None:
    span = slice(max(end - _MOST_SAMPLES, 0), end)
    series = {kpi: values[span] for kpi, values in snapshot.series.items()}
    history = Snapshot(
        snapshot.times[span], series, signals=snapshot.signals, components=snapshot.components
    )
    return learn(history)


def _shocks(learned: CallGraphModel, snapshot: Snapshot, end: int) -> Iterator[tuple[Kpi, Values]]:
    for group in learned.groups:
        if any(kpi in snapshot.series for kpi in group.kpis):
            rows = stack(snapshot.series, group.kpis, len(snapshot.times))
            shocks = group.model.shocks(logarithms(rows, group.offsets))
            # A level that moved since the training, and long before the alert, is no shock.
            if end:
                shocks -= np.nan_to_num(medians(shocks[:, :end]))[:, None]
            pairs = zip(group.kpis, shocks, strict=True)
            yield from (pair for pair in pairs if pair[0] in snapshot.series)
