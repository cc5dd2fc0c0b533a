"""Where history ends and the incident may begin."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from rootward.model import Snapshot

# When the rule is unknown: a common `for` of five minutes plus a five-minute rate window.
_USUAL_LOOKBACK = 600.0
_LEAST_HISTORY = 4
_LEAST_AFTERMATH = 5


@dataclass(frozen=True)
class Window:
    """Sample indices. Before `start` is history; `alert` is the last sample before it fired."""

    start: int
    alert: int
    latest: int  # As `alert`, for the last alert to fire.
    stop: int
    since: int = 0  # What went on before this sample may have been the work of an earlier cause.

    @property
    def tolerance(self) -> int:
        """Onsets this close are simultaneous: scrapes and rate windows blur them that much."""
        return min(max(2, (self.alert - self.start) // 4), 5)

    @property
    def recent(self) -> int:
        """What was over before this sample cannot be why the alert fired."""
        return max(self.alert - self.tolerance // 2, 0)

    @property
    def horizon(self) -> int:
        """What begins from this sample on is aftermath. A cause may show late, but not so late."""
        return self.latest + max(self.alert - self.start, _LEAST_AFTERMATH) + 1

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
    since = int(np.searchsorted(times, snapshot.ongoing_since or times[0]))
    if snapshot.ongoing_since and symptoms:
        # History ends before the alerts began, so that a long fault is not its own baseline.
        known += times[-1] - min(symptom.fired_at for symptom in symptoms)
    usual = min(ceil(_USUAL_LOOKBACK / step), alert // 4)
    reach = max(ceil(known / step) + 2, usual)
    longest = max(min(alert * 3 // 4, alert - _LEAST_HISTORY), 0)
    reaches = [min(reach, longest)]
    while reaches[-1] < longest:
        reaches.append(min(2 * reaches[-1], longest))
    return [Window(alert - reach, alert, latest, len(times), since) for reach in reaches]
