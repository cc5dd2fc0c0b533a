"""Shape-based distance (equations 2 to 5)."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import numpy.typing as npt
from scipy import fft

from rootward.methods.kernels import Floats

Shapes: TypeAlias = npt.NDArray[np.float32]
Rows: TypeAlias = npt.NDArray[np.floating] | Sequence[npt.ArrayLike]

# A spread this small beside the level is rounding error.
_FLAT = 1e-12
# Three evenly spaced spikes have autocorrelations of 2/3 and 1/3, after one period and after two.
# This much of that must be left when anomalies lie between them.
_RECURRING = 0.5


def preprocess(series: Rows) -> Floats:
    """Fill each row's gaps by linear interpolation, then give it mean 0 and deviation 1.

    A row that is constant or wholly missing becomes zeros.
    """
    prepared = np.empty((len(series), row_length(series)))
    for row, values in zip(prepared, series, strict=True):
        row[:] = standardise(fill_gaps(values))
    return prepared


def extract_baselines(
    series: Rows, window: int, *, extreme_share: float = 0.05, downsample: int = 1
) -> Shapes:
    """Each row's standardised shape, without its noise and anomalies (equation 1).

    The `extreme_share` of samples that lie farthest from the mean are interpolated over, unless
    they recur at a fixed period. A moving average of `window` samples follows, which shortens
    the row by `window - 1`. Last, each `downsample` samples are averaged into one.
    """
    length = row_length(series)
    if window < 1 or (len(series) and window > length):
        raise ValueError(f"window is {window}, but must be from 1 to the {length} samples a row.")
    if not 0 <= extreme_share < 1:
        raise ValueError(f"extreme_share is {extreme_share}, but must be at least 0 and below 1.")
    baselines = np.empty(
        (len(series), shrunk_length(max(length - window + 1, 0), downsample)), dtype=np.float32
    )
    for baseline, values in zip(baselines, series, strict=True):
        calm = _without_extremes(standardise(fill_gaps(values)), extreme_share)
        sums = np.concatenate(([0.0], np.cumsum(standardise(calm))))
        smooth = (sums[window:] - sums[:-window]) / window
        baseline[:] = standardise(shrink(smooth, downsample), floor=1e-9)
    return baselines


def row_length(series: Rows) -> int:
    shapes = {np.shape(values) for values in series}
    if len(shapes) > 1 or any(len(shape) != 1 or shape == (0,) for shape in shapes):
        raise ValueError("Give one row of samples for each series, all of one length above 0.")
    return shapes.pop()[0] if shapes else 0


def shrunk_length(length: int, factor: int) -> int:
    if factor < 1 or 0 < length < factor:
        raise ValueError(f"downsample is {factor}, but must be from 1 to {length}.")
    return length // factor


def shrink(values: Floats, factor: int) -> Floats:
    if factor == 1:
        return values
    means: Floats = values[: len(values) // factor * factor].reshape(-1, factor).mean(axis=1)
    return means


def fill_gaps(row: npt.ArrayLike) -> Floats:
    values = np.asarray(row, dtype=np.float64)
    known = np.isfinite(values)
    if known.all():
        return values
    if not known.any():
        return np.zeros(len(values))
    return np.interp(np.arange(len(values)), np.flatnonzero(known), values[known])


def standardise(values: Floats, floor: float = 0.0) -> Floats:
    size = np.abs(values).max()
    if size > floor:
        scaled = values / size  # So that no square overflows.
        if (spread := scaled.std()) > max(_FLAT, floor / size):
            standard: Floats = (scaled - scaled.mean()) / spread
            return standard
    return np.zeros(len(values))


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
    return fill_gaps(np.where(extreme, np.nan, values))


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


Distances = npt.NDArray[np.float32]

# Correlations are computed this many samples at a time, or for 16 pairs if that is more.
_BLOCK_SAMPLES = 1 << 17
_AROUND = np.arange(-6, 7)


def sbd_matrix(series: Rows, others: Rows | None = None, *, downsample: int = 1) -> Distances:
    """The distance from each of `series` to each of `others`, or to each other.

    It is 1 minus the highest normalised cross-correlation at any shift, so 0 means the same
    shape. Rows are preprocessed first; a constant one is at distance 1 from any other. On smooth
    rows, keeping only the lowest 1 / `downsample` of the frequencies saves time and changes little.
    """
    length = row_length(series)
    if others is not None and len(series) and len(others) and row_length(others) != length:
        raise ValueError(f"Rows of {length} and {row_length(others)} samples cannot be compared.")
    distances = np.zeros((len(series), len(series if others is None else others)), np.float32)
    if not distances.size:
        return distances

    size = _transform_size(2 * shrunk_length(length, downsample) + 2)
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
    shape = standardise(fill_gaps(row))
    scaled = (shape / np.sqrt(len(shape) * downsample)).astype(np.float32)
    spectrum: npt.NDArray[np.complex64] = fft.rfft(scaled, size * downsample)
    return spectrum[: size // 2 + 1]
