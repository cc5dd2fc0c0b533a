"""Private: reduces log lines to counts of masked patterns, wherever the lines come from."""

from rootward.logs._entries import LogEntry, read_entries
from rootward.logs._patterns import count_patterns

# The seconds of log that a diagnosis reads: this many, up to so long after the first alert fired.
HISTORY, AFTERMATH = 7200, 120

__all__ = ["AFTERMATH", "HISTORY", "LogEntry", "count_patterns", "read_entries"]
