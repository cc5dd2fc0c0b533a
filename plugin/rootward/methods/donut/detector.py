"""A model for each cluster, and a threshold for each KPI (the ROCKA paper's section V)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import numpy.typing as npt

from rootward.methods import rocka, spot
from rootward.methods.donut.model import Model, mean_and_spread, one_series
from rootward.methods.donut.training import Training, train
from rootward.methods.kernels import Floats, Mask

# Unlabelled history holds anomalies. At a lower risk, they would set the threshold.
_RISK = 1e-3


@dataclass(frozen=True, eq=False)
class Detector:
    """A model, which other KPIs may share, with one KPI's own scale and threshold."""

    model: Model
    mean: float
    spread: float
    threshold: float

    def scores(self, series: npt.ArrayLike) -> Floats:
        """Higher is less likely. Put `model.window` samples of context before those of interest."""
        return self.model.surprise((one_series(series) - self.mean) / self.spread)

    def anomalies(self, series: npt.ArrayLike) -> Mask:
        return self.scores(series) > self.threshold


def calibrate(model: Model, history: npt.ArrayLike, *, risk: float = _RISK) -> Detector:
    """Set by SPOT the threshold that a sample like those of `history` passes with chance `risk`."""
    values = one_series(history)
    mean, spread = mean_and_spread(values)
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

    teachers = (
        row if label == rocka.OUTLIER else int(clustering.centroid_rows[label])
        for row, label in enumerate(clustering.labels)
    )
    return [
        calibrate(model_of(teacher), history, risk=risk)
        for teacher, history in zip(teachers, histories, strict=True)
    ]
