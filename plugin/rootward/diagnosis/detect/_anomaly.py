"""An anomaly: a run of samples of one series that left its baseline."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from rootward.model import Kpi, Role, Signal

States = npt.NDArray[np.int8]
Flags = npt.NDArray[np.bool_]

CONVINCING = 0.5
# A signal of unknown meaning is as likely an effect as a cause, and so is silence.
AMBIGUOUS = 0.6
_MECHANISMS = {
    Role.LATENCY: "latency",
    Role.ERRORS: "errors",
    Role.TRAFFIC: "surge",
    Role.AVAILABILITY: "down",
    Role.BACKLOG: "backlog",
}


@dataclass(frozen=True, eq=False)
class Anomaly:
    """`strength` is the belief, from 0 to 1, that it is not noise.

    `expected` and `level` are the means of the baseline and of the series over `span`, and
    `residual` is their log ratio in the bad direction. `novelty` is the part of that which
    exceeds what stretches of the same length reached in the history.
    """

    kpi: Kpi
    signal: Signal
    role: Role  # That of its signal, except for an outage and for signals of unknown meaning.
    span: slice
    expected: float
    level: float  # NaN when the series vanished.
    residual: float
    novelty: float
    strength: float
    states: States
    limit: float | None = None  # Set when the series has reached it.
    head_start: int = 0  # The samples by which it began before `span`, which `Window.since` cut.

    @property
    def onset(self) -> int:
        return int(self.span.start) - self.head_start

    @property
    def size(self) -> float:
        """The novelty, weighted by the strength."""
        return self.novelty * self.strength

    @property
    def mechanism(self) -> str | None:
        """What it shows to be broken, as far as it alone can tell."""
        if self.is_silence:
            return None
        own = self.signal.mechanism if self.role is self.signal.role else None
        return own or _MECHANISMS.get(self.role)

    @property
    def is_silence(self) -> bool:
        """Whether it is an outage that shows only as a lack of requests."""
        return self.role is Role.AVAILABILITY and self.signal.role is Role.TRAFFIC


def role_in_graph(signal: Signal) -> Role:
    """A signal of unknown meaning is taken for a resource, unless an alert is about it."""
    return Role.SATURATION if signal.role is Role.OTHER else signal.role


def sustained(span: slice, length: int) -> States:
    """The states of a series that is fully anomalous during `span`, and normal otherwise."""
    states = np.zeros(length, np.int8)
    states[span] = 2
    return states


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
