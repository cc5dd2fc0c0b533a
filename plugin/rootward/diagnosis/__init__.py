"""Snapshot in, report out. `diagnose` touches no network, clock or disk.

What is not seen is unknown, so every step keeps five rules:

1. Only a measurement clears, and only for what it measures. A known call rules out no other.
2. An answer says how far its evidence reaches.
3. A witness, such as a proxy or a probe, is not a dependency.
4. The cause is what the affected have in common, and the healthy do not.
5. Normal is when all was well, which may be before a flapping fault or a slow leak.
"""

from rootward.diagnosis.analysis import diagnose

__all__ = ["diagnose"]
