"""Private: learns each KPI's daily seasonality, and computes baselines from it."""

from rootward.learning.seasonality._baseline import usual_values
from rootward.learning.seasonality._profile import DAY, SLOTS_A_DAY, Rhythm, learn_rhythms

__all__ = ["DAY", "SLOTS_A_DAY", "Rhythm", "learn_rhythms", "usual_values"]
