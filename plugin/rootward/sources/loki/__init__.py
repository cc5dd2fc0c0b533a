"""Reads Loki, by its URL or through Grafana. `LogCollector` adds logs to a snapshot."""
