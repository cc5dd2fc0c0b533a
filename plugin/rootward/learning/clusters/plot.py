"""Plots each cluster's members with its centroid."""

from collections.abc import Mapping
from datetime import UTC
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from rootward.learning.clusters.clustering import Smoothing, lifetimes
from rootward.learning.clusters.model import KpiClusters
from rootward.methods import rocka
from rootward.model import Kpi, Values

_MOST_CLUSTERS = 24
_MOST_MEMBERS = 25
_ONE_COLUMN_UP_TO = 6


def plot_clusters(
    clusters: KpiClusters, series: Mapping[Kpi, Values], times: Values, file: Path
) -> None:
    """Draw the largest clusters that `cluster_kpis` found in these series. There must be one."""
    members = clusters.members()
    shown = list(members)[:_MOST_CLUSTERS]
    lives, span = lifetimes(series, times)
    step = float(times[1] - times[0])
    smoothing = Smoothing.of(span.stop - span.start, step)

    columns = 1 if len(shown) <= _ONE_COLUMN_UP_TO else 2
    rows = -(-len(shown) // columns)
    figure = Figure(figsize=(4 + 6 * columns, 0.8 + 1.7 * rows), layout="constrained")
    for number, tag in enumerate(shown, start=1):
        centroid, kpis = clusters.centroids[tag], members[tag]
        seconds = times[span.start + smoothing.window // 2]
        seconds += centroid.step * np.arange(len(centroid.values))
        moments = seconds.astype("datetime64[s]")
        axes = figure.add_subplot(rows, columns, number)
        for kpi in kpis[:: -(-len(kpis) // _MOST_MEMBERS)]:
            baseline = smoothing.baseline(series[kpi][span])
            alive = (seconds >= times[lives[kpi][0]]) & (seconds <= times[lives[kpi][-1]])
            if alive.any():
                [shape] = rocka.preprocess([baseline[alive]])
                axes.plot(moments[alive], shape, color="#8a94a6", linewidth=0.6, alpha=0.45)
        axes.plot(moments, centroid.values, color="#c2410c", linewidth=1.3)
        axes.set_title(f"{tag}: {len(kpis):,} of {len(series):,} KPIs", loc="left", fontsize=11)
        _style(axes)
    caption = f"Centroids in orange, up to {_MOST_MEMBERS} members in grey. Standardised; UTC."
    if len(shown) < len(members):
        caption += f" The largest {len(shown)} of {len(members)} clusters."
    figure.supxlabel(caption, fontsize=9, color="#555555")
    figure.savefig(file, dpi=110)


def _style(axes: Axes) -> None:
    locator = AutoDateLocator(tz=UTC)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    # A bare day of the month would read as an hour.
    formats = ["%Y", "%b", "%a %d %b", "%H:%M", "%H:%M", "%H:%M:%S"]
    formatter = ConciseDateFormatter(locator, UTC, formats, show_offset=False)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(formatter)
    axes.margins(x=0)
    axes.set_yticks([])
    axes.tick_params(labelsize=9)
    axes.spines[["left", "right", "top"]].set_visible(False)
