"""Reads and writes case folders: an incident's alerts, metrics and calls as files."""

from rootward.cases.read import read_case, read_case_alerts
from rootward.cases.write import write_case

__all__ = ["read_case", "read_case_alerts", "write_case"]
