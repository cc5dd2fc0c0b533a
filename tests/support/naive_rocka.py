"""ROCKA's steps, written slowly and straight from the paper."""

import math
import statistics


def fill(values):
    known = [i for i, value in enumerate(values) if math.isfinite(value)]
    if not known:
        return [0.0] * len(values)
    filled = []
    for i in range(len(values)):
        before = max((k for k in known if k <= i), default=known[0])
        after = min((k for k in known if k >= i), default=known[-1])
        share = (i - before) / (after - before) if after != before else 0
        filled.append(values[before] + share * (values[after] - values[before]))
    return filled


def preprocess(values):
    values = fill([float(value) for value in values])
    mean, deviation = statistics.fmean(values), statistics.pstdev(values)
    return [(value - mean) / deviation if deviation else 0.0 for value in values]


def baseline(values, window):
    values = preprocess(values)
    limit = sorted(map(abs, values), reverse=True)[int(0.05 * len(values))]
    values = fill([math.nan if abs(value) > limit else value for value in values])
    ends = range(window, len(values) + 1)
    return preprocess([statistics.fmean(values[end - window : end]) for end in ends])


def sbd(x, y):
    x, y = preprocess(x), preprocess(y)
    best = max(
        sum(x[i + shift] * y[i] for i in range(len(y)) if 0 <= i + shift < len(x))
        for shift in range(1 - len(x), len(x))
    )
    return 1 - best / (math.hypot(*x) * math.hypot(*y) or 1)


def radius(distances, neighbours=4, max_radius=0.05):
    curve = sorted((sorted(row)[neighbours] for row in distances), reverse=True)
    curve = [value for value in curve if value <= max_radius]

    def candidates(start, end):
        if end - start <= 5:
            return []
        best, least = None, math.inf
        for i in range(start + 1, end):
            left = (curve[start] - curve[i]) / (i - start)
            right = (curve[i] - curve[end]) / (end - i)
            if left <= 0.01 and right <= 0.01 and abs(left - right) < least:
                best, least = i, abs(left - right)
        if best is None:
            return []
        found = [curve[best]] if least < 0.001 else []
        return found + candidates(start, best - 1) + candidates(best + 1, end)

    return max(candidates(0, len(curve) - 1), default=max_radius)


def dbscan(distances, radius, neighbours):
    """The clusters, as a set of sets of rows."""
    rows = range(len(distances))
    near = [{j for j in rows if j != i and distances[i][j] <= radius} for i in rows]
    cores = {i for i in rows if len(near[i]) >= neighbours}
    group = {i: i for i in cores}
    for _ in rows:
        group = {i: min(group[j] for j in near[i] & cores | {i}) for i in cores}
    for i in set(rows) - cores:
        if near[i] & cores:
            group[i] = group[min(near[i] & cores, key=distances[i].__getitem__)]
    return {frozenset(i for i in group if group[i] == label) for label in group.values()}
