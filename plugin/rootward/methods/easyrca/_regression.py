"""Least squares that copes with any units, and with constant or duplicated columns.

A table has a row for each time. Its columns are ones, the series to explain, and from `TERMS` on
the terms that explain it.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rootward.methods._arrays import Floats, Mask

TERMS = 2
_ROUNDING = 1e-6  # relative to a column's spread, anything smaller is arithmetic, not data
_MAX_INFLATION = 1e8  # of rounding errors by a plain inverse, which leaves half of the digits


class Table(NamedTuple):
    values: Floats
    products: Floats  # of each column with each, not centred

    @classmethod
    def of(cls, values: Floats) -> "Table":
        return cls(values, values.T @ values)

    def first_terms(self, count: int) -> "Table":
        end = TERMS + count
        return Table(self.values[:, :end], self.products[:end, :end])


class Fit(NamedTuple):
    """A regression with an intercept, which is not among the slopes."""

    slopes: Floats
    inverse: Floats  # of the centred terms' cross products
    determined: Mask  # False where a column is constant or a blend of others
    squares: float  # of the residuals
    freedom: int

    @property
    def variances(self) -> Floats:
        variances = self.squares / self.freedom * self.inverse.diagonal()
        variances[~self.determined] = np.inf
        return variances


def split(values: Floats, count: int) -> list[Table]:
    """Successive chunks, of which the earlier ones may be a row longer."""
    size, longer = divmod(len(values), count)
    edges = (chunk * size + min(chunk, longer) for chunk in range(count + 1))
    return [Table.of(values[start:end]) for start, end in pairwise(edges)]


def regress(*tables: Table) -> Iterator[Fit]:
    """Fit each table. A fit means something only if its table has as many rows as columns, or more.

    All are solved at once from their products, since one call to numpy costs more than its sums.
    A table whose products keep too few digits is solved from its values, when its turn comes.
    """
    with np.errstate(all="ignore"):  # what is not sound is not used
        precision, sound = _invert([table.products for table in tables])
        # The explained series' row of that inverse is (intercept, -1, slopes) / -squares.
        row, squares = precision[:, 1:TERMS, TERMS:], 1 / precision[:, 1, 1]
        slopes = row * -squares[:, np.newaxis, np.newaxis]
        inverses = precision[:, TERMS:, TERMS:] + row.mT * slopes
    determined = np.ones(slopes.shape[-1], dtype=bool)
    for i, (values, _) in enumerate(tables):
        if sound[i]:
            count = values.shape[1] - TERMS
            yield Fit(
                slopes[i, 0, :count],
                inverses[i, :count, :count],
                determined[:count],
                squares.item(i),
                freedom=len(values) - 1 - count,
            )
        else:
            yield _regress_carefully(values[:, 1:])


def _invert(matrices: list[Floats]) -> tuple[Floats, list[bool]]:
    """The inverses, padded to one size, and for each whether it is far from singular."""
    size = max(map(len, matrices))
    stack = np.empty((len(matrices), size, size))
    stack[:] = np.eye(size)
    for padded, matrix in zip(stack, matrices, strict=True):
        padded[: len(matrix), : len(matrix)] = matrix
    scale = np.sqrt(stack.diagonal(axis1=1, axis2=2))[:, np.newaxis]
    scales = scale * scale.mT
    try:
        inverses = np.linalg.inv(stack / scales)
    except np.linalg.LinAlgError:
        return stack, [False] * len(stack)
    return inverses / scales, (np.abs(inverses).max(axis=(1, 2)) < _MAX_INFLATION).tolist()


def _regress_carefully(table: Floats) -> Fit:
    """Regress the first column on the others, in the directions in which those vary."""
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
