"""Did a direct effect change between the regimes? (section 4.3, equations 4 and 5)

A table has a row for each time. Its first column is the vertex, and each other one is a term: the
vertex's own past, then its parents at each lag.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc, stdtr

from rootward.methods.easyrca._regression import Fit, Floats, regress

_CHUNKS = 10
_MIN_FREEDOM = 4  # with fewer residuals, their variance is a guess
_MIN_CHANGE = 0.05  # of the normal effect; with enough samples, any trifle is significant


class _Variance(NamedTuple):
    value: float
    freedom: int


@dataclass(frozen=True)
class Effect:
    """A term's slope in both regimes, and the variances that make up the doubt in the change."""

    term: int
    before: float
    after: float
    doubt_before: _Variance
    doubt_after: _Variance

    @property
    def p_change(self) -> float:
        return self._p_value(self.after - self.before)

    @property
    def p_if_vanished(self) -> float:
        """What `p_change` would be had the effect gone altogether: the test's reach."""
        return self._p_value(self.before)

    def remains(self, alpha: float) -> bool:
        return _welch(abs(self.after), self.doubt_after) < alpha

    def _p_value(self, change: float) -> float:
        excess = abs(change) - _MIN_CHANGE * abs(self.before)
        return _welch(excess, self.doubt_before, self.doubt_after)


def compare_effects(
    normal: Floats, anomalous: Floats, *, own_terms: int, alpha: float
) -> list[Effect]:
    """Return the parents' effects that can be measured in both regimes."""
    normal, anomalous = _complete_rows(normal), _complete_rows(anomalous)
    chunk_count = min(_CHUNKS, len(normal) // (2 * normal.shape[1]))
    if chunk_count < 2 or len(anomalous) < 3 + _MIN_FREEDOM:
        return []
    before = regress(normal)
    without_parents = regress(normal[:, : 1 + own_terms])
    if not _fits_better([before], without_parents, alpha):
        return []  # line 12 of algorithm 1: there is no mechanism that could change

    chunks = [regress(chunk) for chunk in np.array_split(normal, chunk_count)]
    drifts = _fits_better(chunks, before, alpha)
    effects: list[Effect] = []
    if len(anomalous) >= anomalous.shape[1] + _MIN_FREEDOM:
        effects += _each_term(before, regress(anomalous), chunks if drifts else [], own_terms)
    if not drifts:
        effects += _all_terms(before, anomalous, own_terms)
    return effects


def _complete_rows(table: Floats) -> Floats:
    complete = np.isfinite(table).all(axis=1)
    return table if complete.all() else table[complete]


def _each_term(before: Fit, after: Fit, drifting: list[Fit], own_terms: int) -> Iterator[Effect]:
    """Compare slope with slope. One that drifts in normal times must leave its usual range."""
    old_variances, new_variances = before.variances, after.variances
    for term in range(own_terms, len(before.slopes)):
        if not (before.determined[term] and after.determined[term]):
            continue
        doubt = _Variance(old_variances[term], before.freedom)
        if drifting:
            slopes = [chunk.slopes[term] for chunk in drifting if chunk.determined[term]]
            if len(slopes) < 2:
                continue
            doubt = _Variance(doubt.value + float(np.var(slopes, ddof=1)), len(slopes) - 1)
        old, new = float(before.slopes[term]), float(after.slopes[term])
        yield Effect(term, old, new, doubt, _Variance(new_variances[term], after.freedom))


def _all_terms(before: Fit, anomalous: Floats, own_terms: int) -> Iterator[Effect]:
    """Fit one factor by which all the parents' effects grew or shrank, which takes few samples.

    It is reported as the change of the clearest normal effect.
    """
    terms = anomalous[:, 1:]
    if (np.ptp(terms[:, ~before.determined], axis=0) > 0).any():
        return  # something moves now whose effect the normal regime never showed
    halves = np.split(terms * before.slopes, [own_terms], axis=1)
    parts = np.column_stack([half.sum(axis=1) for half in halves])  # its own, and its parents'
    after = regress(np.column_stack([anomalous[:, 0], parts]))
    clarity = np.square(before.slopes) / before.variances
    term = own_terms + int(clarity[own_terms:].argmax())
    if after.determined[1] and clarity[term] > 0:
        slope = float(before.slopes[term])
        # How an error in each normal slope would move the factor.
        sensitivity = after.inverse[1] @ (parts - parts.mean(axis=0)).T @ terms
        old = _Variance(
            slope**2 * float(sensitivity @ before.covariance @ sensitivity), before.freedom
        )
        new = _Variance(slope**2 * after.variances[1], after.freedom)
        yield Effect(term, slope, slope * float(after.slopes[1]), old, new)


def _fits_better(parts: list[Fit], simpler: Fit, alpha: float) -> bool:
    """The F-test of nested models; with several parts, the Chow test."""
    squares, freedom = sum(fit.squares for fit in parts), sum(fit.freedom for fit in parts)
    gain, spent = simpler.squares - squares, simpler.freedom - freedom
    if gain <= 0 or spent <= 0:
        return False
    return squares == 0 or bool(fdtrc(spent, freedom, gain / spent / (squares / freedom)) < alpha)


def _welch(difference: float, *doubts: _Variance) -> float:
    """The two-sided p-value of a difference whose variance is a sum of separate estimates."""
    total = sum(doubt.value for doubt in doubts)
    if difference <= 0 or total <= 0:
        return 1.0 if difference <= 0 else 0.0
    freedom = 1 / sum((doubt.value / total) ** 2 / doubt.freedom for doubt in doubts)
    return float(2 * stdtr(freedom, -difference / np.sqrt(total)))
