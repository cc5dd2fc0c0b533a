"""Private: what is learned from days of the fleet's history."""

from importlib import import_module
from typing import TYPE_CHECKING

from rootward.fleet._clusters import KpiClusters

if TYPE_CHECKING:
    from rootward.fleet._grouping import FEWEST_SAMPLES
    from rootward.fleet._plot import plot_clusters
    from rootward.fleet._tagging import cluster_kpis, learn_fleet
else:
    # The service only applies what another process has learned, and need not load SciPy for it.
    _LATE = {
        "FEWEST_SAMPLES": "_grouping",
        "plot_clusters": "_plot",
        "cluster_kpis": "_tagging",
        "learn_fleet": "_tagging",
    }

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)


__all__ = ["FEWEST_SAMPLES", "KpiClusters", "cluster_kpis", "learn_fleet", "plot_clusters"]
