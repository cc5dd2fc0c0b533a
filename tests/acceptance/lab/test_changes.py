"""Real apps are redeployed, and the one bad change is named among the harmless ones."""

import time

import pytest

from lab.faults.changes import bad_config, bad_release
from lab.stack import running_stack
from lab.wirings import small
from tests.support.lab import Receiver, or_skip

HISTORY = 60


@pytest.mark.parametrize(
    ("fault", "target", "mechanism", "told"),
    [
        (bad_release, "orders", "bad_release", "a rollback would restore 1.0.0"),
        (bad_config, "catalog", "config_change", "The configuration of catalog changed"),
    ],
    ids=["release", "configuration"],
)
def test_the_bad_change_is_named(tmp_path, fault, target, mechanism, told):
    receiver = Receiver(alertname="HighErrorRate", job="storefront")
    with or_skip(running_stack(small(), [receiver.route])) as stack:
        began = time.time()
        with receiver.running(tmp_path, stack):
            time.sleep(max(0, began + HISTORY - time.time()))
            with fault(stack, target):
                answer = receiver.answer()

    report = answer.incident["report"]
    first = report["suspects"][0]
    found = report["verdict"], first["service"], first["mechanism"]
    assert found == ("cause", target, mechanism), report["summary"]
    assert told in answer.message
    assert told in answer.annotation
