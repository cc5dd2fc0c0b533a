"""Snapshot in, report out. `diagnose` touches no network, clock or disk."""

from rootward.diagnosis.analysis import diagnose

__all__ = ["diagnose"]
