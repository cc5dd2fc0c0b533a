"""Case folders and tables: saved from incidents, and read as people's spreadsheets save them."""

from rootward.cases._case import read_case, read_case_alerts
from rootward.cases._table import Table, read_table
from rootward.cases._writing import write_case, zip_case

__all__ = ["Table", "read_case", "read_case_alerts", "read_table", "write_case", "zip_case"]
