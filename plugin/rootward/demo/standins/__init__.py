"""Private: local stand-ins for Grafana, Loki and Slack, for the demo and the tests."""

from rootward.demo.standins._data_sources import StandInDataSource
from rootward.demo.standins._grafana import GrafanaStandIn
from rootward.demo.standins._loki import LokiStandIn
from rootward.demo.standins._server import Reply
from rootward.demo.standins.slack import SlackStandIn, block_texts, file_ids

__all__ = [
    "GrafanaStandIn",
    "LokiStandIn",
    "Reply",
    "SlackStandIn",
    "StandInDataSource",
    "block_texts",
    "file_ids",
]
