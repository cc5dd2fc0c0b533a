"""Reads Grafana: the data sources that it proxies, and the deploys that it marks."""
