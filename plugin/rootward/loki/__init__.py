"""Private: reads Loki, by its URL or through Grafana. `LogCollector` adds logs to a snapshot."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.loki._settings import LokiSettings

if TYPE_CHECKING:
    from rootward.loki._client import LokiError
    from rootward.loki._collector import LogCollector
else:
    # Every command reads the settings; few need the client.
    __getattr__ = late_names(__name__, LogCollector="_collector", LokiError="_client")

__all__ = ["LogCollector", "LokiError", "LokiSettings"]
