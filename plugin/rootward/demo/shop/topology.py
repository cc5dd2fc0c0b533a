"""The services and calls of a shop, and the faults that can be injected."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Final, Literal, Self

# The service graph's name for a caller from outside.
USER = "user"
# The name of the shop's database, as a callee and as its exporter's job.
DATABASE = "postgres"

FaultKind = Literal["release", "cpu", "delay", "errors", "crash"]
# The demo also offers a fault of the database, which no service injects.
DemoFault = FaultKind | Literal["lock"]
LOCK: Final = "lock"


@dataclass(frozen=True)
class ShopCall:
    callee: str
    share: float = 1.0  # of the caller's requests


@dataclass(frozen=True)
class ServiceSpec:
    """What a service does for each request: `work` seconds at a worker, then its calls."""

    work: float
    calls: tuple[ShopCall, ...] = ()


@dataclass(frozen=True)
class ShopTopology:
    """Services by name. Users send `rate` requests a second, on average, to the first."""

    services: Mapping[str, ServiceSpec]
    rate: float = 16.0

    @property
    def entry(self) -> str:
        return next(iter(self.services))

    def with_call(self, caller: str, callee: str) -> Self:
        spec = self.services[caller]
        calling = replace(spec, calls=(*spec.calls, ShopCall(callee)))
        return replace(self, services={**self.services, caller: calling})


@dataclass(frozen=True)
class ShopFault:
    """A fault to inject into a service. The meaning of `strength` depends on `kind`.

    delay    seconds added to each request
    errors   share of requests that fail
    cpu      share of a core burnt, during which the service does nothing else
    release  the same, as the service begins to report a new version
    crash    none: the process is killed
    """

    kind: FaultKind
    service: str
    strength: float = 0.0


# The work is long enough that the delays of a busy machine's scheduler are small beside it.
SHOP = ShopTopology(
    {
        "frontend": ServiceSpec(
            0.015, (ShopCall("catalog"), ShopCall("cart", 0.7), ShopCall("checkout", 0.7))
        ),
        "catalog": ServiceSpec(0.024, (ShopCall("inventory", 0.7),)),
        "cart": ServiceSpec(0.021),
        "checkout": ServiceSpec(0.024, (ShopCall("payments"), ShopCall("shipping"))),
        "inventory": ServiceSpec(0.030),
        "payments": ServiceSpec(0.042),
        "shipping": ServiceSpec(0.027),
    }
)

# The demo's faults of a service: a strength that sets off an alert from any, and a description.
DEMO_FAULTS: Mapping[FaultKind, tuple[float, str]] = {
    "release": (0.9, "its release 1.1.0 has a runaway task that burns its CPU"),
    "delay": (1.0, "each request takes about a second longer"),
    "errors": (0.6, "six requests in ten fail"),
    "cpu": (0.9, "a runaway task burns its CPU"),
    "crash": (0, "its process is killed"),
}
