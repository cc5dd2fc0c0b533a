"""Snapshot in, report out."""

from rootward.diagnosis._diagnose import diagnose
from rootward.diagnosis._same_cause import same_cause

__all__ = ["diagnose", "same_cause"]
