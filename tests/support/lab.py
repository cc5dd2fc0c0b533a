"""Starts parts of the lab in a test, with Rootward services that receive its alerts."""

from contextlib import ExitStack, contextmanager
from typing import NamedTuple

import pytest

from lab.errors import UnavailableError
from lab.monitoring.config import Route
from rootward.demo.standins import block_texts
from tests.support.rootward import eventually, rootward, unused_address
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn


@contextmanager
def or_skip(part):
    """Enter the context manager `part`, or skip the test if this machine cannot run it."""
    with ExitStack() as exits:
        try:
            entered = exits.enter_context(part)
        except UnavailableError as error:
            pytest.skip(str(error))
        yield entered


class Answer(NamedTuple):
    """An incident as the API gives it, and the texts that Slack and Grafana got."""

    incident: dict
    message: str
    annotation: str


class Receiver:
    """A Rootward service of its own for the alerts with `labels`, so they are judged alone."""

    def __init__(self, **labels):
        self._address = unused_address()
        self.route = Route(f"http://{self._address}/webhook", labels)

    @contextmanager
    def running(self, folder, stack, **more_settings):
        with GrafanaStandIn() as grafana, SlackStandIn(post_interval=0) as slack:
            settings = {
                "listen": self._address,
                "prometheus": {"url": stack.prometheus.url, "timeout": "5m"},
                "grafana": {"url": grafana.url, "token": grafana.token},
                "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            }
            with rootward(folder, settings | more_settings) as service:
                self._service, self._grafana, self._slack = service, grafana, slack
                yield

    def answer(self):
        """Wait for the first diagnosis to reach Slack and Grafana."""
        [listed] = eventually(self._service.incidents, f"an alert with {self.route.labels}")
        [message] = eventually(lambda: self._slack.reports, "the Slack message")
        [annotation] = eventually(lambda: self._grafana.annotations, "the Grafana annotation")
        return Answer(
            self._service.incident(listed["id"]),
            "\n".join(block_texts(message["blocks"])),
            annotation["text"],
        )
