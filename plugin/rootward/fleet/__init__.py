"""Private: what is learned from days of the fleet's history."""

from rootward.fleet._clusters import KpiClusters
from rootward.fleet._shape import Shape
from rootward.fleet._tagging import FEWEST_SAMPLES, cluster_kpis

__all__ = ["FEWEST_SAMPLES", "KpiClusters", "Shape", "cluster_kpis"]
