"""Private: a shop of real HTTP services under load, into which faults can be injected."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.demo.shop._topology import (
    DATABASE,
    DEMO_FAULTS,
    LOCK,
    SHOP,
    USER,
    DemoFault,
    FaultKind,
    ServiceSpec,
    ShopCall,
    ShopFault,
    ShopTopology,
)

if TYPE_CHECKING:
    from rootward.demo.shop._processes import Shop, open_shop
    from rootward.demo.shop._sql import LOCK_TABLE, SCHEMA
    from rootward.demo.shop._telemetry import PREFIX
else:
    # Every process of the shop imports this package, and must stay small.
    __getattr__ = late_names(
        __name__,
        LOCK_TABLE="_sql",
        PREFIX="_telemetry",
        SCHEMA="_sql",
        Shop="_processes",
        open_shop="_processes",
    )

__all__ = [
    "DATABASE",
    "DEMO_FAULTS",
    "LOCK",
    "LOCK_TABLE",
    "PREFIX",
    "SCHEMA",
    "SHOP",
    "USER",
    "DemoFault",
    "FaultKind",
    "ServiceSpec",
    "Shop",
    "ShopCall",
    "ShopFault",
    "ShopTopology",
    "open_shop",
]
