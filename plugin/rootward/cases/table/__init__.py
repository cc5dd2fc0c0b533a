"""Private: reads CSV files of metrics, as spreadsheets and Grafana export them."""

from rootward.cases.table._read import TIME_HEADING, MetricsTable, read_table
from rootward.cases.table._sheet import find_sheet
from rootward.cases.table._times import MAX_EPOCH, parse_times

__all__ = [
    "MAX_EPOCH",
    "TIME_HEADING",
    "MetricsTable",
    "find_sheet",
    "parse_times",
    "read_table",
]
