"""Snapshot in, report out."""

from rootward.diagnosis._diagnose import diagnose

__all__ = ["diagnose"]
