"""Tests of whether series move together, for heavy tails, gaps and many pairs."""

from dataclasses import dataclass
from math import log, sqrt
from typing import Self

import numpy as np
import numpy.typing as npt

from rootward.model import Values

_CLIP = 4.0
_NEIGHBOURS = 12
# Keeps a partial correlation defined between series that are copies of each other.
_RIDGE = 0.02


@dataclass(frozen=True, eq=False)
class Correlation:
    """The correlation of each row of one array with each of another, and its standard error."""

    value: Values
    error: Values

    @classmethod
    def between(cls, first: Values, second: Values) -> Self:
        """For rows from `normalised`.

        The error is taken from the products themselves, so two spikes that happen to coincide
        count as one piece of evidence, however tall they are.
        """
        return cls(first @ second.T, np.sqrt(np.square(first) @ np.square(second).T))

    def partial(self) -> Self:
        """The partial correlations, given the series that are most similar to either end.

        That removes the links between two callers of one callee, the ends of a chain, and a whole
        fleet that slows down together. It is zero where neither is among the other's most similar.
        """
        size = len(self.value)
        own = np.arange(size)[:, None]
        similarity = np.where(np.eye(size), np.inf, self.value)
        near = np.argsort(-similarity, axis=1, kind="stable")[:, : _NEIGHBOURS + 1]
        local = self.value[near[:, :, None], near[:, None, :]]
        precision = np.linalg.inv(np.where(np.eye(near.shape[1]), 1 + _RIDGE, local))
        scale = np.sqrt(np.diagonal(precision, axis1=1, axis2=2))
        partial = np.full((size, size), np.nan)
        partial[own, near] = -precision[:, 0] / (scale[:, :1] * scale)
        return type(self)(np.nan_to_num(np.fmin(partial, partial.T)), self.error)

    def exceeds(self, least: float) -> npt.NDArray[np.bool_]:
        """Where it is at least `least`, and more than chance would give any of so many pairs."""
        errors = max(sqrt(2 * log(2 * self.value.size)), 3.5)
        return np.asarray(self.value >= np.maximum(least, errors * self.error))


def normalised(rows: Values) -> Values:
    """Centred rows of unit length, with outliers clipped and gaps at zero."""
    exists = ~np.isnan(rows)
    count = exists.sum(axis=1, keepdims=True).clip(1)
    rows = np.where(exists, rows, 0)
    for limit in (_CLIP / np.sqrt(count), _CLIP / np.sqrt(count), np.inf):
        rows = exists * (rows - rows.sum(axis=1, keepdims=True) / count)
        length = np.linalg.norm(rows, axis=1, keepdims=True)
        rows = (rows / np.where(length > 1e-9, length, np.inf)).clip(-limit, limit)
    return rows
