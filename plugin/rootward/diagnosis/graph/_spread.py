"""How trouble spreads from role to role along each kind of edge."""

from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from rootward.model import Role


class From(Enum):
    """Where the cause is, seen from the component that shows the effect."""

    ITSELF = auto()
    DEPENDENCY = auto()  # Along a `calls` or `uses` edge.
    STORE = auto()  # Along a `uses` edge.
    CALLER = auto()  # Against a `calls` or `uses` edge.
    USER = auto()  # Against a `uses` edge, or one that is only possible.
    HOST = auto()  # Along a `runs_on` edge.
    TENANT = auto()  # Against a `runs_on` edge.


class Size(Enum):
    """How much of the effect a cause can account for."""

    WHOLE = auto()
    MEASURED = auto()  # What the two series say, as both have one unit.
    REST = auto()  # What the measured causes leave.
    SHARED = auto()  # What the measured causes leave, counting only those along known edges.
    TIMEOUT = auto()  # The rest, if the cause is slow enough for requests to time out.
    RETRY = auto()  # The time that a few more calls for each failure would take.
    ROUGH = auto()  # A fixed share, as the meaning of the effect is unknown.
    SILENCE = auto()  # The whole, if the effect is only a lack of requests.
    LOAD = auto()  # As much as the effect would grow under that much more traffic.
    CONSUMER = auto()  # The whole, if the queue lost consumers.
    DISK = auto()  # The whole, if the cause is a full disk.
    USE = auto()  # The whole, if the cause uses up the same resource.


class Spread(NamedTuple):
    place: From
    causes: tuple[Role, ...]
    effects: tuple[Role, ...]
    size: Size


_LATENCY, _ERRORS, _TRAFFIC = (Role.LATENCY,), (Role.ERRORS,), (Role.TRAFFIC,)
_DOWN, _SATURATION, _OTHER = (Role.AVAILABILITY,), (Role.SATURATION,), (Role.OTHER,)
_BACKLOG = (Role.BACKLOG,)
_HARM = _LATENCY + _ERRORS

SPREAD = (
    Spread(From.ITSELF, _DOWN, _HARM, Size.WHOLE),
    Spread(From.ITSELF, _SATURATION + _BACKLOG + _TRAFFIC, _HARM, Size.REST),
    Spread(From.ITSELF, _TRAFFIC, _SATURATION + _BACKLOG, Size.LOAD),
    Spread(From.ITSELF, _SATURATION, _BACKLOG, Size.WHOLE),
    Spread(From.ITSELF, _LATENCY, _ERRORS, Size.TIMEOUT),
    Spread(From.ITSELF, _HARM + _SATURATION + _BACKLOG + _TRAFFIC + _DOWN, _OTHER, Size.WHOLE),
    Spread(From.DEPENDENCY, _LATENCY, _LATENCY, Size.MEASURED),
    Spread(From.DEPENDENCY, _ERRORS, _ERRORS, Size.MEASURED),
    Spread(From.DEPENDENCY, _DOWN, _HARM, Size.SHARED),
    Spread(From.DEPENDENCY, _LATENCY, _ERRORS, Size.TIMEOUT),
    Spread(From.DEPENDENCY, _ERRORS, _LATENCY, Size.RETRY),
    Spread(From.DEPENDENCY, _HARM + _DOWN, _OTHER, Size.ROUGH),
    Spread(From.STORE, _SATURATION, _HARM, Size.SHARED),
    Spread(From.STORE, _SATURATION + _BACKLOG, _OTHER, Size.ROUGH),
    Spread(From.CALLER, _TRAFFIC, _TRAFFIC, Size.WHOLE),
    Spread(From.CALLER, _DOWN, _DOWN, Size.SILENCE),
    Spread(From.USER, _TRAFFIC, _SATURATION, Size.LOAD),
    Spread(From.USER, _DOWN, _BACKLOG, Size.CONSUMER),
    Spread(From.HOST, _DOWN + _SATURATION, _HARM, Size.SHARED),
    Spread(From.HOST, _DOWN, _DOWN, Size.WHOLE),
    Spread(From.HOST, _SATURATION, _DOWN, Size.DISK),
    Spread(From.TENANT, _TRAFFIC, _SATURATION, Size.LOAD),
    Spread(From.TENANT, _SATURATION, _SATURATION, Size.USE),
)


@cache
def spread_to(effect: Role, size: Size) -> tuple[Spread, ...]:
    return tuple(each for each in SPREAD if effect in each.effects and each.size is size)
