"""A seeded simulator of incidents in call graphs with queueing, retries, cycles and daily load."""

from benchmarks.simulator.incidents import SCENARIOS, Incident, simulate

__all__ = ["SCENARIOS", "Incident", "simulate"]
