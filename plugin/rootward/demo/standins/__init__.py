"""Private: local stand-ins for Grafana and Slack."""
