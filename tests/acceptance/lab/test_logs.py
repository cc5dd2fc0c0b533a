"""A real exception of a real app, from its log through the Loki stand-in to Slack."""

import html
import time

from lab.faults.exceptions import unreadable_settings
from lab.log_shipper import shipping_logs
from lab.stack import running_stack
from lab.wiring import App, Wiring
from tests.support.lab import Receiver, or_skip
from tests.support.rootward import eventually
from tests.support.standins.loki import LokiStandIn

HISTORY = 60
WIRING = Wiring(
    "logs",
    apps=(
        App("storefront", "flask", calls=("catalog", "orders")),
        App("catalog", "plain"),
        App("orders", "fastapi"),
    ),
)


def test_an_apps_exception_is_quoted_in_the_message(tmp_path):
    receiver = Receiver(alertname="HighErrorRate", job="storefront")
    with (
        or_skip(running_stack(WIRING, [receiver.route])) as stack,
        LokiStandIn() as loki,
        shipping_logs(stack, loki),
    ):
        began = time.time()
        # On a busy machine, the first message may go out without the logs.
        with receiver.running(tmp_path, stack, loki={"url": loki.url}, rediagnose_after=[10]):
            time.sleep(max(0, began + HISTORY - time.time()))
            with unreadable_settings(stack, "catalog"):
                eventually(lambda: "logs:" in receiver.answer().message, "a quoted line")
                answer = receiver.answer()

    report = answer.incident["report"]
    assert report["suspects"][0]["service"] == "catalog", report["summary"]
    assert "*catalog logs:*" in answer.message
    [quote] = [html.unescape(line) for line in answer.message.splitlines() if line.startswith(">")]
    assert "Exception while serving" in quote
    assert "ValidationError: <…> validation error for Settings" in quote
