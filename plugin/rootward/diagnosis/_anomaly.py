"""A run of unusual samples, and the belief that it is no noise."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from rootward.diagnosis._aspects import Aspect
from rootward.model import Kpi

States = npt.NDArray[np.int8]
Flags = npt.NDArray[np.bool_]

CONVINCING = 0.5
# A signal of unknown meaning is as likely an effect as a cause, and so is silence.
AMBIGUOUS = 0.6


@dataclass(frozen=True, eq=False)
class Anomaly:
    """`strength` runs from 0 to 1, and `rise` is a log ratio in the direction that hurts."""

    kpi: Kpi
    aspect: Aspect
    span: slice
    usual: float
    level: float  # NaN when the series vanished.
    rise: float
    strength: float
    states: States

    @property
    def onset(self) -> int:
        return int(self.span.start)


def runs(flags: Flags, *, seen: Flags) -> Iterator[slice]:
    """Stretches of true flags, each trimmed to begin and end on a sample that was seen."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    for start, stop in edges.reshape(-1, 2).tolist():
        if len(inside := np.flatnonzero(seen[start:stop])):
            yield slice(start + int(inside[0]), start + int(inside[-1]) + 1)


def lasting(samples: int) -> float:
    """One sample is as often a glitch as not."""
    return saturate(samples, half=1.1)


def saturate(value: float, *, half: float) -> float:
    """Rises from 0 to 1 in an S, through one half at `half`."""
    cube = min(value / half, 1e6) ** 3
    return float(cube / (cube + 1))
