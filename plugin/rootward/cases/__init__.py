"""Case folders and tables, read as people and their spreadsheets save them."""

from rootward.cases._case import read_case
from rootward.cases._table import Table, read_table

__all__ = ["Table", "read_case", "read_table"]
