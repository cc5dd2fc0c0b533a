"""Every release opens the databases of all earlier ones, and does the jobs that wait in them.

With each new schema version, add its dumps: `python -m tests.acceptance.test_upgrade`.
"""

import io
import json
import sqlite3
import subprocess
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from rootward.demo import find_packaged
from rootward.demo.standins import GrafanaStandIn, SlackStandIn
from rootward.service.store import VERSION
from tests.support.outage import Outage, outage, wait_for
from tests.support.postgres import postgres
from tests.support.rootward import eventually, rootward, unused_address

DUMPS = Path(__file__).parent / "databases"
ANSWER = {"service": "db", "fault": "an index was dropped"}
# The first SQLite dump has no feedback. This is how its release stored some.
ADD_ANSWER = "UPDATE rootward_incidents SET truth = ? WHERE merged_into IS NOT NULL"
STORED_ANSWER = json.dumps({"kind": "fault", "namespace": None, "began": None} | ANSWER)


@pytest.fixture(params=range(1, VERSION + 1))
def version(request):
    return request.param


@pytest.fixture(params=["sqlite", "postgresql"])
def database_settings(request, version, tmp_path):
    """Restores the dump, and gives the settings that lead to it."""
    if request.param == "sqlite":
        (tmp_path / "data").mkdir()
        with closing(sqlite3.connect(tmp_path / "data" / "rootward.db")) as database, database:
            database.executescript((DUMPS / f"schema-{version}.sql").read_text())
            if version == 1:
                database.execute(ADD_ANSWER, [STORED_ANSWER])
        yield {}
        return
    with postgres() as url:
        with psycopg.connect(url) as database:
            database.execute((DUMPS / f"schema-{version}.postgresql.sql").read_text())
        yield {"database_url": url}


def test_an_earlier_database_opens_and_its_work_goes_on(
    database_settings, tmp_path, grafana, slack
):
    settings = Outage(f"http://{unused_address()}", 0).settings(grafana, slack)
    settings |= database_settings | {"retention": "3650d", "expire_after": "3650d"}
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        [incident] = service.incidents()
        assert sorted(alert["status"] for alert in incident["alerts"]) == ["firing", "resolved"]
        assert incident["report"]["suspects"][0]["service"] == "db"
        assert [each["fault"] for each in service.incident(incident["id"])["feedback"]] == [
            ANSWER["fault"]
        ]
        assert service.get("/api/v1/incidents?q=web1+index&verdict=cause").json()["incidents"]
        case = service.get(f"/incidents/{incident['id']}/case.zip").content
        truth = zipfile.ZipFile(io.BytesIO(case)).read(f"rootward-{incident['id']}/truth.json")
        assert json.loads(truth) == {"kind": "fault"} | ANSWER
        eventually(lambda: slack.reports, "the message that Slack's outage held up")
        assert "db" in slack.reports[0]["text"]


def fill(folder, more_settings):
    """Two merged incidents, with feedback, a delivery to retry and a diagnosis planned."""
    with (
        GrafanaStandIn() as grafana,
        SlackStandIn() as slack,
        outage(folder / "prometheus", webs=2, shops=0) as shop,
    ):
        slack.go_down()
        settings = shop.settings(grafana, slack) | {"rediagnose_after": [600]} | more_settings
        with rootward(folder, settings) as service:
            [incident_id] = service.send(shop.webhook("web0"))
            wait_for(service, incident_id, slack="retrying")
            [merged] = service.send(shop.webhook("web1", ended=True))
            eventually(lambda: len(service.incidents()) == 1, "the merge")
            assert service.request("POST", f"/incidents/{merged}/feedback", data=ANSWER).ok


def dump_sqlite(folder):
    fill(folder, {})
    with closing(sqlite3.connect(folder / "data" / "rootward.db")) as database:
        (DUMPS / f"schema-{VERSION}.sql").write_text("\n".join(database.iterdump()) + "\n")


def dump_postgresql(folder):
    with postgres() as url:
        fill(folder, {"database_url": url})
        command = [
            find_packaged("initdb").resolve().with_name("pg_dump"),
            "--inserts",
            "--no-owner",
            url,
        ]
        lines = subprocess.check_output(command, text=True).splitlines(keepends=True)
    # Only psql knows the lines with a backslash, and the settings differ between versions.
    statements = (line for line in lines if not line.startswith(("\\", "--", "SET ", "\n")))
    (DUMPS / f"schema-{VERSION}.postgresql.sql").write_text("".join(statements))


if __name__ == "__main__":
    for dump in (dump_sqlite, dump_postgresql):
        with tempfile.TemporaryDirectory() as scratch:
            dump(Path(scratch))
