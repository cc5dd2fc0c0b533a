"""Private: alerts in, snapshot out."""

from rootward.prometheus._collector import Collector
from rootward.prometheus._settings import PrometheusSettings

__all__ = ["Collector", "PrometheusSettings"]
