"""Private: clusters KPIs by shape, and stores the clusters' tags with the KPIs' seasonality."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.learning.clusters._model import KpiClusters

if TYPE_CHECKING:
    from rootward.learning.clusters._clustering import FEWEST_SAMPLES
    from rootward.learning.clusters._plot import plot_clusters
    from rootward.learning.clusters._tagging import cluster_kpis, learn_clusters
else:
    # The service only applies what another process has learned, and need not load SciPy for it.
    __getattr__ = late_names(
        __name__,
        FEWEST_SAMPLES="_clustering",
        plot_clusters="_plot",
        cluster_kpis="_tagging",
        learn_clusters="_tagging",
    )


__all__ = ["FEWEST_SAMPLES", "KpiClusters", "cluster_kpis", "learn_clusters", "plot_clusters"]
