"""Runs a schedule of faults on a stack that alerts a real service, which posts to a stand-in."""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lab.live.outcomes import FinalMessage, OutageResult, judge
from lab.monitoring.config import Route
from lab.monitoring.rules import PAGING
from lab.recording.recorder import inject_all
from lab.recording.schedule import Step
from lab.servers.process import HOST
from lab.stack import running_stack
from lab.wiring import Wiring
from rootward.demo.servers import Server, free_port, running
from tests.support.standins.slack import SlackStandIn

# The defaults, shortened about as much as the lab's rules are.
_REDIAGNOSE_AFTER = "10,25"
# For the last alerts to resolve, and then for the last edits, which are batched.
_LONGEST_AFTERMATH = 90.0
_LAST_EDITS = 8.0


def run_live(
    wiring: Wiring, steps: Sequence[Step], seed: int, report: Callable[[str], None]
) -> list[OutageResult]:
    """`report` gets the progress."""
    port = free_port()
    with (
        SlackStandIn() as slack,
        running_stack(wiring, [Route(f"http://{HOST}:{port}/webhook", PAGING)], seed=seed) as stack,
        _rootward(port, stack.prometheus.url, slack) as service,
    ):
        report(f"Running for {steps[-1].end:.0f} s. Rootward: {service.url}")
        injections = inject_all(stack, steps, time.time(), report)
        _wait_until_resolved(service)
        return judge(injections, list(_final_messages(slack, service)))


@contextmanager
def _rootward(port: int, prometheus_url: str, slack: SlackStandIn) -> Iterator[Server]:
    with tempfile.TemporaryDirectory(prefix="lab-") as folder:
        settings = {
            "LISTEN": f"{HOST}:{port}",
            "DATA_DIR": f"{folder}/data",
            "REDIAGNOSE_AFTER": _REDIAGNOSE_AFTER,
            "PROMETHEUS__URL": prometheus_url,
            "SLACK__API_URL": slack.url,
            "SLACK__TOKEN": slack.token,
            "SLACK__CHANNEL": slack.channel,
        }
        # The user's own settings stay out, or the lab would post to their channels.
        env = {k: v for k, v in os.environ.items() if not k.upper().startswith("ROOTWARD_")}
        env |= {f"ROOTWARD_{name}": value for name, value in settings.items()}
        serve = [sys.executable, "-m", "rootward", "serve"]
        with running(
            "Rootward", lambda _: serve, Path(folder), ready="/readyz", port=port, env=env
        ) as service:
            yield service


def _wait_until_resolved(service: Server) -> None:
    deadline = time.monotonic() + _LONGEST_AFTERMATH
    while time.monotonic() < deadline:
        incidents = service.get("/api/v1/incidents").json()["incidents"]
        if all(each["status"] == "resolved" and each["report"] for each in incidents):
            break
        time.sleep(1)
    time.sleep(_LAST_EDITS)


def _final_messages(slack: SlackStandIn, service: Server) -> Iterator[FinalMessage]:
    for message in slack.reports:
        if incident_id := message.get("metadata", {}).get("event_payload", {}).get("incident"):
            incident = service.get(f"/api/v1/incidents/{incident_id}").json()
            yield FinalMessage(message["text"], incident)
