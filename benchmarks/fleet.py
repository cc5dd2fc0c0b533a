"""The fleet job's time and memory at scale, and its accuracy on real servers' KPIs.

Run `python -m benchmarks.fleet`. The second table needs ROOTWARD_REFERENCE_DATA.
"""

import os
import resource
import sys
import time
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.rocka import f_score
from benchmarks.tables import print_table
from rootward.cases.table import read_table
from rootward.learning.clusters.clustering import learn_clusters
from rootward.learning.clusters.model import KpiClusters
from rootward.methods import rocka
from rootward.model import Kpi, Service, Snapshot
from tests.support.kpis import SHAPES, simulate_fleet

KPIS = 10_000
DAYS = 7
SERVER_DAY = 288


def simulated_week(count):
    """One-minute steps, in the single precision in which the collector delivers them."""
    series = {}
    while len(series) < count:
        times, rows, names = simulate_fleet(20, days=DAYS, step=60, seed=len(series))
        for row, name in list(zip(rows, names, strict=True))[: count - len(series)]:
            series[Kpi(Service(f"service-{len(series)}"), str(name))] = row.astype(np.float32)
    return Snapshot(times, series)


def print_scale(count):
    history = simulated_week(count)
    start = time.perf_counter()
    packed = learn_clusters(history).to_bytes()
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak *= 1 if sys.platform == "darwin" else 1024

    start = time.perf_counter()
    clusters = KpiClusters.from_bytes(packed)
    decoding = time.perf_counter() - start
    # Six hours of the sixth day: as many samples as an incident has.
    part = slice(5 * 1440, 5 * 1440 + 360)
    series = {kpi: values[part].astype(float) for kpi, values in history.series.items()}
    start = time.perf_counter()
    clusters.apply(Snapshot(history.times[part], series))
    applying = time.perf_counter() - start

    numbers = {tag: number for number, tag in enumerate(clusters.centroids)}
    labels = np.array([numbers.get(clusters.tags.get(kpi), rocka.OUTLIER) for kpi in series])
    truth = np.array([kpi.signal for kpi in series])
    print_table(
        f"{count:,} simulated KPIs of {len(SHAPES)} shapes, {DAYS} days at 1-minute steps",
        ["Measure", "Result"],
        [
            ["Clustering, seasonality and encoding", f"{seconds:.1f} s"],
            ["Peak memory, with the history", f"{peak / 1e6:,.0f} MB"],
            ["Stored", f"{len(packed) / 1e6:.1f} MB"],
            ["Decoding, once for each fit", f"{decoding:.2f} s"],
            ["Applying to a snapshot, for 1,000 KPIs", f"{applying * 1000 / count:.2f} s"],
            ["Clusters", len(numbers)],
            ["F-score", f_score(labels, truth)],
            ["Outliers", f"{np.mean(labels == rocka.OUTLIER):.1%}"],
        ],
    )


def print_servers(folder):
    """Learn from each week in turn, as the daily job does, and look at the day after it."""
    tables = [read_table(path) for path in sorted(folder.glob("server*.csv.gz"))]
    times = min((table.times for table in tables), key=len)
    series = {
        Kpi(Service(name), "kpi"): values[: len(times)]
        for table in tables
        for name, values in table.columns.items()
    }
    runs, errors = [], defaultdict(list)
    for end in range(DAYS * SERVER_DAY, len(times) - SERVER_DAY, SERVER_DAY):
        week, day = slice(end - DAYS * SERVER_DAY, end), slice(end, end + SERVER_DAY)
        history = Snapshot(times[week], {kpi: values[week] for kpi, values in series.items()})
        runs.append(learn_clusters(history, runs[-1] if runs else None))
        for kpi, seasonality in runs[-1].seasonalities.items():
            if flat := scatter(actual := series[kpi][day]):
                errors["seasonality"].append(scatter(actual - seasonality.at(times[day])) / flat)
                errors["the day before"].append(
                    scatter(actual - series[kpi][week][-SERVER_DAY:]) / flat
                )
    kept = [
        old.tags[kpi] == tag
        for old, new in pairwise(runs)
        for kpi, tag in new.tags.items()
        if kpi in old.tags
    ]
    shares = {
        "KPIs with a tag": [len(run.tags) / len(series) for run in runs],
        "Tags that are the same in the next run": kept,
        "KPIs with seasonality": [len(run.seasonalities) / len(series) for run in runs],
    }
    for name, error in errors.items():
        shares[f"The next day's movement that {name} leaves unexplained"] = error
    print_table(
        f"{len(series)} real KPIs, {len(runs)} daily runs on the week before",
        ["Measure", "Mean"],
        [
            ["Clusters", f"{np.mean([len(run.centroids) for run in runs]):.1f}"],
            *([name, f"{np.mean(share):.0%}"] for name, share in shares.items()),
        ],
    )


def scatter(values):
    return np.abs(values - np.median(values)).mean()


def main(count=KPIS):
    print_scale(count)
    if reference_data := os.environ.get("ROOTWARD_REFERENCE_DATA"):
        print_servers(Path(reference_data, "kpis", "asd"))
    else:
        print("\nThe real KPIs are skipped, since ROOTWARD_REFERENCE_DATA is unset.")


if __name__ == "__main__":
    main()
