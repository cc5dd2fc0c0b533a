"""Private: a stand-in for Slack's Web API and incoming webhooks."""

from rootward.demo.standins.slack._api import SlackStandIn
from rootward.demo.standins.slack._blocks import block_texts, file_ids

__all__ = ["SlackStandIn", "block_texts", "file_ids"]
