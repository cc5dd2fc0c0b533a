"""SAC-DTW: which series left their course, which did so together, and which led.

Chakraborty, Shah, Soltani and Swigart, "Root Cause Detection Among Anomalous Time Series Using
Temporal State Alignment", 2019.

The steps, in order: `kalman_residuals`, then `hmm_states` or `threshold_states`, then `align`,
then `cluster`. One row of an array is one series.
"""

from rootward.methods.sac_dtw.alignment import Alignment, Clusters, align, cluster
from rootward.methods.sac_dtw.residuals import (
    Residuals,
    hmm_states,
    kalman_residuals,
    threshold_states,
)

__all__ = [
    "Alignment",
    "Clusters",
    "Residuals",
    "align",
    "cluster",
    "hmm_states",
    "kalman_residuals",
    "threshold_states",
]
