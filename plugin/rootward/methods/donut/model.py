"""The trained networks, and inference in numpy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import numpy.typing as npt
from numpy.lib.stride_tricks import sliding_window_view

from rootward.methods.kernels import Floats

Singles: TypeAlias = npt.NDArray[np.float32]

LEAST_DEVIATION = 1e-4
# A standardised sample is cut off here, far beyond any threshold, so that no square overflows.
_FARTHEST = 1e6
_IMPUTATIONS = 10
_WINDOWS_AT_ONCE = 1024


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
        values = np.concatenate((np.full(self.window, np.nan), one_series(standard)))
        windows = sliding_window_view(as_input(values), self.window)[1:]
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
                filled[rows] = np.where(missing[rows], as_input(drawn), filled[rows])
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
        return layer("mean", hidden, outputs), softplus + np.float32(LEAST_DEVIATION)


def one_series(series: npt.ArrayLike) -> Floats:
    values = np.asarray(series, dtype=np.float64)
    if values.ndim != 1:
        raise ValueError(f"Give one series, not an array of shape {values.shape}.")
    return np.where(np.abs(values) < 1e150, values, np.nan)


def mean_and_spread(values: Floats) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    if not len(known):
        raise ValueError("The series has no samples to learn from.")
    mean = float(known.mean())
    return mean, float(known.std()) if np.ptp(known) else abs(mean) or 1.0


def as_input(standard: Floats | Singles) -> Singles:
    return np.clip(standard, -_FARTHEST, _FARTHEST).astype(np.float32)
