"""Reads Prometheus. `Collector` turns alerts into a snapshot, and reads history."""
