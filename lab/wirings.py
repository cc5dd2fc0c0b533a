"""The stacks that the lab knows by name."""

from lab.wiring import App, Node, Outside, Proxy, Store, Wiring, Worker

# An app with this much work serves 20 requests a second, so it is the one that a surge overloads.
_HEAVY_WORK = 0.05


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


SHOP = Wiring(
    "shop",
    apps=(
        App("storefront", "flask", calls=("catalog", "orders"), uses=("redis",), replicas=2),
        App("catalog", "plain", uses=("mysql",), work=_HEAVY_WORK),
        App(
            "orders",
            "fastapi",
            calls=("invoices",),
            uses=("postgres", "rabbitmq"),
            calls_outside=True,
        ),
        App("invoices", "flask", uses=("postgres",), writes_to_disk=True),
    ),
    stores=(
        Store("postgres", "postgres"),
        Store("mysql", "mariadb"),
        Store("redis", "redis"),
        Store("rabbitmq", "rabbitmq"),
    ),
    worker=Worker("mailer", queue="emails"),
    proxy=Proxy("haproxy"),
    node=Node("node", hostname="shop-1", mountpoint="/var/spool"),
    outside=Outside("blackbox", "https://api.payments.example/health"),
)

TRAVEL = Wiring(
    "travel",
    apps=(
        App("gateway", "fastapi", calls=("search", "booking")),
        App("search", "plain", uses=("fares-cache", "mysql-exporter"), replicas=2),
        App(
            "booking",
            "flask",
            calls=("ledger",),
            uses=("mysql-exporter", "broker"),
            writes_to_disk=True,
        ),
        App("ledger", "plain", uses=("ledger-db",), work=_HEAVY_WORK, calls_outside=True),
    ),
    stores=(
        Store("ledger-db", "postgres"),
        Store("mysql-exporter", "mariadb"),
        Store("fares-cache", "redis"),
        Store("broker", "rabbitmq"),
    ),
    worker=Worker("ticketing", queue="confirmations"),
    proxy=Proxy("edge-lb", backend_prefix="be_"),
    node=Node("node-exporter", hostname="travel-a", mountpoint="/srv/uploads"),
    outside=Outside("http-probes", "https://rates.partner.example/status"),
)

WIRINGS = {wiring.name: wiring for wiring in (small(), SHOP, TRAVEL)}
