"""SAC-DTW: which series left their course, which did so together, and which led.

Chakraborty, Shah, Soltani and Swigart, "Root Cause Detection Among Anomalous Time Series Using
Temporal State Alignment", 2019.

The steps, in order: `kalman_residuals`, then `hmm_states` or `threshold_states`, then `align`,
then `cluster`. One row of an array is one series.
"""

from rootward.methods.sac_dtw._align import Alignment, align
from rootward.methods.sac_dtw._cluster import Clusters, cluster
from rootward.methods.sac_dtw._residuals import Residuals, kalman_residuals
from rootward.methods.sac_dtw._states import hmm_states, threshold_states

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
