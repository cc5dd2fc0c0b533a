"""Private: the HTTP client, with a concurrency limit, deadlines, a cache and readable errors."""

from rootward.prometheus.client._client import Client, Pending, Reader
from rootward.prometheus.client._responses import Axis, Labels, Row, Series
from rootward.prometheus.client._session import QueryError

__all__ = ["Axis", "Client", "Labels", "Pending", "QueryError", "Reader", "Row", "Series"]
