"""Private: the long-running service."""

from rootward.service._serve import serve

__all__ = ["serve"]
