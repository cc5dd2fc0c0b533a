"""Least squares that copes with any units, and with constant or duplicated columns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_ROUNDING = 1e-6  # relative to a column's spread, anything smaller is arithmetic, not data


class Fit(NamedTuple):
    """A regression with an intercept, which is not among the slopes."""

    slopes: Floats
    inverse: Floats  # of the centred terms' cross products
    determined: NDArray[np.bool_]  # False where a column is constant or a blend of others
    squares: float  # of the residuals
    freedom: int

    @property
    def covariance(self) -> Floats:
        return self.squares / self.freedom * self.inverse

    @property
    def variances(self) -> Floats:
        return np.where(self.determined, self.covariance.diagonal(), np.inf)


def regress(table: Floats) -> Fit:
    """Regress the first column on the others. The table needs more rows than columns."""
    columns = np.ascontiguousarray(table.T)
    centred = columns - columns[:, :1]  # leaves a constant column exactly zero
    centred -= centred.mean(axis=1, keepdims=True)
    products = centred @ centred.T
    scale = np.sqrt(products.diagonal()[1:])
    scale[scale <= 1e-12 * np.abs(table[0, 1:])] = np.inf  # constant but for rounding

    strengths, directions = np.linalg.eigh(products[1:, 1:] / scale / scale[:, np.newaxis])
    kept = strengths > _ROUNDING**2
    basis = directions[:, kept] / scale[:, np.newaxis]
    inverse = (basis / strengths[kept]) @ basis.T
    slopes = inverse @ products[1:, 0]
    squares = np.square(centred[0] - slopes @ centred[1:]).sum()
    return Fit(
        slopes=slopes,
        inverse=inverse,
        determined=np.square(directions[:, ~kept]).sum(axis=1) < _ROUNDING,
        squares=float(max(squares, _ROUNDING**2 * products[0, 0])),
        freedom=len(table) - 1 - int(kept.sum()),
    )
