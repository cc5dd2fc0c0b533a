"""Case folders: saved from incidents, and read as people's spreadsheets save them.

Only the names in `__all__` are public. The others are for Rootward's own commands and pages.
"""

from rootward.cases._case import read_case, read_case_alerts
from rootward.cases._table import Table as Table
from rootward.cases._table import read_table as read_table
from rootward.cases._writing import write_case
from rootward.cases._writing import zip_case as zip_case

__all__ = ["read_case", "read_case_alerts", "write_case"]
