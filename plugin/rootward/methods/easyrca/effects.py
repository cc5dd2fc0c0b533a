"""Did a direct effect change between the regimes? (section 4.3, equations 4 and 5)

A table has a row for each time. Its columns are ones, the vertex, and then the terms: the vertex's
own past, and its parents at each lag.

The paper's Grubbs test on short chunks hides changes, so slopes are compared by Welch's test. Three
tests share `alpha`: of each slope, of a factor common to all parents, which takes fewer samples,
and of that factor on the vertex's own past too, which reveals a cut that noise hides.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc, stdtr

from rootward.methods import Floats, Mask

_TERMS = 2
_ROUNDING = 1e-6  # relative to a column's spread, anything smaller is arithmetic, not data
_MAX_INFLATION = 1e8  # of rounding errors by a plain inverse, which leaves half of the digits

_CHUNKS = 10
_MIN_ROWS = 4  # an intercept, two factors and one residual
_MIN_FREEDOM = 4  # for single slopes; with less, they only dilute the joint tests
_MIN_CHANGE = 0.05  # of the normal effect; with enough samples, any trifle is significant


class Table(NamedTuple):
    values: Floats
    products: Floats  # of each column with each, not centred

    @classmethod
    def of(cls, values: Floats) -> "Table":
        return cls(values, values.T @ values)

    def first_terms(self, count: int) -> "Table":
        end = _TERMS + count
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


class _Variance(NamedTuple):
    value: float
    freedom: int


_CERTAIN = _Variance(0.0, 1)


class Effect(NamedTuple):
    """A term's slope in both regimes, and the variances of the two estimates."""

    term: int
    before: float
    after: float
    variance_before: _Variance
    variance_after: _Variance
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

    def corrected(self, redundancy: float, share: float) -> "Effect":
        term, before, after, old, new, with_loop, _ = self
        old = _Variance(redundancy * old.value, old.freedom)
        new = _Variance(redundancy * new.value, new.freedom)
        return Effect(term, before, after, old, new, with_loop, share)

    def remains(self, alpha: float) -> bool:
        return _welch(abs(self.after), self.variance_after) < alpha * self.share

    def _p_value(self, change: float) -> float:
        excess = abs(change) - _MIN_CHANGE * abs(self.before)
        # A few residuals can be small by luck, and Welch's test then overrates its freedom.
        return max(
            _welch(excess, self.variance_before, self.variance_after),
            _welch(excess, self.variance_after),
        )


class _Factor(NamedTuple):
    """One factor by which all the parents' effects grew or shrank, which takes few samples to fit.

    The vertex's own past shares that factor if `with_loop`, and else has its own.
    """

    term: int  # the clearest normal effect of a parent, as whose change the factor is reported
    blend: Floats  # adds up terms at their normal slopes; the last sum is the factor's
    with_loop: bool

    def table(self, values: Floats) -> Table:
        return Table.of(values @ self.blend)


def compare_effects(
    normal: Floats, anomalous: Floats, *, own_terms: int, alpha: float
) -> list[Effect]:
    """Return the parents' effects that can be measured in both regimes."""
    normal, anomalous = _complete_rows(normal), _complete_rows(anomalous)
    columns = normal.shape[1] - 1  # without the ones
    chunk_count = min(_CHUNKS, len(normal) // (2 * columns))
    if chunk_count < 2 or len(anomalous) < _MIN_ROWS:
        return []
    tables = split(normal, chunk_count)
    whole = Table(normal, np.add.reduce([table.products for table in tables]))
    fits = regress(whole, whole.first_terms(own_terms), *tables)
    before, without_parents = next(fits), next(fits)
    if not _fits_better([before], without_parents, alpha):
        return []  # line 12 of algorithm 1: there is no mechanism that could change

    chunks = list(fits)
    drifts = _fits_better(chunks, before, alpha)
    factors = list(_factors(before, anomalous, own_terms, drifts=drifts))
    fits = regress(*(factor.table(anomalous) for factor in factors), Table.of(anomalous))
    joint: list[Effect] = []
    for factor in factors:
        joint += _jointly(factor, before, next(fits), anomalous, tables if drifts else [])
    single: list[Effect] = []
    if len(anomalous) >= columns + _MIN_FREEDOM:
        single += _each_term(before, next(fits), chunks if drifts else [], own_terms)

    weights = _weights(single, before, alpha) + [1.0] * len(joint)
    total = sum(weights)
    redundancy = bartlett_redundancy(
        normal[:, 1] - normal[:, _TERMS:] @ before.slopes, len(anomalous)
    )
    return [
        effect.corrected(redundancy, weight / total)
        for effect, weight in zip(single + joint, weights, strict=True)
    ]


def _complete_rows(table: Floats) -> Floats:
    finite = np.isfinite(table)
    return table if finite.all() else table[finite.all(axis=1)]


def _fits_better(parts: list[Fit], simpler: Fit, alpha: float) -> bool:
    """The F-test of nested models; with several parts, the Chow test."""
    squares, freedom = sum(fit.squares for fit in parts), sum(fit.freedom for fit in parts)
    gain, spent = simpler.squares - squares, simpler.freedom - freedom
    if gain <= 0 or spent <= 0:
        return False
    return squares == 0 or bool(fdtrc(spent, freedom, gain / spent / (squares / freedom)) < alpha)


def _factors(before: Fit, anomalous: Floats, own_terms: int, *, drifts: bool) -> Iterator[_Factor]:
    """The factors that can be measured against the normal regime."""
    clarity = np.square(before.slopes) / before.variances
    term = own_terms + int(clarity[own_terms:].argmax())
    if clarity[term] == 0:
        return
    if (
        not before.determined.all()
        and np.ptp(anomalous[:, _TERMS:][:, ~before.determined], 0).any()
    ):
        return  # something moves now whose effect the normal regime never showed

    def blend(sums: int) -> Floats:
        weights = np.zeros((anomalous.shape[1], _TERMS + sums))
        weights[0, 0] = weights[1, 1] = 1
        weights[_TERMS : _TERMS + own_terms, _TERMS] = before.slopes[:own_terms]
        weights[_TERMS + own_terms :, -1] = before.slopes[own_terms:]
        return weights

    if not drifts:
        yield _Factor(term, blend(2 if own_terms else 1), with_loop=False)
    if before.determined[:own_terms].any():
        yield _Factor(term, blend(1), with_loop=True)


def _jointly(
    factor: _Factor, before: Fit, after: Fit, anomalous: Floats, drifting: list[Table]
) -> Iterator[Effect]:
    """Compare a factor with 1. `after` is the fit of its anomalous table."""
    if not after.determined[-1]:
        return
    slope = before.slopes.item(factor.term)
    # How an error in each normal slope would move the factor.
    influence = anomalous @ (factor.blend[:, _TERMS:] @ after.inverse[-1])
    influence -= influence[0]  # so that a high level does not round the mean
    sensitivity = (influence - influence.sum() / len(influence)) @ anomalous[:, _TERMS:]
    variance = before.squares / before.freedom * float(sensitivity @ before.inverse @ sensitivity)
    old = _Variance(slope**2 * variance, before.freedom)
    if drifting:
        fits = regress(*(factor.table(table.values) for table in drifting))
        slopes = [slope * fit.slopes[-1] for fit in fits if fit.determined[-1]]
        if len(slopes) < 2:
            return
        old = _Variance(old.value + float(np.var(slopes, ddof=1)), len(slopes) - 1)
    new = _Variance(slope**2 * after.variances.item(-1), after.freedom)
    yield Effect(factor.term, slope, slope * after.slopes.item(-1), old, new, factor.with_loop)


def _each_term(before: Fit, after: Fit, drifting: list[Fit], own_terms: int) -> Iterator[Effect]:
    """Compare slope with slope. One that drifts in normal times must leave its usual range."""
    old_variances, new_variances = before.variances.tolist(), after.variances.tolist()
    determined = (before.determined & after.determined).tolist()
    for term in range(own_terms, len(determined)):
        if not determined[term]:
            continue
        variance = _Variance(old_variances[term], before.freedom)
        if drifting:
            slopes = [chunk.slopes[term] for chunk in drifting if chunk.determined[term]]
            if len(slopes) < 2:
                continue
            variance = _Variance(variance.value + float(np.var(slopes, ddof=1)), len(slopes) - 1)
        old, new = before.slopes.item(term), after.slopes.item(term)
        yield Effect(term, old, new, variance, _Variance(new_variances[term], after.freedom))


def _weights(effects: list[Effect], before: Fit, alpha: float) -> list[float]:
    """Most lags carry no effect. They count as one test together, so as not to dilute others."""
    p_values = 2 * stdtr(before.freedom, -np.abs(before.slopes) / np.sqrt(before.variances))
    # So strict that picking terms by the same data adds at most a tenth to the false alarms.
    faint = [p_values.item(effect.term) > alpha / (10 * len(effects)) for effect in effects]
    return [1 / sum(faint) if is_faint else 1.0 for is_faint in faint]


def bartlett_redundancy(residuals: Floats, rows: int) -> float:
    """How many of `rows` successive residuals are worth one independent one (Bartlett's formula).

    Rates over overlapping windows share their noise. What is new in a parent is taken to be as
    autocorrelated as the residuals, since it passed through the same window.
    """
    count = len(residuals)
    reach = min(rows, count // 4)
    # Long enough that no lag within reach wraps around. Many factors of two make it fast.
    twos = 1 << max(count.bit_length() - 4, 0)
    size = -(-(count + reach) // twos) * twos
    spectrum = np.fft.rfft(residuals - residuals.sum() / count, size)
    products = np.fft.irfft(spectrum * spectrum.conj(), size)
    if products[0] <= 0:
        return 1.0
    squares = np.square(products[:reach] / products[0])
    # Chance alone gives each square about 1 / count, and many lags would add that up.
    lags = 1 + (squares[1:] > 2 * log(count) / count).nonzero()[0]
    return 1 + 2 * float((1 - lags / rows) @ squares[lags])


def _welch(difference: float, variance: _Variance, other: _Variance = _CERTAIN) -> float:
    """The two-sided p-value of a difference whose variance is a sum of separate estimates."""
    total = variance.value + other.value
    if difference <= 0 or total <= 0:
        return 1.0 if difference <= 0 else 0.0
    part = variance.value / total
    freedom = 1 / (part**2 / variance.freedom + (1 - part) ** 2 / other.freedom)
    return 2 * float(stdtr(freedom, -difference / sqrt(total)))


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
        row, squares = precision[:, 1:_TERMS, _TERMS:], 1 / precision[:, 1, 1]
        slopes = row * -squares[:, np.newaxis, np.newaxis]
        inverses = precision[:, _TERMS:, _TERMS:] + row.mT * slopes
    determined = np.ones(slopes.shape[-1], dtype=bool)
    for i, (values, _) in enumerate(tables):
        if sound[i]:
            count = values.shape[1] - _TERMS
            yield Fit(
                slopes[i, 0, :count],
                inverses[i, :count, :count],
                determined[:count],
                squares.item(i),
                freedom=len(values) - 1 - count,
            )
        else:
            yield regress_carefully(values[:, 1:])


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


def regress_carefully(table: Floats) -> Fit:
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
