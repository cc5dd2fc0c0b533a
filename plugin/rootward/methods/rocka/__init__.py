"""ROCKA: group KPIs by shape, whatever their scale, phase, noise and anomalies.

After Li, Zhao, Liu and Pei, "Robust and Rapid Clustering of KPIs for Large-Scale Anomaly
Detection" (IWQoS 2018). `cluster` runs the whole method; `assign` places new series.
Series are rows of equal length at even steps, and NaN or an infinity is a missing sample.
"""

from rootward.methods.rocka.clustering import OUTLIER, Clustering, assign, cluster
from rootward.methods.rocka.shapes import extract_baselines, preprocess, sbd_matrix

__all__ = [
    "OUTLIER",
    "Clustering",
    "assign",
    "cluster",
    "extract_baselines",
    "preprocess",
    "sbd_matrix",
]
