"""Private: reads CSV files of metrics, as spreadsheets and Grafana export them."""

from rootward.cases.table._body import MAX_VALUE
from rootward.cases.table._read import MetricsTable, read_table
from rootward.cases.table._sheet import find_sheet

__all__ = ["MAX_VALUE", "MetricsTable", "find_sheet", "read_table"]
