"""Private: local stand-ins for Grafana and Slack, for the demo and the tests."""

from rootward.demo.standins._grafana import GrafanaStandIn
from rootward.demo.standins._slack import SlackStandIn

__all__ = ["GrafanaStandIn", "SlackStandIn"]
