"""Snapshot in, report out."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.diagnosis._same_cause import same_cause

if TYPE_CHECKING:
    from rootward.diagnosis._diagnose import diagnose
else:
    # The process that only compares reports is spared the memory of the numerical libraries.
    __getattr__ = late_names(__name__, diagnose="_diagnose")

__all__ = ["diagnose", "same_cause"]
