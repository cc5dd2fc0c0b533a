"""Reads Loki, by its URL or through Grafana, and adds the logs to a snapshot."""
