"""Private: finds a data source of Grafana, and the address at which Grafana relays its API."""

from rootward.datasources._lookup import DataSource, DataSourceError, DataSourceLookup

__all__ = ["DataSource", "DataSourceError", "DataSourceLookup"]
