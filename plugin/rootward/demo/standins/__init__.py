"""Local stand-ins for Grafana, Loki and Slack, for the demo and the tests."""
