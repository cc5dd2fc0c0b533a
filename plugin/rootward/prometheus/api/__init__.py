"""Private: asks Prometheus a few queries at a time, within a deadline, and fails in plain words."""

from rootward.prometheus.api._answers import Axis, Labels, Row, Series
from rootward.prometheus.api._client import Client, Pending, Reader
from rootward.prometheus.api._session import QueryError

__all__ = ["Axis", "Client", "Labels", "Pending", "QueryError", "Reader", "Row", "Series"]
