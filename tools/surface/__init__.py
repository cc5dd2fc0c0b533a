"""Describes Rootward's public surface as data, and compares it with that of a release."""

from tools.surface.compare import breaks
from tools.surface.describe import describe
from tools.surface.values import Surface

__all__ = ["Surface", "breaks", "describe"]
