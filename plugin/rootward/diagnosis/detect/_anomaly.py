"""An anomaly: a run of samples of one series that left its baseline."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from rootward.diagnosis.detect._roles import Role
from rootward.model import Kpi

States = npt.NDArray[np.int8]
Flags = npt.NDArray[np.bool_]

CONVINCING = 0.5
# A signal of unknown meaning is as likely an effect as a cause, and so is silence.
AMBIGUOUS = 0.6


@dataclass(frozen=True, eq=False)
class Anomaly:
    """`strength` is the belief, from 0 to 1, that it is not noise.

    `expected` and `level` are the means of the baseline and of the series over `span`, and
    `residual` is their log ratio in the bad direction.
    """

    kpi: Kpi
    role: Role
    span: slice
    expected: float
    level: float  # NaN when the series vanished.
    residual: float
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
    """The belief that a run of this many samples is no glitch: about a half for one sample."""
    return saturate(samples, half=1.1)


def saturate(value: float, *, half: float) -> float:
    """Rises from 0 to 1 in an S, through one half at `half`."""
    cube = min(value / half, 1e6) ** 3
    return float(cube / (cube + 1))
