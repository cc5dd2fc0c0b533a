"""Series made ready for regression on their own past."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import numpy.typing as npt

from rootward.methods._arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class Samples:
    """Standardised `values` by time and series, with each gap filled by the sample before it.

    A sample is `known` when it exists, and so does some of its past.
    """

    values: Floats
    known: Mask
    lags: int

    @classmethod
    def of(cls, rows: Floats, centre: Floats, scale: Floats, lags: int) -> Self:
        exists = np.isfinite(rows.T)
        values = np.where(exists, (rows.T - centre) / scale, 0)
        if not exists.all():
            latest = np.maximum.accumulate(exists * np.arange(len(values))[:, None], axis=0)
            values = np.take_along_axis(values, latest, axis=0)
        known = exists & lagged(exists, lags).any(axis=0)
        known[:lags] = False
        return cls(values, known, lags)

    @property
    def past(self) -> Floats:
        return lagged(self.values, self.lags)


def lagged(values: Floats | Mask, lags: int) -> Floats:
    """By lag, time and series: the value one step earlier, then two, and zero before the start."""
    past = np.zeros((lags, *values.shape))
    for lag in range(1, lags + 1):
        past[lag - 1, lag:] = values[:-lag]
    return past


def as_rows(series: npt.ArrayLike) -> Floats:
    rows = np.asarray(series, dtype=np.float64)
    if rows.ndim != 2 or not len(rows):
        raise ValueError("series must be one or more rows of equal length.")
    return rows


def moments(values: Floats, known: Mask) -> tuple[Floats, Floats]:
    """Each column's mean and standard deviation over its known samples; zero without any."""
    count = np.maximum(known.sum(axis=0), 1)
    mean = np.where(known, values, 0).sum(axis=0) / count
    return mean, np.sqrt(np.square(np.where(known, values - mean, 0)).sum(axis=0) / count)
