"""A trained model as plain arrays, and the scores that it gives (equation 6 and section 4.3)."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Self

import numpy as np
import numpy.typing as npt

from rootward.methods import Floats, Mask

# Coefficients are made for this many time steps at once, which bounds their memory.
_STEPS = 256
# An influence counts from these shares: of the strongest by another series, and of the noise.
_SHARE_OF_STRONGEST = 0.25
_SHARE_OF_NOISE = 0.1
# Stored models hold these names.
_MODEL_ARRAYS = ("centre", "scale", "spread", "thresholds", "strengths")
_ENCODER_ARRAYS = ("linear", "bias", "low", "high")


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
        known = exists & _lagged(exists, lags).any(axis=0)
        known[:lags] = False
        return cls(values, known, lags)

    @property
    def past(self) -> Floats:
        return _lagged(self.values, self.lags)


@dataclass(frozen=True, eq=False)
class Encoder:
    """Predicts standardised series from their past.

    The coefficients of a lag are `linear` plus the output of that lag's network, if there are
    `layers`. A layer is indexed by lag, input and output, and its last input is the constant one.
    """

    linear: Floats  # By lag, effect and cause.
    bias: Floats
    low: Floats  # With `high`, the range that training saw.
    high: Floats
    layers: tuple[Floats, ...] = ()

    def predict(self, past: Floats) -> Floats:
        prediction = self.bias + (past @ self.linear.mT).sum(axis=0)
        for start in range(0, past.shape[1] if self.layers else 0, _STEPS):
            seen = past[:, start : start + _STEPS].clip(self.low, self.high)
            prediction[start : start + _STEPS] += np.einsum("ktij,ktj->ti", self._bends(seen), seen)
        return np.asarray(prediction)

    def doubt(self, past: Floats) -> Floats:
        """The square of what a prediction owes to values beyond any that training saw."""
        beyond = past - past.clip(self.low, self.high)
        return np.asarray((np.square(beyond) @ np.square(self.linear).mT).sum(axis=0))

    def strengths(self, past: Floats) -> Floats:
        """The paper's matrix S: over lags the largest, and over time the median, coefficient."""
        sizes = np.abs(self.linear)
        if self.layers:
            some = past[:, :: max(past.shape[1] // _STEPS, 1)]
            sizes = np.median(np.abs(self.linear[:, None] + self._bends(some)), axis=1)
        return np.asarray(sizes.max(axis=0))

    def _bends(self, past: Floats) -> Floats:
        hidden = past
        for layer in self.layers:
            output = hidden @ layer[:, :-1] + layer[:, -1:]
            hidden = np.maximum(output, 0)
        return np.asarray(np.tanh(output).reshape(*past.shape, -1))


@dataclass(frozen=True, eq=False)
class Model:
    """What normal series taught. Its methods take the same series, in the same order.

    `strengths[i, j]` is how strongly the past of series `j` acts on series `i`, in standard
    deviations. `thresholds` are what SPOT found for the size of each series' `scores`.
    """

    encoder: Encoder
    centre: Floats
    scale: Floats
    spread: Floats  # Of the exogenous variables, as a share of `scale`.
    thresholds: Floats
    strengths: Floats

    @property
    def lags(self) -> int:
        return len(self.encoder.linear)

    def exogenous(self, series: npt.ArrayLike) -> Floats:
        """What is left of each sample once the past of all series has explained its part.

        In each series' own unit. NaN for a missing sample, and for one without a past.
        """
        samples = self._samples(series)
        return (self._residuals(samples, samples.past) * self.scale).T

    def scores(self, series: npt.ArrayLike) -> Floats:
        """The root-cause score of each series and step: its exogenous variable as a z-score.

        It shrinks where the prediction rests on values beyond any that training saw, so that the
        echo of a large shock is not taken for another.
        """
        samples = self._samples(series)
        past = samples.past
        spread = np.sqrt(np.square(self.spread) + self.encoder.doubt(past))
        return np.asarray(self._residuals(samples, past) / spread).T

    def shocks(self, series: npt.ArrayLike) -> Floats:
        """`scores` as multiples of `thresholds`: beyond 1 or -1, a sample is a root cause."""
        return self.scores(series) / self.thresholds[:, None]

    def graph(self) -> Mask:
        """The Granger graph: whether series `j` acts on series `i`, at `[i, j]`."""
        strongest = (self.strengths * (1 - np.eye(len(self.strengths)))).max(axis=1)
        least = np.maximum(_SHARE_OF_STRONGEST * strongest, _SHARE_OF_NOISE * self.spread)
        return np.asarray(self.strengths >= least[:, None])

    def to_arrays(self) -> dict[str, Floats]:
        return (
            {name: getattr(self, name) for name in _MODEL_ARRAYS}
            | {name: getattr(self.encoder, name) for name in _ENCODER_ARRAYS}
            | {f"layer{number}": layer for number, layer in enumerate(self.encoder.layers)}
        )

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Floats]) -> Self:
        """Undo `to_arrays`, or raise `ValueError`."""
        names = takewhile(arrays.__contains__, (f"layer{number}" for number in count()))
        try:
            layers = tuple(arrays[name] for name in names)
            encoder = Encoder(**{name: arrays[name] for name in _ENCODER_ARRAYS}, layers=layers)
            model = cls(encoder, **{name: arrays[name] for name in _MODEL_ARRAYS})
            size = len(model.centre)
            with np.errstate(all="ignore"):
                trial = model.shocks(np.zeros((size, model.lags + 1)))[:, -1]
        except (IndexError, KeyError, TypeError, ValueError) as error:
            raise ValueError(f"These arrays are no model: {error!r}.") from error
        if model.strengths.shape != (size, size) or not np.isfinite(trial).all():
            raise ValueError("These arrays are no model: they do not fit together.")
        return model

    def _samples(self, series: npt.ArrayLike) -> Samples:
        rows = as_rows(series)
        if len(rows) != len(self.centre):
            raise ValueError(f"The model knows {len(self.centre)} series, not {len(rows)}.")
        return Samples.of(rows, self.centre, self.scale, self.lags)

    def _residuals(self, samples: Samples, past: Floats) -> Floats:
        return np.where(samples.known, samples.values - self.encoder.predict(past), np.nan)


def _lagged(values: Floats | Mask, lags: int) -> Floats:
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
