"""What a series measures, and when its values are bad."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


class Role(StrEnum):
    """What a signal says of its component. Trouble spreads from role to role."""

    LATENCY = "latency"
    ERRORS = "errors"
    TRAFFIC = "traffic"
    AVAILABILITY = "availability"
    SATURATION = "saturation"
    BACKLOG = "backlog"
    OTHER = "other"


@dataclass(frozen=True)
class Signal:
    """The meaning of all series of one name."""

    role: Role
    # How sentences name it, such as "p95 latency".
    label: str
    # `seconds`, `ratio`, `per_second`, `cores`, `bytes` or `count`; empty when unknown.
    unit: str = ""
    # Which values are a sign of trouble. A signal that is `never` bad only informs a check.
    bad: Literal["high", "low", "either", "never"] = "high"
    # The most that it can reach, where that is the same for all components.
    limit: float | None = None
    # A change of about this size, in its unit, means nothing, however steady the series was.
    noise: float = 0.0
    # What is broken when it is anomalous, such as `cpu` or `lock`.
    mechanism: str | None = None
    # Percentiles, unlike means, do not add up along calls.
    is_percentile: bool = False
    # Whether it is about the requests that the component makes, not those that it serves.
    is_outbound: bool = False
    # Whether it is a mean over so many requests that it shows a change late, and for long after.
    is_trailing: bool = False
    # For a state, what follows the component's name while it lasts, such as "is crash-looping".
    condition: str = ""
