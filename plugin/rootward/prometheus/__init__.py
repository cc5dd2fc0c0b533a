"""Private: alerts in, snapshot out."""

from typing import TYPE_CHECKING

from rootward.prometheus._settings import PrometheusSettings

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector
else:

    def __getattr__(name: str) -> object:
        # Every command reads the settings; few need the client, which is slow to import.
        if name != "Collector":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from rootward.prometheus._collector import Collector

        return Collector


__all__ = ["Collector", "PrometheusSettings"]
