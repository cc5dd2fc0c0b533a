"""Writes annotations and dashboards to Grafana."""
