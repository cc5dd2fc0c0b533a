"""A real Prometheus in which services are slow, and what it takes to alert on them."""

import time
from contextlib import contextmanager

import numpy as np

from tests.support.history import History, backfilled
from tests.support.rootward import eventually
from tests.support.webhooks import alert, webhook


class Outage:
    """Each `webN` waits on the one slow `db`. Each `shopN` waits on a slow `storeN` of its own."""

    def __init__(self, url, fired_at):
        self.url, self.fired_at = url, fired_at

    def webhook(self, service, *, group=None, ended=False, **labels):
        """One alert, in a group of its own."""
        group, end = group or service, self.fired_at + 30 if ended else None
        firing = alert(service, start=self.fired_at, end=end, **labels)
        return webhook(firing | {"fingerprint": group}, group=group)

    def settings(self, grafana, slack):
        return {
            "prometheus": {"url": self.url, "timeout": "5m"},
            "grafana": {"url": grafana.url, "token": grafana.token},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
            "rediagnose_after": [],
        }


@contextmanager
def outage(folder, *, webs=3, shops=12, lasting=3600, entry="user"):
    """The history reaches as far ahead as a diagnosis reads, however late that runs.

    Behind an `entry` that is a service, a diagnosis reads only its own shop, and not all of them.
    """
    now, noise = time.time() // 15 * 15, np.random.default_rng(0)
    history = History.ending(now + lasting, seconds=3600 + lasting, every=15)

    def wobble():
        return noise.normal(1, 0.02, len(history.times))

    def slow_down(callee, callers):
        latency = history.switch(now - 300, 0.05, 0.6) * wobble()
        for caller in callers:
            history.traced_call(caller, callee, traffic=10 * wobble(), latency=latency)
            own = latency + 0.02 * wobble()
            history.traced_call(entry, caller, traffic=10 * wobble(), latency=own)

    slow_down("db", [f"web{number}" for number in range(webs)])
    for number in range(shops):
        slow_down(f"store{number}", [f"shop{number}"])
    with backfilled(folder, history) as server:
        yield Outage(server.url, now - 60)


def deliveries(service, incident_id):
    return {name: d["status"] for name, d in service.incident(incident_id)["deliveries"].items()}


def wait_for(service, *incident_ids, grafana="delivered", slack="delivered"):
    wanted = {"grafana": grafana, "slack": slack}
    for each in incident_ids:
        eventually(lambda: deliveries(service, each) == wanted, f"{wanted} for {each}")  # noqa: B023


def copies(incident_id, grafana, slack):
    """How many annotations and how many messages the incident has."""
    tag = f"incident:{incident_id}"
    return (
        sum(tag in annotation["tags"] for annotation in grafana.annotations),
        sum(incident_id in str(message.get("metadata")) for message in slack.reports),
    )
