"""Shape-based distance (equations 2 to 5)."""

import numpy as np
import numpy.typing as npt
from scipy import fft

from rootward.methods.rocka._baseline import (
    Rows,
    fill_gaps,
    row_length,
    shrink,
    shrunk_length,
    standardise,
)

Distances = npt.NDArray[np.float32]

# Correlations are computed this many samples at a time, which fits a core's cache.
_BLOCK_SAMPLES = 1 << 17


def sbd_matrix(series: Rows, others: Rows | None = None, *, downsample: int = 1) -> Distances:
    """The distance from each of `series` to each of `others`, or to each other.

    It is 1 minus the highest normalised cross-correlation at any shift, so 0 means the same
    shape. Rows are preprocessed first; a constant one is at distance 1 from any other. On smooth
    rows, averaging each `downsample` samples into one saves time and changes little.
    """
    length = row_length(series)
    if others is not None and len(series) and len(others) and row_length(others) != length:
        raise ValueError(f"Rows of {length} and {row_length(others)} samples cannot be compared.")
    distances = np.zeros((len(series), len(series if others is None else others)), np.float32)
    if not distances.size:
        return distances

    size = fft.next_fast_len(2 * shrunk_length(length, downsample) - 1, real=True)
    block = max(8, _BLOCK_SAMPLES // size)
    highest = _highest if downsample == 1 else _highest_between_shifts
    spectra = np.empty((distances.shape[1], size // 2 + 1), dtype=np.complex64)
    for column, values in enumerate(series if others is None else others):
        spectra[column] = _spectrum(values, size, downsample)

    for row, values in enumerate(series):
        own = (spectra[row] if others is None else _spectrum(values, size, downsample)).conj()
        for start in range(row + 1 if others is None else 0, len(spectra), block):
            columns = slice(start, start + block)
            correlations = fft.irfft(spectra[columns] * own, size, overwrite_x=True)
            distances[row, columns] = 1 - highest(correlations)
    if others is None:
        distances += distances.T
    return np.maximum(distances, 0, out=distances)


def _highest(correlations: Distances) -> Distances:
    peaks: Distances = correlations.max(axis=1)
    return peaks


def _highest_between_shifts(correlations: Distances) -> Distances:
    """The top of a parabola through each peak, since downsampling skips most shifts."""
    shifts = (correlations.argmax(axis=1) + np.array([[-1], [0], [1]])) % correlations.shape[1]
    before, peak, after = correlations[np.arange(len(correlations)), shifts]
    bend = np.maximum(2 * peak - before - after, 1e-6)
    peaks: Distances = peak + (after - before) ** 2 / (8 * bend)
    return peaks


def _spectrum(row: npt.ArrayLike, size: int, downsample: int) -> npt.NDArray[np.complex64]:
    """The transform of the row at unit norm, so that products are already normalised."""
    shape = standardise(shrink(fill_gaps(row), downsample))
    spectrum: npt.NDArray[np.complex64] = fft.rfft(
        (shape / np.sqrt(len(shape))).astype(np.float32), size
    )
    return spectrum
