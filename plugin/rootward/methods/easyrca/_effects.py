"""Did a direct effect change between the regimes? (section 4.3, equations 4 and 5)"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr

_Floats = NDArray[np.float64]

_MIN_FREEDOM = 4  # with fewer residuals, their variance is a guess
_MIN_CHANGE = 0.1  # of the normal effect
_ROUNDING = 1e-7  # relative to a series' spread, anything smaller is arithmetic, not data


class Effect(NamedTuple):
    before: float
    after: float
    p_value: float
    vanished: bool


class _Fit(NamedTuple):
    """Least squares. A slope that the data do not determine has infinite variance."""

    slopes: _Floats
    variances: _Floats
    freedom: int

    def differs_from_zero(self, alpha: float) -> NDArray[np.bool_]:
        return _two_sided(self.slopes / np.sqrt(self.variances), self.freedom) < alpha


def compare_effects(
    normal: _Floats, anomalous: _Floats, *, tested: NDArray[np.bool_], alpha: float
) -> dict[int, Effect]:
    """Regress the first column on the others in each regime, and compare the `tested` slopes."""
    before, after = _fit(normal), _fit(anomalous)
    if before is None or after is None:
        return {}
    remains = after.differs_from_zero(alpha)
    effects = {}
    for term in np.flatnonzero(
        tested & before.differs_from_zero(alpha) & np.isfinite(after.variances)
    ):
        old, new = before.slopes[term], after.slopes[term]
        first, second = before.variances[term], after.variances[term]
        excess = max(abs(new - old) - _MIN_CHANGE * abs(old), 0.0)
        share = first / (first + second)
        freedom = 1 / (share**2 / before.freedom + (1 - share) ** 2 / after.freedom)
        p_value = _two_sided(excess / np.sqrt(first + second), freedom)
        effects[int(term)] = Effect(float(old), float(new), float(p_value), not remains[term])
    return effects


def _two_sided(statistic: _Floats, freedom: float) -> _Floats:
    return np.asarray(2 * stdtr(freedom, -np.abs(statistic)))


def _fit(table: _Floats) -> _Fit | None:
    table = table[np.isfinite(table).all(axis=1)]
    freedom = len(table) - table.shape[1]
    if freedom < _MIN_FREEDOM:
        return None
    centred = table - table[0]  # leaves a constant column exactly zero
    centred -= centred.mean(axis=0)
    scale = np.abs(centred).max(axis=0)
    scale[scale == 0] = 1.0
    target, design = centred[:, 0] / scale[0], centred[:, 1:] / scale[1:]

    left, singular, right = np.linalg.svd(design, full_matrices=False)
    kept = singular > _ROUNDING * singular[0]
    inverse = right[kept].T / singular[kept]
    slopes = inverse @ (left[:, kept].T @ target)
    freedom += int((~kept).sum())
    noise = max(np.square(target - design @ slopes).sum() / freedom, _ROUNDING**2)
    variances = noise * np.square(inverse).sum(axis=1)
    variances[np.square(right[~kept]).sum(axis=0) > _ROUNDING] = np.inf
    units = scale[0] / scale[1:]
    return _Fit(slopes * units, variances * units**2, freedom)
