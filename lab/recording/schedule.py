"""Which fault strikes which target, and when."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lab.faults.catalog import FAULTS, choices
from lab.wiring import Wiring

# After every fifth fault the next one comes early, just as the last one's alerts have cleared.
_EARLY_EVERY = 5
_EARLY_RECOVERY = 22.0


@dataclass(frozen=True)
class Timing:
    """Seconds of health before the first fault, of each fault, and between two faults."""

    history: float = 180.0
    lasting: float = 35.0
    recovery: float = 35.0


class Step(NamedTuple):
    """A fault. `start` and `end` are seconds from the start of the recording."""

    fault: str
    target: str
    start: float
    end: float


def schedule(wiring: Wiring, seed: int, timing: Timing, wanted: Sequence[str] = ()) -> list[Step]:
    """The `wanted` faults in their order, or else each that `wiring` allows once, shuffled."""
    # With the name in the seed, two wirings differ even under one seed.
    chance = random.Random(f"{wiring.name} {seed}")
    if not wanted:
        possible = [name for name, fault in FAULTS.items() if fault.targets(wiring)]
        wanted = chance.sample(possible, len(possible))
    steps, start = [], timing.history
    for number, each in enumerate(wanted, 1):
        name, targets = choices(wiring, each)
        steps.append(Step(name, chance.choice(targets), start, start + timing.lasting))
        is_early = number % _EARLY_EVERY == 0
        start += timing.lasting
        start += min(_EARLY_RECOVERY, timing.recovery) if is_early else timing.recovery
    return steps
