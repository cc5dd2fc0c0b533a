"""Finds the root cause of a Prometheus alert and attaches it to Grafana and Slack."""
