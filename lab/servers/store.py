"""What the stack and the faults know of a running data store."""

from dataclasses import dataclass

from lab.servers.process import Process

# The database and the account that the apps use.
DATABASE = "shop"
APP_USER = "app"


@dataclass(frozen=True)
class RunningStore:
    """Apps connect to `url`, faults to `admin_url`, and Prometheus to `metrics_address`."""

    server: Process
    url: str
    admin_url: str
    metrics_address: str
