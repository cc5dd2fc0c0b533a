"""The description of a stack: its parts, their job names, and which part uses which."""

from dataclasses import dataclass
from typing import Literal

Library = Literal["flask", "fastapi", "plain"]
StoreKind = Literal["postgres"]


@dataclass(frozen=True)
class Store:
    """A data store. `name` is the job of its exporter."""

    name: str
    kind: StoreKind


@dataclass(frozen=True)
class App:
    """An HTTP app. `name` is its job; `calls` names apps, and `uses` names stores."""

    name: str
    library: Library
    calls: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()


@dataclass(frozen=True)
class Wiring:
    """A stack. Users send `rate` requests a second to the first app."""

    name: str
    apps: tuple[App, ...]
    stores: tuple[Store, ...] = ()
    rate: float = 6.0


def small(database: str = "postgres") -> Wiring:
    """A front app, and two back apps that share a PostgreSQL whose job is `database`."""
    return Wiring(
        "small",
        apps=(
            App("storefront", "flask", calls=("catalog", "orders")),
            App("catalog", "plain", uses=(database,)),
            App("orders", "fastapi", uses=(database,)),
        ),
        stores=(Store(database, "postgres"),),
    )
