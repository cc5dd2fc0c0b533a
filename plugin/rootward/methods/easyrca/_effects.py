"""Did a direct effect change between the regimes? (section 4.3, equations 4 and 5)

A table has a row for each time. Its first column is the vertex, and each other one is a term: the
vertex's own past, then its parents at each lag.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc, stdtr

from rootward.methods.easyrca._regression import Fit, Floats, regress

_CHUNKS = 10
_MIN_ROWS = 4  # an intercept, two factors and one residual
_MIN_FREEDOM = 4  # for single slopes; with less, they only dilute the joint tests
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
    with_loop: bool = False  # measured together with the effect of the vertex's own past
    share: float = 1.0  # of the vertex's chance of a false alarm, which this test may spend

    @property
    def p_change(self) -> float:
        """Corrected for the vertex's other tests, so it can exceed 1."""
        return self._p_value(self.after - self.before) / self.share

    @property
    def p_if_vanished(self) -> float:
        """What `p_change` would be had the effect gone altogether: the test's reach."""
        return self._p_value(self.before) / self.share

    def widened(self, factor: float) -> "Effect":
        old, new = (
            _Variance(factor * doubt.value, doubt.freedom)
            for doubt in (self.doubt_before, self.doubt_after)
        )
        return replace(self, doubt_before=old, doubt_after=new)

    def remains(self, alpha: float) -> bool:
        return _welch(abs(self.after), self.doubt_after) < alpha * self.share

    def _p_value(self, change: float) -> float:
        excess = abs(change) - _MIN_CHANGE * abs(self.before)
        # A few residuals can be small by luck, and Welch's test then overrates its freedom.
        return max(
            _welch(excess, self.doubt_before, self.doubt_after), _welch(excess, self.doubt_after)
        )


def compare_effects(
    normal: Floats, anomalous: Floats, *, own_terms: int, alpha: float
) -> list[Effect]:
    """Return the parents' effects that can be measured in both regimes."""
    normal, anomalous = _complete_rows(normal), _complete_rows(anomalous)
    chunk_count = min(_CHUNKS, len(normal) // (2 * normal.shape[1]))
    if chunk_count < 2 or len(anomalous) < _MIN_ROWS:
        return []
    before = regress(normal)
    without_parents = regress(normal[:, : 1 + own_terms])
    if not _fits_better([before], without_parents, alpha):
        return []  # line 12 of algorithm 1: there is no mechanism that could change

    tables = np.array_split(normal, chunk_count)
    chunks = [regress(table) for table in tables]
    drifts = _fits_better(chunks, before, alpha)
    effects: list[Effect] = []
    if len(anomalous) >= anomalous.shape[1] + _MIN_FREEDOM:
        effects += _each_term(before, regress(anomalous), chunks if drifts else [], own_terms)
    # So strict that picking terms by the same data adds at most a tenth to the false alarms.
    faint = [
        _welch(abs(e.before), _Variance(before.variances[e.term], before.freedom))
        > alpha / (10 * len(effects))
        for e in effects
    ]
    # The normal slopes predict nothing if something moves now whose effect they never showed.
    if not np.ptp(anomalous[:, 1:][:, ~before.determined], axis=0).any():
        if not drifts:
            effects += _jointly(before, anomalous, [], own_terms, with_loop=False)
        if before.determined[:own_terms].any():
            drifting = tables if drifts else []
            effects += _jointly(before, anomalous, drifting, own_terms, with_loop=True)
    redundancy = _redundancy(normal[:, 0] - normal[:, 1:] @ before.slopes, len(anomalous))
    # Most lags carry no effect. They count as one test together, so as not to dilute the others.
    weights = np.ones(len(effects))
    weights[np.flatnonzero(faint)] /= max(sum(faint), 1)
    return [
        replace(effect.widened(redundancy), share=float(weight / weights.sum()))
        for effect, weight in zip(effects, weights, strict=True)
    ]


def _redundancy(residuals: Floats, rows: int) -> float:
    """How many of `rows` successive residuals are worth one independent one (Bartlett's formula).

    Rates over overlapping windows share their noise. What is new in a parent is taken to be as
    autocorrelated as the residuals, since it passed through the same window.
    """
    centred = residuals - residuals.mean()
    count = len(centred)
    products = np.fft.irfft(np.square(np.abs(np.fft.rfft(centred, 2 * count))))
    if products[0] <= 0:
        return 1.0
    lags = np.arange(1, min(rows, count // 4))
    squares = np.square(products[lags] / products[0])
    # Chance alone gives each square about 1 / count, and many lags would add that up.
    clear = squares > 2 * np.log(count) / count
    return float(1 + 2 * ((1 - lags / rows) * squares)[clear].sum())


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


def _jointly(
    before: Fit, anomalous: Floats, drifting: list[Floats], own_terms: int, *, with_loop: bool
) -> Iterator[Effect]:
    """Fit one factor by which all the parents' effects grew or shrank, which takes few samples.

    The vertex's own past shares that factor if `with_loop`, and else has its own. The factor is
    reported as the change of the clearest normal effect of a parent.
    """

    def fit_factor(table: Floats) -> tuple[Fit, Floats]:
        shares = table[:, 1:] * before.slopes
        groups = [shares] if with_loop else np.split(shares, [own_terms], axis=1)
        parts = np.column_stack([group.sum(axis=1) for group in groups])
        return regress(np.column_stack([table[:, 0], parts])), parts

    after, parts = fit_factor(anomalous)
    clarity = np.square(before.slopes) / before.variances
    term = own_terms + int(clarity[own_terms:].argmax())
    if not after.determined[-1] or clarity[term] == 0:
        return
    slope = float(before.slopes[term])
    # How an error in each normal slope would move the factor.
    sensitivity = after.inverse[-1] @ (parts - parts.mean(axis=0)).T @ anomalous[:, 1:]
    old = _Variance(slope**2 * float(sensitivity @ before.covariance @ sensitivity), before.freedom)
    if drifting:
        fits = (fit_factor(table)[0] for table in drifting)
        slopes = [slope * fit.slopes[-1] for fit in fits if fit.determined[-1]]
        if len(slopes) < 2:
            return
        old = _Variance(old.value + float(np.var(slopes, ddof=1)), len(slopes) - 1)
    new = _Variance(slope**2 * after.variances[-1], after.freedom)
    yield Effect(term, slope, slope * float(after.slopes[-1]), old, new, with_loop)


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
