"""Every release opens the databases of all earlier ones, and does the jobs that wait in them.

With each new schema version, add its dump: `python -m tests.acceptance.test_upgrade`.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from rootward.demo.standins import GrafanaStandIn, SlackStandIn
from rootward.service.store import VERSION
from tests.support.outage import Outage, outage, wait_for
from tests.support.rootward import eventually, rootward, unused_address

DUMPS = Path(__file__).parent / "databases"


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_an_earlier_database_opens_and_its_work_goes_on(version, tmp_path, grafana, slack):
    (tmp_path / "data").mkdir()
    with closing(sqlite3.connect(tmp_path / "data" / "rootward.db")) as database:
        database.executescript((DUMPS / f"schema-{version}.sql").read_text())
    settings = Outage(f"http://{unused_address()}", 0).settings(grafana, slack)
    settings |= {"retention": "3650d", "expire_after": "3650d"}
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        [incident] = service.incidents()
        assert sorted(alert["status"] for alert in incident["alerts"]) == ["firing", "resolved"]
        assert incident["report"]["suspects"][0]["service"] == "db"
        assert service.get(f"/incidents/{incident['id']}/case.zip").ok
        eventually(lambda: slack.reports, "the message that Slack's outage held up")
        assert "db" in slack.reports[0]["text"]


def dump():
    """Two merged incidents, with a delivery to retry and a diagnosis planned."""
    with (
        tempfile.TemporaryDirectory() as folder,
        GrafanaStandIn() as grafana,
        SlackStandIn() as slack,
        outage(Path(folder) / "prometheus", webs=2, shops=0) as shop,
    ):
        slack.go_down()
        settings = shop.settings(grafana, slack) | {"rediagnose_after": [600]}
        with rootward(Path(folder), settings) as service:
            [incident_id] = service.send(shop.webhook("web0"))
            wait_for(service, incident_id, slack="retrying")
            service.send(shop.webhook("web1", ended=True))
            eventually(lambda: len(service.incidents()) == 1, "the merge")
        with closing(sqlite3.connect(Path(folder) / "data" / "rootward.db")) as database:
            (DUMPS / f"schema-{VERSION}.sql").write_text("\n".join(database.iterdump()) + "\n")


if __name__ == "__main__":
    dump()
