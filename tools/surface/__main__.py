"""Prints the public surface of the importable Rootward: `python -m tools.surface`."""

from tools.surface import describe

print(describe().to_json())
