"""Snapshot in, report out."""

from typing import TYPE_CHECKING

from rootward.diagnosis._same_cause import same_cause

if TYPE_CHECKING:
    from rootward.diagnosis._diagnose import diagnose
else:

    def __getattr__(name: str) -> object:
        # The process that only compares reports is spared the memory of the numerical libraries.
        if name != "diagnose":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from rootward.diagnosis._diagnose import diagnose

        return diagnose


__all__ = ["diagnose", "same_cause"]
