"""Shape-based distance (equations 2 to 5)."""

import numpy as np
import numpy.typing as npt
from scipy import fft

from rootward.methods.rocka._baseline import (
    Rows,
    fill_gaps,
    row_length,
    shrunk_length,
    standardise,
)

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
