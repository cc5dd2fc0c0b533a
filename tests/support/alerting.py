"""Lets alerting rules fire in a real Prometheus on backfilled history, with their own `for`."""

from contextlib import contextmanager

import numpy as np

from rootward.demo.servers import prometheus, write_yaml
from tests.support.history import History, backfilled, load


def rehearse(folder, histories, rules, now):
    """Fills a database with the histories, and with the alerts that were pending in them.

    Gives the rules whose condition holds at `now`. No other could fire, so none need be evaluated.
    """
    pending, active = History(histories[0].times), []
    with backfilled(folder, *histories) as server:
        for rule in rules:
            span = {"start": now - 1800, "end": now, "step": 60}
            answer = server.get("/api/v1/query_range", query=rule["expr"], timeout=300, **span)
            for series in answer.json()["data"]["result"]:
                times = [time for time, _ in series["values"]]
                if times[-1] == now:
                    since = [t for t in times if t - 60 not in times][-1]
                    labels = {n: v for n, v in series["metric"].items() if n != "__name__"}
                    labels |= rule.get("labels", {}) | {"alertname": rule["alert"]}
                    holds = np.where(pending.times >= since, 1, np.nan)
                    # Prometheus reads this when it starts, and then does not wait out `for` again.
                    pending.gauge("ALERTS_FOR_STATE", labels, since * holds)
                    pending.gauge("ALERTS", labels | {"alertstate": "firing"}, holds)
                    active += [rule] * (rule not in active)
    (text := folder / "alerts.om").write_text("\n".join([*pending.lines, "# EOF\n"]))
    load(text, folder)
    return active


@contextmanager
def evaluating(folder, rules, alertmanager, port):
    """A Prometheus on the database of `rehearse`, which sends its alerts to the Alertmanager."""
    file = write_yaml(folder / "rules.yml", {"groups": [{"name": "all", "rules": rules}]})
    config = {
        "global": {"evaluation_interval": "5s"},
        "rule_files": [str(file)],
        "alerting": {"alertmanagers": [{"static_configs": [{"targets": [alertmanager.address]}]}]},
    }
    with prometheus(
        folder, config, port=port, flags=["--rules.alert.for-grace-period=1s"]
    ) as server:
        yield server
