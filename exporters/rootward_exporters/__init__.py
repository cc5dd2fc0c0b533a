"""Report in, Grafana and Slack out."""
