"""Fetches the series for an incident's alerts, and builds its snapshot."""
