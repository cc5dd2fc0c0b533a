"""ROCKA: group KPIs by shape, whatever their scale, phase, noise and anomalies.

After Li, Zhao, Liu and Pei, "Robust and Rapid Clustering of KPIs for Large-Scale Anomaly
Detection" (IWQoS 2018). `cluster` runs the whole method; `assign` places new series.
Series are rows of equal length at even steps, and NaN or an infinity is a missing sample.

Unlike the paper, this keeps extremes that recur, which are the whole shape of a scheduled job. It
also merges clusters whose centroids are close, gives DBSCAN's outliers to nearby clusters, and runs
a second round for noisy or rare shapes.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import numpy.typing as npt
from scipy import fft

from rootward.methods import Floats

Labels = npt.NDArray[np.intp]
Distances = npt.NDArray[np.float32]
Shapes = npt.NDArray[np.float32]
Rows: TypeAlias = npt.NDArray[np.floating] | Sequence[npt.ArrayLike]

OUTLIER = -1

_SHORTEST_FLAT = 5
# The paper's 0.01 and 0.001, as shares of its largest radius, 0.05.
_STEEP = 0.2
_BENT = 0.02

# Beyond this, two series correlate by less than 0.8 and are not alike (section III-D).
_ALIKE = 0.2
_SERIES_PER_NEIGHBOUR = 12
_ROWS_A_REPORT = 200

# A spread this small beside the level is rounding error.
_FLAT = 1e-12
# Three evenly spaced spikes have autocorrelations of 2/3 and 1/3, after one period and after two.
# This much of that must be left when anomalies lie between them.
_RECURRING = 0.5

# Correlations are computed this many samples at a time, or for 16 pairs if that is more.
_BLOCK_SAMPLES = 1 << 17
_AROUND = np.arange(-6, 7)


@dataclass(frozen=True, eq=False)
class Clustering:
    """`labels` has each series' cluster, counted from the largest, or `OUTLIER`.

    For each cluster, `centroid_rows` has the series that stands for it, and `centroids` that
    series' baseline.
    """

    labels: Labels
    centroid_rows: Labels
    centroids: Shapes


def cluster(
    series: Rows,
    window: int,
    *,
    downsample: int = 1,
    extreme_share: float = 0.05,
    max_radius: float = 0.05,
    neighbours: int | None = None,
    sample_size: int = 1000,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> Clustering:
    """Group `series` by shape. A constant series has none, and is an outlier.

    `window`, `downsample` and `extreme_share` are those of `extract_baselines`. A smaller
    `max_radius` gives finer clusters. A cluster needs `neighbours + 1` series; the default is
    the paper's 4, and less in a fleet of under 48. No more than `sample_size` series are
    compared in pairs at once, so time and memory grow in line with the fleet. `progress` is
    told now and then what share of the work is done.
    """
    report = progress or (lambda _: None)
    _row_length(series)
    parts = []
    for start in range(0, max(len(series), 1), _ROWS_A_REPORT):
        report(0.5 * start / max(len(series), 1))
        rows = series[start : start + _ROWS_A_REPORT]
        parts += [
            extract_baselines(rows, window, extreme_share=extreme_share, downsample=downsample)
        ]
    baselines = np.concatenate(parts)
    del parts
    waiting = np.flatnonzero(baselines.any(axis=1))
    if neighbours is None:
        neighbours = min(4, max(1, len(waiting) // _SERIES_PER_NEIGHBOUR))
    if neighbours < 1 or not max_radius > 0:
        raise ValueError("neighbours must be at least 1, and max_radius above 0.")
    if sample_size <= neighbours:
        raise ValueError(f"sample_size is {sample_size}, but must be above {neighbours}.")

    random = np.random.default_rng(seed)
    labels = np.full(len(baselines), OUTLIER, dtype=np.intp)
    centroids = np.empty(0, dtype=np.intp)
    # The second round finds the shapes that were too rare for the sample, or are too noisy.
    for limit, done in ((max_radius, 0.5), (2 * max_radius, 0.8)):
        report(done)
        sample = np.sort(random.permutation(waiting)[:sample_size])
        found, found_centroids = _cluster_sample(baselines[sample], neighbours, limit)
        labels[sample] = np.where(found == OUTLIER, OUTLIER, found + len(centroids))
        centroids = np.concatenate((centroids, sample[found_centroids]))
        waiting = waiting[labels[waiting] == OUTLIER]
        rest = [baselines[row] for row in waiting]
        labels[waiting] = assign(
            rest, baselines[centroids], max_distance=min(_ALIKE, 4 * max_radius)
        )
        waiting = waiting[labels[waiting] == OUTLIER]

    report(1.0)
    by_size = np.argsort(-np.bincount(labels[labels != OUTLIER]), kind="stable")
    labels[labels != OUTLIER] = np.argsort(by_size)[labels[labels != OUTLIER]]
    return Clustering(labels, centroids[by_size], baselines[centroids[by_size]])


def assign(baselines: Rows, centroids: Rows, *, max_distance: float = _ALIKE) -> Labels:
    """Each baseline's nearest centroid, or `OUTLIER` if none is within `max_distance`."""
    if not len(centroids):
        return np.full(len(baselines), OUTLIER, dtype=np.intp)
    distances = sbd_matrix(baselines, centroids)
    return np.where(distances.min(axis=1) <= max_distance, distances.argmin(axis=1), OUTLIER)


def _cluster_sample(baselines: Shapes, neighbours: int, limit: float) -> tuple[Labels, Labels]:
    distances = sbd_matrix(baselines)
    radius = estimate_radius(distances, neighbours=neighbours, max_radius=limit)
    labels = dbscan(distances, radius, neighbours=neighbours)

    # Among clean series the radius is tiny, and cuts one shape into pieces that look the same.
    centroids = find_centroids(distances, labels)
    merged = np.full_like(labels, OUTLIER)
    kept: list[int] = []
    for label in np.argsort(-np.bincount(labels[labels != OUTLIER]), kind="stable"):
        apart = distances[centroids[label], kept]
        if kept and apart.min() <= limit:
            merged[labels == label] = apart.argmin()
        else:
            merged[labels == label] = len(kept)
            kept.append(centroids[label])
    return merged, find_centroids(distances, merged)


def estimate_radius(
    distances: npt.ArrayLike, *, neighbours: int = 4, max_radius: float = 0.05
) -> float:
    """DBSCAN's radius: the highest flat part of the k-distance curve, up to `max_radius`.

    This corrects algorithm 1, which as printed divides by zero and may have no answer. Without a
    flat part the answer is `max_radius`.
    """
    matrix = np.asarray(distances, dtype=np.float64)
    if len(matrix) <= neighbours:
        return max_radius
    # Each row's nearest is itself.
    curve = np.sort(np.partition(matrix, neighbours, axis=1)[:, neighbours])[::-1]
    curve = curve[curve <= max_radius]
    return max(_flat_points(curve, _STEEP * max_radius, _BENT * max_radius), default=max_radius)


def _flat_points(curve: Floats, steep: float, bent: float) -> Iterator[float]:
    """The heights at which a falling curve has the same gentle slope on both sides."""
    parts = [curve]
    while parts:
        part = parts.pop()
        if len(part) - 1 <= _SHORTEST_FLAT:
            continue
        inner = np.arange(1, len(part) - 1)
        left = (part[0] - part[inner]) / inner
        right = (part[inner] - part[-1]) / inner[::-1]
        bends = np.where(np.maximum(left, right) <= steep, np.abs(left - right), np.inf)
        if np.isinf(bends.min()):
            continue
        split = inner[bends.argmin()]
        if bends.min() < bent:
            yield float(part[split])
        parts += [part[:split], part[split + 1 :]]


def dbscan(distances: npt.ArrayLike, radius: float, *, neighbours: int = 4) -> Labels:
    """Each row's cluster, counted from 0, or `OUTLIER`.

    A core has at least `neighbours` other rows within `radius`. A row on the border of two
    clusters joins its nearest core, so that the order of the rows does not matter.
    """
    matrix = np.asarray(distances, dtype=np.float64)
    near = matrix <= radius
    cores = near.sum(axis=1) > neighbours
    labels = np.full(len(matrix), OUTLIER, dtype=np.intp)
    for seed in np.flatnonzero(cores):
        if labels[seed] == OUTLIER:
            label, reached = labels.max() + 1, near[seed] & cores
            while reached.any():
                labels[reached] = label
                reached = near[reached].any(axis=0) & cores & (labels == OUTLIER)
    border = ~cores & near[:, cores].any(axis=1)
    if border.any():
        labels[border] = labels[cores][matrix[np.ix_(border, cores)].argmin(axis=1)]
    return labels


def find_centroids(distances: npt.ArrayLike, labels: npt.ArrayLike) -> Labels:
    """For each cluster in order, the row with the least squared distance to it (equation 6)."""
    matrix, labels = np.asarray(distances, dtype=np.float64), np.asarray(labels)
    clusters = (np.flatnonzero(labels == label) for label in np.unique(labels[labels != OUTLIER]))
    return np.array(
        [rows[np.square(matrix[np.ix_(rows, rows)]).sum(axis=1).argmin()] for rows in clusters],
        dtype=np.intp,
    )


def preprocess(series: Rows) -> Floats:
    """Fill each row's gaps by linear interpolation, then give it mean 0 and deviation 1.

    A row that is constant or wholly missing becomes zeros.
    """
    prepared = np.empty((len(series), _row_length(series)))
    for row, values in zip(prepared, series, strict=True):
        row[:] = _standardise(_fill_gaps(values))
    return prepared


def extract_baselines(
    series: Rows, window: int, *, extreme_share: float = 0.05, downsample: int = 1
) -> Shapes:
    """Each row's standardised shape, without its noise and anomalies (equation 1).

    The `extreme_share` of samples that lie farthest from the mean are interpolated over, unless
    they recur at a fixed period. A moving average of `window` samples follows, which shortens
    the row by `window - 1`. Last, each `downsample` samples are averaged into one.
    """
    length = _row_length(series)
    if window < 1 or (len(series) and window > length):
        raise ValueError(f"window is {window}, but must be from 1 to the {length} samples a row.")
    if not 0 <= extreme_share < 1:
        raise ValueError(f"extreme_share is {extreme_share}, but must be at least 0 and below 1.")
    baselines = np.empty(
        (len(series), _shrunk_length(max(length - window + 1, 0), downsample)), dtype=np.float32
    )
    for baseline, values in zip(baselines, series, strict=True):
        calm = _without_extremes(_standardise(_fill_gaps(values)), extreme_share)
        sums = np.concatenate(([0.0], np.cumsum(_standardise(calm))))
        smooth = (sums[window:] - sums[:-window]) / window
        means = smooth[: len(baseline) * downsample].reshape(-1, downsample).mean(axis=1)
        baseline[:] = _standardise(means, floor=1e-9)
    return baselines


def _without_extremes(values: Floats, share: float) -> Floats:
    deviations = np.abs(values)
    kept = len(values) - int(share * len(values))
    extreme = deviations > np.partition(deviations, kept - 1)[kept - 1]
    if not extreme.any():
        return values
    if period := _period(np.where(extreme, values, 0.0)):
        # A sample's tolerance, since a schedule need not be a whole number of steps.
        close = np.convolve(extreme, np.ones(3), mode="same") > 0
        extreme[period:] &= ~close[:-period]
        extreme[:-period] &= ~close[period:]
    return _fill_gaps(np.where(extreme, np.nan, values))


def _period(spikes: Floats) -> int | None:
    """The lag at which these spikes repeat, as a scheduled job's do."""
    size = fft.next_fast_len(2 * len(spikes), real=True)
    power = np.abs(fft.rfft(spikes - spikes.mean(), size)) ** 2
    correlation = fft.irfft(power, size)[: len(spikes)]
    apart = int(np.argmax(correlation < 0))  # Up to here a spike still overlaps itself.
    lag = apart + int(np.argmax(correlation[apart:]))
    if 2 * lag >= len(spikes):
        return None
    once, twice = correlation[[lag, 2 * lag]] / correlation[0]
    return lag if min(once * 3 / 2, twice * 3) > _RECURRING else None


def sbd_matrix(series: Rows, others: Rows | None = None, *, downsample: int = 1) -> Distances:
    """The distance from each of `series` to each of `others`, or to each other.

    It is 1 minus the highest normalised cross-correlation at any shift, so 0 means the same
    shape. Rows are preprocessed first; a constant one is at distance 1 from any other. On smooth
    rows, keeping only the lowest 1 / `downsample` of the frequencies saves time and changes little.
    """
    length = _row_length(series)
    if others is not None and len(series) and len(others) and _row_length(others) != length:
        raise ValueError(f"Rows of {length} and {_row_length(others)} samples cannot be compared.")
    distances = np.zeros((len(series), len(series if others is None else others)), np.float32)
    if not distances.size:
        return distances

    size = _transform_size(2 * _shrunk_length(length, downsample) + 2)
    block = max(16, _BLOCK_SAMPLES // size)
    interpolator = _interpolator(downsample)
    spectra = np.empty((distances.shape[1], size // 2 + 1), dtype=np.complex64)
    for column, values in enumerate(series if others is None else others):
        spectra[column] = _spectrum(values, size, downsample)

    # Reused: the system would map and clear arrays this large anew, at twice the transform's cost.
    products, results = np.empty_like(spectra[:block]), np.empty((block, size), np.float32)
    for row, values in enumerate(series):
        own = (spectra[row] if others is None else _spectrum(values, size, downsample)).conj()
        for start in range(row + 1 if others is None else 0, len(spectra), block):
            columns = slice(start, start + block)
            count = len(spectra[columns])
            np.multiply(spectra[columns], own, out=products[:count])
            correlations = results[:count]
            np.fft.irfft(products[:count], size, out=correlations)  # type: ignore[arg-type]
            if downsample > 1:
                correlations = _around_peaks(correlations) @ interpolator
            distances[row, columns] = 1 - correlations.max(axis=1)
    if others is None:
        distances += distances.T
    return np.maximum(distances, 0, out=distances)


def _transform_size(least: int) -> int:
    """A length with many factors of two, which is the fastest kind."""
    twos = 1 << max(least.bit_length() - 6, 0)
    return twos * int(fft.next_fast_len(-(-least // twos), real=True))


def _interpolator(downsample: int) -> Distances:
    """Lanczos weights that restore the skipped shifts on either side of a correlation's peak."""
    apart = _AROUND[:, np.newaxis] - np.arange(1 - downsample, downsample) / downsample
    weights = np.sinc(apart) * np.sinc(apart / (_AROUND[-1] + 1))
    return np.asarray(weights / weights.sum(axis=0), dtype=np.float32)


def _around_peaks(correlations: Distances) -> Distances:
    shifts = (correlations.argmax(axis=1, keepdims=True) + _AROUND) % correlations.shape[1]
    around: Distances = correlations[np.arange(len(correlations))[:, np.newaxis], shifts]
    return around


def _spectrum(row: npt.ArrayLike, size: int, downsample: int) -> npt.NDArray[np.complex64]:
    """The transform of the row, scaled so that products are already normalised.

    Cutting it short downsamples without the blur and aliasing that averaging would add.
    """
    shape = _standardise(_fill_gaps(row))
    scaled = (shape / np.sqrt(len(shape) * downsample)).astype(np.float32)
    spectrum: npt.NDArray[np.complex64] = fft.rfft(scaled, size * downsample)
    return spectrum[: size // 2 + 1]


def _row_length(series: Rows) -> int:
    shapes = {np.shape(values) for values in series}
    if len(shapes) > 1 or any(len(shape) != 1 or shape == (0,) for shape in shapes):
        raise ValueError("Give one row of samples for each series, all of one length above 0.")
    return shapes.pop()[0] if shapes else 0


def _shrunk_length(length: int, factor: int) -> int:
    if factor < 1 or 0 < length < factor:
        raise ValueError(f"downsample is {factor}, but must be from 1 to {length}.")
    return length // factor


def _fill_gaps(row: npt.ArrayLike) -> Floats:
    values = np.asarray(row, dtype=np.float64)
    known = np.isfinite(values)
    if known.all():
        return values
    if not known.any():
        return np.zeros(len(values))
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def _standardise(values: Floats, floor: float = 0.0) -> Floats:
    size = np.abs(values).max()
    if size > floor:
        scaled = values / size  # So that no square overflows.
        if (spread := scaled.std()) > max(_FLAT, floor / size):
            standard: Floats = (scaled - scaled.mean()) / spread
            return standard
    return np.zeros(len(values))
