"""Donut for each cluster and for each KPI, beside the Kalman detector, on real servers' KPIs.

Run `python -m benchmarks.donut`. It needs torch and ROOTWARD_REFERENCE_DATA.
"""

import csv
import os
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.tables import print_table
from rootward.cases.table import read_table
from rootward.methods import donut, rocka, spot
from rootward.methods.sac_dtw import kalman_residuals

LABELLED = 4320
DAY = 288
RISK = 1e-3
# Far less than the paper's training, so that a model for each KPI takes minutes and not days.
TRAINING = donut.Training(window=60, hidden=48, steps=500, batch=128)


class Result(NamedTuple):
    """One KPI's scores in the labelled part, its threshold, and the CPU seconds of its training."""

    scores: np.ndarray
    threshold: float
    seconds: float


def read_servers(folder):
    """A row for each KPI, cut to the shortest server's length, and the labels of its last part."""
    with (folder / "anomalies.csv").open() as file:
        anomalies = list(csv.DictReader(file))
    rows, labels = [], []
    for path in sorted(folder.glob("server*.csv.gz")):
        table = read_table(path)
        times = table.times[-LABELLED:]
        for column, values in table.columns.items():
            server, metric = column.split("/")
            rows.append(values)
            labels.append(np.zeros(LABELLED, dtype=bool))
            for each in anomalies:
                if each["server"] == server and metric in each["metrics"].split():
                    labels[-1] |= (times >= int(each["start"])) & (times <= int(each["end"]))
    length = min(map(len, rows))
    return np.array([row[-length:] for row in rows]), np.array(labels)


def timed_training(row):
    start = time.process_time()
    return donut.train(row[:-LABELLED], TRAINING), time.process_time() - start


def with_donut(row, model, seconds):
    detector = donut.calibrate(model, row[:-LABELLED], risk=RISK)
    scores = detector.scores(row[-LABELLED - model.window :])[-LABELLED:]
    return Result(scores, detector.threshold, seconds)


def per_cluster(rows, clustering, own):
    """A KPI in no cluster keeps its own model."""
    results = list(own)
    for label, centroid in enumerate(clustering.centroid_rows):
        model, seconds = timed_training(rows[centroid])
        for row in np.flatnonzero(clustering.labels == label):
            results[row] = with_donut(rows[row], model, seconds if row == centroid else 0)
    return results


def with_kalman(row, period):
    # As in the diagnosis: a floor of a twentieth of the level, and ten samples of patience.
    # The data are rounded to 0.01, so no spread is less than that.
    floor = max(0.05 * np.median(row[:-LABELLED]), 0.01)
    scores = np.abs(kalman_residuals(row, period=period, floor=floor, patience=10).scores)
    return Result(scores[-LABELLED:], float(spot.threshold(scores[:-LABELLED], risk=RISK)), 0)


def point_adjusted(scores, truth):
    """Each labelled stretch gets its highest score: finding any of it counts as finding it all."""
    adjusted = scores.copy()
    for start, stop in np.flatnonzero(np.diff(truth, prepend=False, append=False)).reshape(-1, 2):
        adjusted[start:stop] = scores[start:stop].max()
    return adjusted


def f_score(found, truth):
    return 2 * np.sum(found & truth) / (found.sum() + truth.sum())


def best_f_score(scores, truth):
    """With the threshold that the labels would have chosen, as in the papers."""
    order = np.argsort(-scores, kind="stable")
    f_scores = 2 * np.cumsum(truth[order]) / (np.arange(1, len(order) + 1) + truth.sum())
    return f_scores[np.diff(scores[order], append=-np.inf) < 0].max()


def print_scores(title, arms, labels, chosen):
    rows = []
    truth = labels[chosen]
    full_cost = sum(arms["Donut for each KPI"][row].seconds for row in chosen)
    for name, results in arms.items():
        scores, thresholds, seconds = map(np.array, zip(*(results[i] for i in chosen), strict=True))
        both = scores, np.array(list(map(point_adjusted, scores, truth)))
        figures = [f_score(each > thresholds[:, np.newaxis], truth) for each in both]
        for each in both:
            pairs = zip(each, truth, strict=True)
            figures.append(np.mean([best_f_score(*pair) for pair in pairs if pair[1].any()]))
        cost = f"{seconds.sum() / full_cost:.1%}" if seconds.any() else "none"
        rows.append([name, *map(float, figures), cost])
    header = ["Detector", "F-score", "Point-adjusted", "Best F-score", "Best, point-adjusted"]
    print_table(title, [*header, f"Training time, of {full_cost:.0f} s"], rows)


def main():
    reference_data = os.environ.get("ROOTWARD_REFERENCE_DATA")
    if not reference_data or not find_spec("torch"):
        print("Donut's benchmark is skipped: it needs torch and ROOTWARD_REFERENCE_DATA.")
        return
    import torch

    torch.set_num_threads(1)
    rows, labels = read_servers(Path(reference_data, "kpis", "asd"))
    clustering = rocka.cluster(rows[:, :-LABELLED], window=5)
    timed_training(rows[0])  # Torch loads much on first use, which neither arm should pay for.
    own = [with_donut(row, *timed_training(row)) for row in rows]
    arms = {
        "Donut for each cluster": per_cluster(rows, clustering, own),
        "Donut for each KPI": own,
        "Kalman": [with_kalman(row, None) for row in rows],
        "Kalman with a daily season": [with_kalman(row, DAY) for row in rows],
    }
    members = np.flatnonzero(clustering.labels != rocka.OUTLIER)
    title = f"Donut on the {len(members)} KPIs of {len(clustering.centroid_rows)} clusters"
    print_scores(title, arms, labels, members)
    title = f"Donut on all {len(rows)} KPIs; those in no cluster have a model of their own"
    print_scores(title, arms, labels, np.arange(len(rows)))


if __name__ == "__main__":
    main()
