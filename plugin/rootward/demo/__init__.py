"""Private: the demo, and the local servers that it shares with tests and benchmarks."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.demo._errors import DemoError
from rootward.demo._interruption import Interrupted, interruptible

if TYPE_CHECKING:
    from rootward.demo._binaries import find_packaged, locate
    from rootward.demo._monitoring import is_scraped, rules, scraping
    from rootward.demo._postgres import PostgresCluster
    from rootward.demo._run import run_demo
    from rootward.demo._servers import (
        Server,
        alertmanager,
        free_port,
        prometheus,
        running,
        write_yaml,
    )
else:
    # Every process of the shop imports this package, and must stay small.
    __getattr__ = late_names(
        __name__,
        PostgresCluster="_postgres",
        Server="_servers",
        alertmanager="_servers",
        find_packaged="_binaries",
        free_port="_servers",
        is_scraped="_monitoring",
        locate="_binaries",
        prometheus="_servers",
        rules="_monitoring",
        run_demo="_run",
        running="_servers",
        scraping="_monitoring",
        write_yaml="_servers",
    )

__all__ = [
    "DemoError",
    "Interrupted",
    "PostgresCluster",
    "Server",
    "alertmanager",
    "find_packaged",
    "free_port",
    "interruptible",
    "is_scraped",
    "locate",
    "prometheus",
    "rules",
    "run_demo",
    "running",
    "scraping",
    "write_yaml",
]
