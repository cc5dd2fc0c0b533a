"""Compares a service's new version with its old one, while both were serving."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.model import Change, Slice, Values
from rootward.model.signals import HARM


class VersionComparison(NamedTuple):
    """Either only the new version is unwell, or both are."""

    is_new_worse: bool
    text: str
    series: Slice  # One of the new version.


def compare_versions(candidate: Candidate, context: Context) -> VersionComparison | None:
    harms = (a for a in context.anomalies_of(candidate) if a.role in HARM)
    for anomaly in harms if context.snapshot.slices else ():
        for key, slices, new_since in _splits(anomaly, context):
            if comparison := _compare(anomaly, key, slices, new_since, context):
                return comparison
    return None


def _splits(
    anomaly: Anomaly, context: Context
) -> Iterator[tuple[str, Mapping[str, Values], Mapping[str, int]]]:
    """The slices of each key, and for those of the new version, the sample from which they are."""
    snapshot, latest = context.snapshot, anomaly.onset + context.detection.window.tolerance
    own = [each for each in snapshot.changes if each.service == anomaly.kpi.service]
    rollouts = [each.at for each in own if each.kind == "rollout"]
    began = snapshot.times[min(latest, len(snapshot.times) - 1)]
    rolled_out = max((at for at in rollouts if at <= began), default=None)
    for key in ("version", "pod", "instance"):
        slices = {
            part.value: values
            for part, values in snapshot.slices.items()
            if (part.kpi, part.key) == (anomaly.kpi, key) and np.isfinite(values).any()
        }
        firsts = {name: int(np.isfinite(values).argmax()) for name, values in slices.items()}
        if key == "version":
            # What came after the onset may be the repair.
            firsts = {name: first for name, first in firsts.items() if first <= latest}
            newest = max(firsts.values(), default=0)
            if newest > min(firsts.values(), default=0) + th.FEWEST_SIDE_BY_SIDE:
                new = {name: first for name, first in firsts.items() if first == newest}
                yield key, {name: slices[name] for name in firsts}, new
        elif rolled_out is not None and rolled_out == max(rollouts):
            yield (
                key,
                slices,
                _replaced_since(rolled_out - th.START_UP, firsts, own, snapshot.times),
            )


def _replaced_since(
    moment: float, firsts: Mapping[str, int], changes: Sequence[Change], times: Values
) -> dict[str, int]:
    """The replicas that appeared since then, or were restarted in place."""
    restarts = sorted((c for c in changes if c.is_restart and c.at >= moment), key=lambda c: -c.at)
    in_place = {each.detail: int(np.searchsorted(times, each.at)) for each in restarts}
    return in_place | {
        name: first for name, first in firsts.items() if first > 1 and times[first] >= moment
    }


def _compare(
    anomaly: Anomaly,
    key: str,
    slices: Mapping[str, Values],
    new_since: Mapping[str, int],
    context: Context,
) -> VersionComparison | None:
    if len(slices) < 2:
        return None
    samples = np.arange(len(context.snapshot.times))
    values = np.array([row[anomaly.span] for row in slices.values()])
    is_new = np.array([samples[anomaly.span] >= new_since.get(name, np.inf) for name in slices])
    new, old = (side & np.isfinite(values) for side in (is_new, ~is_new))
    together = new.any(axis=0) & old.any(axis=0)
    if np.count_nonzero(together) < th.FEWEST_SIDE_BY_SIDE:
        return None
    after, before = (float(values[side & together].mean()) for side in (new, old))
    rise, old_rise = after - anomaly.expected, before - anomaly.expected
    amounts = [context.words.amount(level, anomaly.kpi.signal) for level in (after, before)]
    period = context.words.period(samples[anomaly.span][together].tolist())
    text = (
        f"Side by side {period}, {context.words.subject(anomaly.kpi)} averaged {amounts[0]}"
        f" in the new version and {amounts[1]} in the old"
    )
    series = Slice(anomaly.kpi, key, next(name for name in slices if name in new_since))
    if rise > 0 and old_rise <= th.UNAFFECTED_RISE * rise:
        return VersionComparison(True, text, series)
    if old_rise > 0 and old_rise >= th.AS_BAD_RISE * rise:
        return VersionComparison(False, f"{text}, so a rollback is unlikely to help", series)
    return None
