"""Donut: a variational autoencoder that scores how unlikely each sample of a KPI is.

After Xu and others, "Unsupervised Anomaly Detection via Variational Auto-Encoder for Seasonal KPIs
in Web Applications" (WWW 2018). `train` needs torch; a trained `Model` needs only numpy. One model
serves all KPIs of a ROCKA cluster, and `calibrate` gives each its own scale and threshold, without
labels. NaN or an infinity is a missing sample.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import numpy.typing as npt
from numpy.lib.stride_tricks import sliding_window_view

from rootward.methods import Floats, Mask, rocka, spot

if TYPE_CHECKING:
    from torch import Tensor


Singles: TypeAlias = npt.NDArray[np.float32]

_LEAST_DEVIATION = 1e-4
# A standardised sample is cut off here, far beyond any threshold, so that no square overflows.
_FARTHEST = 1e6
_IMPUTATIONS = 10
_WINDOWS_AT_ONCE = 1024

_LEARNING_RATE = 3e-3
_WEIGHT_DECAY = 1e-3
_LONGEST_GRADIENT = 10.0

# Unlabelled history holds anomalies. At a lower risk, they would set the threshold.
_RISK = 1e-3


@dataclass(frozen=True)
class Training:
    """The networks' sizes, and how long they learn: `steps` batches of `batch` windows.

    `injected` is the share of samples that are made to go missing in each batch.
    """

    window: int = 120
    hidden: int = 100
    latent: int = 5
    steps: int = 2000
    batch: int = 128
    injected: float = 0.01
    seed: int = 0

    def __post_init__(self) -> None:
        if min(self.window, self.hidden, self.latent, self.steps, self.batch) < 1:
            raise ValueError("window, hidden, latent, steps and batch must be at least 1.")
        if not 0 <= self.injected < 1:
            raise ValueError(f"injected is {self.injected}, but must be at least 0 and below 1.")


@dataclass(frozen=True, eq=False)
class Model:
    """`weights` has a matrix for each layer, whose last row is the bias. `np.savez` stores them."""

    weights: Mapping[str, Singles]

    def __post_init__(self) -> None:
        shapes = {name: np.shape(matrix) for name, matrix in self.weights.items()}
        if len(first := shapes.get("encoder.first", ())) == 2 and shapes.get("decoder.first"):
            sizes = layer_sizes(first[0] - 1, first[1], shapes["decoder.first"][0] - 1)
            expected = {name: (inputs + 1, outputs) for name, (inputs, outputs) in sizes.items()}
            if shapes == expected and all(np.isfinite(m).all() for m in self.weights.values()):
                return
        raise ValueError("These are not the weights of a Donut model. Train it again.")

    @property
    def window(self) -> int:
        return len(self.weights["encoder.first"]) - 1

    def surprise(self, standard: npt.ArrayLike, *, draws: int = 64, seed: int = 0) -> Floats:
        """Minus the reconstruction probability of each sample of a standardised series.

        A sample is judged as the last of its window, so nothing later counts, and what lies before
        the first is missing. A missing sample scores NaN. `draws` codes are drawn for each window.
        """
        if draws < 1:
            raise ValueError(f"draws is {draws}, but must be at least 1.")
        values = np.concatenate((np.full(self.window, np.nan), _one_series(standard)))
        windows = sliding_window_view(_as_input(values), self.window)[1:]
        random = np.random.default_rng(seed)
        scores = np.full(len(windows), np.nan)
        for start in range(0, len(windows), _WINDOWS_AT_ONCE):
            part = slice(start, start + _WINDOWS_AT_ONCE)
            codes = self._normal("encoder", self._imputed(windows[part], random))
            # The same draws for every window: two scores then differ by their data, not by luck.
            noises = np.random.default_rng(seed).standard_normal((draws, codes[0].shape[1]))
            total = np.zeros(len(codes[0]))
            for noise in noises.astype(np.float32):
                mean, deviation = self._normal(
                    "decoder", codes[0] + codes[1] * noise, slice(-1, None)
                )
                errors = (windows[part, -1:] - mean) / deviation
                total += (np.log(deviation) + errors**2 / 2)[:, 0]
            scores[part] = total / draws + np.log(2 * np.pi) / 2
        return scores

    def _imputed(self, windows: Singles, random: np.random.Generator) -> Singles:
        """MCMC imputation: what is missing is drawn from its own reconstruction, over and over."""
        missing = np.isnan(windows)
        filled = np.where(missing, np.float32(0), windows)
        if len(rows := np.flatnonzero(missing.any(axis=1))):
            for _ in range(_IMPUTATIONS):
                drawn = filled[rows]
                for network in ("encoder", "decoder"):
                    mean, deviation = self._normal(network, drawn)
                    drawn = mean + deviation * random.standard_normal(mean.shape, np.float32)
                filled[rows] = np.where(missing[rows], _as_input(drawn), filled[rows])
        return filled

    def _normal(
        self, network: str, inputs: Singles, outputs: slice = slice(None)
    ) -> tuple[Singles, Singles]:
        def layer(name: str, values: Singles, columns: slice = slice(None)) -> Singles:
            matrix = self.weights[f"{network}.{name}"][:, columns]
            result: Singles = values @ matrix[:-1] + matrix[-1]
            return result

        hidden = np.maximum(layer("second", np.maximum(layer("first", inputs), 0)), 0)
        softplus: Singles = np.logaddexp(0, layer("deviation", hidden, outputs))
        return layer("mean", hidden, outputs), softplus + np.float32(_LEAST_DEVIATION)


@dataclass(frozen=True, eq=False)
class Detector:
    """A model, which other KPIs may share, with one KPI's own scale and threshold."""

    model: Model
    mean: float
    spread: float
    threshold: float

    def scores(self, series: npt.ArrayLike) -> Floats:
        """Higher is less likely. Put `model.window` samples of context before those of interest."""
        return self.model.surprise((_one_series(series) - self.mean) / self.spread)

    def anomalies(self, series: npt.ArrayLike) -> Mask:
        return self.scores(series) > self.threshold


def train(series: npt.ArrayLike, training: Training | None = None) -> Model:
    """Learn what windows of this series look like. Set samples known to be anomalous to NaN."""
    training = training or Training()
    values = _one_series(series)
    if (count := np.count_nonzero(~np.isnan(values))) < 2 * training.window:
        raise ValueError(
            f"The series has {count} samples, and a window of {training.window} needs at least"
            f" {2 * training.window}. Give more history, or a shorter window."
        )
    try:
        import torch
    except ImportError as error:
        raise ImportError("Training Donut needs torch: pip install '.[learn]'.") from error

    mean, spread = _mean_and_spread(values)
    windows = sliding_window_view(_as_input((values - mean) / spread), training.window)
    random = np.random.default_rng(training.seed)
    weights = {
        name: torch.tensor(_initial(*size, random), requires_grad=True)
        for name, size in layer_sizes(training.window, training.hidden, training.latent).items()
    }
    optimiser = torch.optim.Adam(weights.values(), _LEARNING_RATE, weight_decay=_WEIGHT_DECAY)
    for step in range(training.steps):
        batch = windows[random.integers(len(windows), size=training.batch)]
        seen = ~np.isnan(batch) & (random.random(batch.shape) >= training.injected)
        noise = random.standard_normal((training.batch, training.latent), np.float32)
        inputs = (np.where(seen, batch, np.float32(0)), seen.astype(np.float32), noise)
        optimiser.zero_grad()
        (-modified_elbo(weights, *map(torch.from_numpy, inputs)).mean()).backward()
        torch.nn.utils.clip_grad_norm_(weights.values(), _LONGEST_GRADIENT)
        optimiser.param_groups[0]["lr"] = _LEARNING_RATE * (1 - step / training.steps)
        optimiser.step()
    return Model({name: matrix.detach().numpy() for name, matrix in weights.items()})


def calibrate(model: Model, history: npt.ArrayLike, *, risk: float = _RISK) -> Detector:
    """Set by SPOT the threshold that a sample like those of `history` passes with chance `risk`."""
    values = _one_series(history)
    mean, spread = _mean_and_spread(values)
    scores = model.surprise((values - mean) / spread)[model.window - 1 :]
    if np.isnan(scores).all():
        raise ValueError(f"The history must be longer than the model's window of {model.window}.")
    return Detector(model, mean, spread, float(spot.threshold(scores, risk=risk)))


def train_per_cluster(
    histories: Sequence[npt.ArrayLike] | npt.NDArray[np.floating],
    clustering: rocka.Clustering,
    training: Training | None = None,
    *,
    risk: float = _RISK,
) -> list[Detector]:
    """A detector for each row that ROCKA was given. Only centroids and outliers are trained on."""
    if len(histories) != len(clustering.labels):
        raise ValueError(f"Give the {len(clustering.labels)} series that were clustered.")

    @cache
    def model_of(row: int) -> Model:
        return train(histories[row], training)

    trained_on = (
        row if label == rocka.OUTLIER else int(clustering.centroid_rows[label])
        for row, label in enumerate(clustering.labels)
    )
    return [
        calibrate(model_of(row), history, risk=risk)
        for row, history in zip(trained_on, histories, strict=True)
    ]


def modified_elbo(
    weights: "dict[str, Tensor]", windows: "Tensor", seen: "Tensor", noise: "Tensor"
) -> "Tensor":
    """Missing samples are not reconstructed, and the prior counts for the share that was seen."""
    code_mean, code_deviation = _normal(weights, "encoder", windows)
    codes = code_mean + code_deviation * noise
    mean, deviation = _normal(weights, "decoder", codes)
    likelihood = (seen * (_log_density((windows - mean) / deviation) - deviation.log())).sum(1)
    prior = seen.mean(1) * _log_density(codes).sum(1)
    posterior = (_log_density(noise) - code_deviation.log()).sum(1)
    return likelihood + prior - posterior


def _normal(
    weights: "dict[str, Tensor]", network: str, inputs: "Tensor"
) -> "tuple[Tensor, Tensor]":
    from torch.nn.functional import softplus

    def layer(name: str, values: "Tensor") -> "Tensor":
        matrix = weights[f"{network}.{name}"]
        return matrix[-1].addmm(values, matrix[:-1])

    hidden = layer("second", layer("first", inputs).relu()).relu()
    return layer("mean", hidden), softplus(layer("deviation", hidden)) + _LEAST_DEVIATION


def _log_density(standard: "Tensor") -> "Tensor":
    return -0.5 * (standard.square() + math.log(2 * math.pi))


def _initial(inputs: int, outputs: int, random: np.random.Generator) -> npt.NDArray[np.float32]:
    return (random.uniform(-1, 1, (inputs + 1, outputs)) / math.sqrt(inputs)).astype(np.float32)


def layer_sizes(window: int, hidden: int, latent: int) -> dict[str, tuple[int, int]]:
    """The inputs and outputs of each layer of the two networks."""
    return {
        f"{network}.{layer}": size
        for network, inputs, outputs in (("encoder", window, latent), ("decoder", latent, window))
        for layer, size in {
            "first": (inputs, hidden),
            "second": (hidden, hidden),
            "mean": (hidden, outputs),
            "deviation": (hidden, outputs),
        }.items()
    }


def _one_series(series: npt.ArrayLike) -> Floats:
    values = np.asarray(series, dtype=np.float64)
    if values.ndim != 1:
        raise ValueError(f"Give one series, not an array of shape {values.shape}.")
    return np.where(np.abs(values) < 1e150, values, np.nan)


def _mean_and_spread(values: Floats) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    if not len(known):
        raise ValueError("The series has no samples to learn from.")
    mean = float(known.mean())
    return mean, float(known.std()) if np.ptp(known) else abs(mean) or 1.0


def _as_input(standard: Floats | Singles) -> Singles:
    return np.clip(standard, -_FARTHEST, _FARTHEST).astype(np.float32)
