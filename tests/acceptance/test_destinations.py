"""From a real Alertmanager to a pager's note, a chat and a mailbox, with a crash on the way."""

import requests

from rootward.demo.servers import alertmanager
from tests.support.crashes import kill_after_a_write
from tests.support.outage import deliveries, outage
from tests.support.rootward import eventually, rootward, unused_address
from tests.support.standins.chat import smtp_server
from tests.support.webhooks import stamp

DELIVERED = {"notify": "delivered", "pagerduty": "delivered"}


def routing(pagerduty, listen):
    """The pager's route has other matchers, groups otherwise, and waits longer."""
    own = {"receiver": "rootward", "group_by": ["service"], "group_wait": "0s", "continue": True}
    pager = {"matchers": ['severity="page"'], "group_by": ["team"], "group_wait": "10s"}
    events = {"routing_key": "key", "url": f"{pagerduty.url}/v2/enqueue"}
    return {
        "route": {"receiver": "pager", "group_interval": "1s", "routes": [own, pager]},
        "receivers": [
            {"name": "pager", "pagerduty_configs": [events]},
            {"name": "rootward", "webhook_configs": [{"url": f"http://{listen}/webhook"}]},
        ],
    }


def test_the_answer_reaches_each_once(tmp_path, pagerduty, chat):
    listen = unused_address()
    with (
        outage(tmp_path / "prometheus", webs=1, shops=1) as shop,
        alertmanager(tmp_path / "alertmanager", routing(pagerduty, listen)) as manager,
        smtp_server() as mailbox,
    ):

        def fire(service, **more):
            labels = {"alertname": "HighLatency", "service": service, "team": service}
            alert = {"labels": labels | {"severity": "page"}, "startsAt": stamp(shop.fired_at)}
            requests.post(f"{manager.url}/api/v2/alerts", json=[alert | more]).raise_for_status()

        def settle(service, count):
            def is_done():
                found = [deliveries(service, each["id"]) for each in service.incidents()]
                return found == [DELIVERED] * count

            eventually(is_done, "the deliveries", timeout=300)

        settings = {
            "listen": listen,
            "public_url": "https://rootward.example",
            "prometheus": {"url": shop.url, "timeout": "5m"},
            "rediagnose_after": [5],
            "pagerduty": pagerduty.settings,
            "notify": {"urls": [chat.mattermost(), mailbox.url()]},
        }
        forever = stamp(shop.fired_at + 3600)
        with rootward(tmp_path, settings) as service:
            pagerduty.hang("/incidents")
            fire("shop0", endsAt=forever)
            # Nothing shows what a chat was sent, so a crash just after that would double it.
            eventually(
                lambda: service.counted('rootward_deliveries_total{exporter="notify"'), "it", 300
            )
            kill_after_a_write(pagerduty, service)
            eventually(lambda: service.process.poll() is not None, "the kill", timeout=300)
        pagerduty.recover()
        with rootward(tmp_path, settings) as service:
            fire("unmeasured", endsAt=forever)
            settle(service, 2)
            sure, unsure = pagerduty.incidents
            assert pagerduty.notes(sure)[0].startswith("store0 ")
            fire("shop0", endsAt=stamp(shop.fired_at + 30))
            eventually(lambda: pagerduty.notes(sure)[0].startswith("Resolved"), "the edit")
            settle(service, 2)
            assert chat.token not in service.log
    assert [len(pagerduty.notes(page)) for page in (sure, unsure)] == [1, 1]
    subjects = [mail["Subject"] for mail in mailbox.mails]
    assert subjects == [text.splitlines()[0] for text in chat.texts()]
    assert [subject.startswith("🎯 Cause: store0") for subject in subjects] == [True, False]
