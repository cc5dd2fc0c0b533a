"""Reads and writes case folders: an incident's alerts, metrics and calls as files.

Only the names in `__all__` are public. The others are for Rootward's own commands and pages.
"""

from rootward.cases.read import read_case, read_case_alerts
from rootward.cases.read import read_truth as read_truth
from rootward.cases.table import MetricsTable as MetricsTable
from rootward.cases.table import read_table as read_table
from rootward.cases.write import write_case
from rootward.cases.write import zip_case as zip_case

__all__ = ["read_case", "read_case_alerts", "write_case"]
