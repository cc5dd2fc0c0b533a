"""Private: learns each KPI's daily seasonality, and computes baselines from it."""

from rootward.learning.seasonality._baseline import seasonal_baselines
from rootward.learning.seasonality._profile import (
    DAY,
    SLOTS_A_DAY,
    Seasonality,
    learn_seasonalities,
)

__all__ = ["DAY", "SLOTS_A_DAY", "Seasonality", "learn_seasonalities", "seasonal_baselines"]
