"""Reproduce the experiments of the EasyRCA paper (sections 5.2 and 5.3), and try short alerts."""

import csv
import os
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.signal import lfilter

from benchmarks.tables import print_table
from rootward.methods.easyrca import find_root_causes

SIZES = (20, 100, 500, 2000)
GRAPHS = 100
VERTICES = 6

ALERT_SIZES = (5, 6, 8, 12, 20, 30, 100)
WINDOWS = (1, 4, 20)
SIGNALS = ("requests", "latency", "noisy latency")
PAIRS = 600
HISTORY = 240

EASYVISTA_COLUMNS = {
    "PMDB": "pre_Message_dispatcher_bolt",
    "MDB": "message_dispatcher_bolt",
    "CMB": "check_message_bolt",
    "MB": "metric_bolt",
    "RTMB": "Real_time_merger_bolt",
    "GSIB": "group_status_information_bolt",
    "LMB": "capacity_last_metric_bolt",
    "ESB": "capacity_elastic_search_bolt",
}
EASYVISTA_CAUSES = {
    "PMDB": ["MDB"],
    "MDB": ["CMB", "RTMB"],
    "CMB": ["RTMB", "MB"],
    "MB": ["LMB"],
    "RTMB": ["GSIB", "ESB"],
    "GSIB": ["ESB"],
}


def random_graph(rng):
    """Six vertices, of which only 0 is a root, with a largest degree of 4 or 5."""
    while True:
        edges = np.triu(rng.random((VERTICES, VERTICES)) < 0.5, k=1)
        degrees = edges.sum(axis=0) + edges.sum(axis=1)
        if edges.any(axis=0)[1:].all() and degrees.max() >= 4:
            return nx.from_numpy_array(edges, create_using=nx.DiGraph)


def simulate(rng, intervention, size):
    """Return the arguments of `find_root_causes`, and the second root cause.

    The root's values are replaced by draws of Exp(2). When that reaches a second vertex, its values
    are replaced too ("structural"), its coefficients are drawn anew ("parametric"), or nothing
    happens to it (None). The normal regime is ten times as long, as the paper's ten chunks are.
    """
    graph = random_graph(rng)
    target = int(rng.integers(1, VERTICES))
    burn_in, start = 200, 200 + 10 * size
    onsets = {v: start + hops for v, hops in nx.shortest_path_length(graph, 0).items()}
    end = max(onsets.values()) + size
    values = np.zeros((VERTICES, end))

    def run(vertex, since):
        causes = list(graph.pred[vertex])
        own, *weights = rng.uniform(0.1, 1, 1 + len(causes))
        drive = np.array(weights) @ values[causes, since - 1 : -1]
        drive += 0.1 * rng.standard_normal(end - since)
        memory = [own * values[vertex, since - 1]]
        values[vertex, since:] = lfilter([1], [1, -own], drive, zi=memory)[0]

    for vertex in range(VERTICES):
        run(vertex, 1)
        if vertex == 0 or (vertex == target and intervention == "structural"):
            values[vertex, onsets[vertex] :] = rng.exponential(2, end - onsets[vertex])
        elif vertex == target and intervention == "parametric":
            run(vertex, onsets[vertex])
    normal, anomalous = (
        dict(enumerate(values[:, burn_in:start])),
        dict(enumerate(values[:, -size:])),
    )
    return (graph, onsets, normal, anomalous), target


def score(intervention, size, graphs=GRAPHS, seed=0):
    """Mean F1 without the root, which comes free, and how often a hit had the right kind."""
    rng = np.random.default_rng([seed, size])
    f1, right_kind = [], []
    for _ in range(graphs):
        case, target = simulate(rng, intervention, size)
        causes = find_root_causes(*case).causes
        blamed = set(causes) - {0}
        f1.append(2 * (target in blamed) / (len(blamed) + 1))
        if target in blamed:
            right_kind.append(causes[target].kind == intervention)
    return np.mean(f1), np.mean(right_kind) if right_kind else np.nan


def false_alarms(size, graphs=GRAPHS, seed=0):
    """The share of vertices blamed when they only pass on the root's anomaly."""
    rng = np.random.default_rng([seed, size])
    cases = (simulate(rng, None, size)[0] for _ in range(graphs))
    return np.mean([len(find_root_causes(*case).causes) - 1 for case in cases]) / (VERTICES - 1)


def rates(rng, signal, window, size, cut=False):
    """Return the arguments of `find_root_causes` for a parent that jumps and a child that follows.

    Both are means over `window` samples, as Prometheus's rates are. With "requests", the child gets
    a share of the parent's and some of its own. With "latency", it adds a wandering delay to the
    parent's, and with "noisy latency" that wanders ten times as far after the jump. The anomalous
    samples begin up to two windows after the jump. If `cut`, the child jumps as far, but follows
    another parent, which is not observed.
    """
    start = 50 + window + HISTORY
    first = start + int(rng.integers(2 * window))
    steps = first + size
    level = np.where(np.arange(steps) < start, 1, rng.uniform(2, 6))

    def wander():
        memory = rng.uniform(0, 0.95)
        return lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(steps))

    parent, other = (100 * level * np.exp(0.1 * wander()) for _ in range(2))
    if signal == "requests":
        parent, other = rng.poisson(parent), rng.poisson(other)
    source = np.concatenate([parent[:start], (other if cut else parent)[start:]])
    if signal == "requests":
        child = rng.binomial(source, rng.uniform(0.3, 0.9)) + rng.poisson(20, steps)
    else:
        delay = rng.uniform(1, 10) * wander()
        delay[start:] *= 10 if signal == "noisy latency" else 1
        child = source + 50 + delay
    means = lfilter(np.ones(window) / window, [1], [parent, child])
    normal, anomalous = means[:, start - HISTORY : start], means[:, first:]
    return nx.DiGraph([(0, 1)]), {0: 0, 1: 0}, dict(enumerate(normal)), dict(enumerate(anomalous))


def blamed_on_rates(window, size, cut=False, pairs=PAIRS, seed=0):
    """The share of children blamed, with the one lag that a diagnosis allows."""
    rng = np.random.default_rng([seed, window, size])
    cases = (rates(rng, SIGNALS[pair % len(SIGNALS)], window, size, cut) for pair in range(pairs))
    return np.mean([1 in find_root_causes(*case, max_lag=1).causes for case in cases])


def easyvista(folder):
    """Return the arguments of `find_root_causes` for the paper's real incident."""
    with (folder / "easyvista" / "incident.csv").open() as file:
        rows = {int(row[""]): row for row in csv.DictReader(file, delimiter=";")}

    def regime(first, last):
        return {
            vertex: np.array([float(rows[index][column]) for index in range(first, last + 1)])
            for vertex, column in EASYVISTA_COLUMNS.items()
        }

    onsets = dict.fromkeys(EASYVISTA_COLUMNS, 46683)
    return nx.DiGraph(EASYVISTA_CAUSES), onsets, regime(45683, 46682), regime(46683, 46783)


def main():
    rows = []
    for intervention in ("structural", "parametric"):
        f1, right_kind = zip(*(score(intervention, size) for size in SIZES), strict=True)
        rows.append([f"F1, {intervention}", *f1])
        rows.append([f"Hits called {intervention}", *right_kind])
    rows.append(["Innocent vertices blamed", *(f"{false_alarms(size):.3f}" for size in SIZES)])
    print_table(f"EasyRCA, {GRAPHS} random graphs a cell", ["Anomalous samples", *SIZES], rows)

    rows = [
        [
            f"{name}, window of {window}",
            *(f"{blamed_on_rates(window, size, cut):.3f}" for size in ALERT_SIZES),
        ]
        for name, cut in (("Unchanged", False), ("Cut off", True))
        for window in WINDOWS
    ]
    title = f"EasyRCA, children blamed among {PAIRS} pairs of rates a cell"
    print_table(title, ["Anomalous samples", *ALERT_SIZES], rows)

    if not (folder := os.environ.get("ROOTWARD_REFERENCE_DATA")):
        print("\nThe EasyVista incident is skipped, since ROOTWARD_REFERENCE_DATA is unset.")
        return
    rows = []
    for vertex, cause in find_root_causes(*easyvista(Path(folder))).causes.items():
        figures = (cause.effect_before, cause.effect_after, cause.p_value)
        cells = ("" if figure is None else f"{figure:.2g}" for figure in figures)
        rows.append([vertex, cause.kind, cause.parent or "", *cells])
    header = ["Vertex", "Kind", "Parent", "Effect before", "Effect after", "p"]
    print_table("EasyRCA, the EasyVista incident", header, rows)
    print("\nThe system's experts named PMDB and ESB. The paper found those and RTMB.")


if __name__ == "__main__":
    main()
