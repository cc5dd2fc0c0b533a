"""Clusters KPIs by shape, and gives each cluster a tag that stays from one run to the next."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple, Self

import numpy as np

from rootward.learning.clusters.model import KpiClusters, Shape
from rootward.learning.seasonality import DAY, learn_seasonalities
from rootward.methods import rocka
from rootward.model import Kpi, Snapshot, Values

FEWEST_SAMPLES = 20
# Long enough to smooth noise. No common schedule divides it, which would average a job away.
_SMOOTHING_SECONDS = 23 * 60
# A KPI that lacks more than this share at the window's start is new.
_LATE = 0.1

_SAME_SHAPE = 0.8
# The weight of shared members, for when several old shapes are about equally similar.
_MEMBER_WEIGHT = 0.1
_MOST_RETIRED = 50


@dataclass(frozen=True, eq=False)
class _ShapeCluster:
    shape: Shape
    kind: str
    members: list[Kpi]


class Smoothing(NamedTuple):
    window: int
    downsample: int

    @classmethod
    def of(cls, samples: int, step: float) -> Self:
        window = max(3, min(round(_SMOOTHING_SECONDS / step), samples // 20))
        return cls(window, max(1, window // 4))

    def baseline(self, values: Values) -> Values:
        [baseline] = rocka.extract_baselines([values], self.window, downsample=self.downsample)
        return np.asarray(baseline, dtype=np.float64)


def learn_clusters(history: Snapshot, previous: KpiClusters | None = None) -> KpiClusters:
    """Cluster days of history, and learn the seasonality of each KPI that has one."""
    clusters = cluster_kpis(history.series, history.times, previous)
    if not history.series:
        return clusters
    seasonalities = learn_seasonalities(history.series, history.times, clusters.members().values())
    return replace(clusters, seasonalities=seasonalities, learned_at=float(history.times[-1]))


def cluster_kpis(
    series: Mapping[Kpi, Values],
    times: Values,
    previous: KpiClusters | None = None,
    *,
    progress: Callable[[float], None] | None = None,
) -> KpiClusters:
    """Group KPIs by shape, keeping the tags of the shapes that `previous` knows.

    `times` are evenly spaced. A KPI that is constant, mostly missing or unlike all others gets
    no tag. `progress` is told the share of the work that is done.
    """
    previous = previous or KpiClusters()
    groups = _cluster_by_shape(series, times, progress)
    known = {**previous.centroids, **previous.retired}
    inherited = _inherit(groups, known, previous.tags)
    issued = Counter(previous.issued)
    tags: dict[Kpi, str] = {}
    centroids = {}
    for label, group in enumerate(groups):
        if (tag := inherited.get(label)) is None:
            issued[group.kind] += 1
            tag = f"{group.kind}-{issued[group.kind]}"
        centroids[tag] = group.shape
        tags |= dict.fromkeys(group.members, tag)
    unused = ((tag, shape) for tag, shape in known.items() if tag not in centroids)
    return KpiClusters(tags, centroids, dict(islice(unused, _MOST_RETIRED)), dict(issued))


def _cluster_by_shape(
    series: Mapping[Kpi, Values], times: Values, progress: Callable[[float], None] | None
) -> list[_ShapeCluster]:
    """Cluster the KPIs that span the window, and assign the newer ones to the centroids."""
    lives, span = lifetimes(series, times)
    if not lives:
        return []
    late = span.start + _LATE * (span.stop - span.start)
    established = [kpi for kpi, life in lives.items() if life.start <= late]
    rows = [series[kpi][span] for kpi in established]
    step = float(times[1] - times[0])
    smoothing = Smoothing.of(len(rows[0]), step)
    found = rocka.cluster(
        rows, smoothing.window, downsample=smoothing.downsample, progress=progress
    )

    labels = dict(zip(established, found.labels.tolist(), strict=True))
    for kpi in lives.keys() - labels.keys():
        skipped = -((span.start - lives[kpi].start) // smoothing.downsample)
        if (centroids := found.centroids[:, skipped:]).size:
            baseline = smoothing.baseline(series[kpi][span][skipped * smoothing.downsample :])
            [labels[kpi]] = rocka.assign([baseline], centroids)

    groups = []
    for centroid, row in zip(found.centroids, found.centroid_rows, strict=True):
        shape = Shape(centroid.astype(np.float64).round(4), step * smoothing.downsample)
        groups.append(_ShapeCluster(shape, shape.kind(rows[row]), []))
    for kpi in lives:
        if labels.get(kpi, rocka.OUTLIER) != rocka.OUTLIER:
            groups[labels[kpi]].members.append(kpi)
    return groups


def lifetimes(series: Mapping[Kpi, Values], times: Values) -> tuple[dict[Kpi, range], slice]:
    """The samples of each KPI that has enough of them, and the window that most of them span.

    The order is fixed, which makes the result repeatable.
    """
    counts = {kpi: np.count_nonzero(np.isfinite(values)) for kpi, values in series.items()}
    fullest = max(counts.values(), default=0)
    if fullest < FEWEST_SAMPLES:
        return {}, slice(0, 0)
    # A day, or less where a young Prometheus has no more.
    enough = max(FEWEST_SAMPLES, min(DAY / (times[1] - times[0]), fullest / 2))
    sampled = np.zeros(len(times), dtype=bool)
    for values in series.values():
        sampled |= np.isfinite(values)
    lives = {}
    for kpi in sorted((kpi for kpi in series if counts[kpi] >= enough), key=repr):
        first, last = np.flatnonzero(np.isfinite(series[kpi]))[[0, -1]]
        # Skip KPIs that would be mostly interpolated. Times without any KPI's samples do not count.
        if counts[kpi] >= np.count_nonzero(sampled[first:]) / 2:
            lives[kpi] = range(first, last + 1)
    if not lives:
        return {}, slice(0, 0)
    starts = sorted(life.start for life in lives.values())
    return lives, slice(starts[(len(starts) - 1) // 2], max(life.stop for life in lives.values()))


def _inherit(
    groups: Sequence[_ShapeCluster], known: Mapping[str, Shape], old_tags: Mapping[Kpi, str]
) -> dict[int, str]:
    """Pair new clusters with known tags, the best matches first."""
    matches = []
    for label, group in enumerate(groups):
        votes = Counter(old_tags.get(kpi) for kpi in group.members)
        for tag, old in known.items():
            if (similarity := group.shape.similarity(old)) >= _SAME_SHAPE:
                shared = votes[tag] / len(group.members)
                matches.append((-similarity - _MEMBER_WEIGHT * shared, label, tag))
    inherited: dict[int, str] = {}
    for _, label, tag in sorted(matches):
        if label not in inherited and tag not in inherited.values():
            inherited[label] = tag
    return inherited
