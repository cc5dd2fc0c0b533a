"""Where history ends and the incident may begin."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np
import numpy.typing as npt

from rootward.diagnosis import thresholds as th
from rootward.model import Kpi, Role, Signal, Snapshot

States = npt.NDArray[np.int8]
Flags = npt.NDArray[np.bool_]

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
    has_room: bool = False  # Whether it is far from a known limit.
    is_nearly_full: bool = False
    head_start: int = 0  # The samples by which it began before `span`, which `Window.since` cut.
    is_older: bool = False  # Whether it was under way when its series began.

    @property
    def onset(self) -> int:
        return int(self.span.start) - self.head_start

    @property
    def size(self) -> float:
        """The novelty, weighted by the strength."""
        return self.novelty * self.strength

    @property
    def excess(self) -> float:
        """By how much its level is above the baseline, in the series' unit."""
        return self.level - self.expected

    @property
    def new_share(self) -> float:
        """The share of its residual that has no precedent in the history."""
        return self.novelty / max(self.residual, 1e-9)

    @property
    def mechanism(self) -> str | None:
        """What it shows to be broken, as far as it alone can tell."""
        if self.is_silence:
            return None
        own = self.signal.mechanism if self.role is self.signal.role else None
        return own or _MECHANISMS.get(self.role)

    @property
    def is_fault(self) -> bool:
        """Not a rise of CPU or memory, which ordinary work brings too, unless to their limit."""
        if self.role is Role.SATURATION and self.limit is None:
            return not self.has_room and self.mechanism not in (None, "cpu", "memory")
        roles = (Role.AVAILABILITY, Role.BACKLOG, Role.TRAFFIC)
        return self.limit is not None or (self.role in roles and not self.is_silence)

    @property
    def is_mere_use(self) -> bool:
        """Whether more of a resource is in use, and nothing says that it runs short."""
        return self.role is Role.SATURATION and not (self.is_fault or self.is_nearly_full)

    @property
    def is_harmless(self) -> bool:
        """Whether it is a state that an alert tells of, and that is no fault in itself."""
        return bool(self.signal.condition) and self.signal.bad == "never"

    @property
    def is_noticed_late(self) -> bool:
        """Whether it is so faint, or its failures so rare, that its onset refutes no cause."""
        is_rare = self.role is Role.ERRORS and self.level < th.RARE_FAILURES
        return is_rare or self.strength < th.CONVINCING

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
    return saturate(samples, half=th.HALF_SAMPLES)


def saturate(value: float, *, half: float) -> float:
    """Rises from 0 to 1 in an S, through one half at `half`."""
    cube = min(value / half, 1e6) ** 3
    return float(cube / (cube + 1))


@dataclass(frozen=True)
class Window:
    """Sample indices. Before `start` is history; `alert` is the last sample before it fired."""

    start: int
    alert: int
    latest: int  # As `alert`, for the last alert to fire.
    stop: int
    since: int = 0  # What went on before this sample may have been the work of an earlier cause.
    lookback: int = 0  # Samples by which the alerted series may lag its cause, through its rule.

    @property
    def tolerance(self) -> int:
        """Onsets this close are simultaneous: scrapes and rate windows blur them that much."""
        blur = int((self.alert - self.start) * th.ONSET_BLUR)
        return min(max(th.LEAST_ONSET_BLUR, blur), th.MOST_ONSET_BLUR)

    @property
    def recent(self) -> int:
        """What was over before this sample cannot be why the alert fired."""
        return max(self.alert - self.tolerance // 2, 0)

    @property
    def horizon(self) -> int:
        """What begins from this sample on is aftermath. A cause may show late, but not so late."""
        return self.latest + max(self.alert - self.start, th.FEWEST_AFTERMATH) + 1

    def touches(self, run: slice) -> bool:
        return bool(run.stop > self.recent and run.start < self.horizon)


def candidate_windows(snapshot: Snapshot) -> list[Window]:
    """Ever longer windows, for an alert can fire long after its trouble began."""
    times, symptoms = snapshot.times, snapshot.symptoms
    fired = snapshot.moments or [times[-1]]
    samples = np.maximum(np.searchsorted(times, fired, side="right") - 1, 0)
    alert, latest = int(samples.min()), int(samples.max())
    step = snapshot.step or 1.0

    known = max((symptom.lookback or 0 for symptom in symptoms), default=0)
    lookback = ceil(known / step)
    since = int(np.searchsorted(times, snapshot.ongoing_since or times[0]))
    if snapshot.ongoing_since and symptoms:
        # History ends before the alerts began, so that a long fault is not its own baseline.
        known += times[-1] - min(symptom.fired_at for symptom in symptoms)
    usual = min(ceil(th.USUAL_LOOKBACK / step), int(alert * th.USUAL_WINDOW))
    reach = max(ceil(known / step) + th.LOOKBACK_MARGIN, usual)
    longest = max(min(int(alert * th.LONGEST_WINDOW), alert - th.FEWEST_HISTORY), 0)
    reaches = [min(reach, longest)]
    while reaches[-1] < longest:
        reaches.append(min(2 * reaches[-1], longest))
    return [Window(alert - reach, alert, latest, len(times), since, lookback) for reach in reaches]
