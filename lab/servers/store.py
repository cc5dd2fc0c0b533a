"""What the stack and the faults know of a running data store."""

from dataclasses import dataclass

from lab.servers.process import Process

# The database and the account that the apps use.
DATABASE = "shop"
APP_USER = "app"
# The apps read through this view, so that a fault can make their reads slow.
STOCK_VIEW = "CREATE OR REPLACE VIEW stock_levels AS SELECT id, stock FROM items"


@dataclass(frozen=True)
class RunningStore:
    """Apps connect to `url`, and faults to `admin_url`. Some servers need no `exporter`."""

    server: Process
    url: str
    admin_url: str
    metrics_address: str
    metrics_path: str = "/metrics"
    exporter: Process | None = None
