"""Every release opens the databases of all earlier ones, and does the jobs that wait in them.

The release that brings a schema version adds its dumps: `python -m tests.acceptance.test_upgrade`.
"""

import io
import json
import sqlite3
import subprocess
import tempfile
import time
import zipfile
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
import sqlalchemy as sa

from rootward.demo.binaries import find_packaged
from rootward.model.feedback import IncidentFilter
from rootward.service.store.answers import answers_of
from rootward.service.store.database import open_database
from rootward.service.store.migrations import VERSION
from rootward.service.store.records import KPI_CLUSTERS, save_model
from rootward.service.store.search import newest_incidents
from tests.support.outage import Outage, deliveries, outage
from tests.support.postgres import postgres
from tests.support.rootward import eventually, rootward, unused_address
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn

DUMPS = Path(__file__).parent / "databases"
MODELS = Path(__file__).parents[1] / "release" / "b1f7a5b"
ANSWER = {"service": "db", "fault": "an index was dropped"}
# The first SQLite dump has no feedback. This is how its release stored some.
ADD_ANSWER = "UPDATE rootward_incidents SET truth = ? WHERE merged_into IS NOT NULL"
STORED_ANSWER = json.dumps({"kind": "fault", "namespace": None, "began": None} | ANSWER)
# A stored job names a workflow, a queue and the arguments of its handler, but no module or class.
# The daily jobs are left out: they run at the lowest priority, which a busy machine starves.
WAITING = """
    SELECT workflow_uuid, queue_name FROM {}workflow_status
    WHERE status IN ('DELAYED', 'ENQUEUED', 'PENDING') AND queue_name NOT IN ('cluster', 'learn')
"""
MAKE_DUE = "UPDATE {}workflow_status SET delay_until_epoch_ms = 1 WHERE status = 'DELAYED'"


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


@pytest.fixture
def waiting_jobs(database_settings, tmp_path):
    """Makes the stored jobs due, and gives a function that lists those that are not done."""
    url = database_settings.get("database_url")
    prefix = "dbos." if url else ""
    engine = sa.create_engine(
        sa.make_url(url).set(drivername="postgresql+psycopg")
        if url
        else f"sqlite:///{tmp_path}/data/rootward.db"
    )

    def waiting():
        with engine.connect() as connection:
            return set(map(tuple, connection.execute(sa.text(WAITING.format(prefix)))))

    with engine.begin() as connection:
        connection.execute(sa.text(MAKE_DUE.format(prefix)))
    stored = waiting()
    yield lambda: stored & waiting()
    engine.dispose()


def test_an_earlier_database_opens_and_its_work_goes_on(
    version, database_settings, waiting_jobs, tmp_path, grafana, slack
):
    assert {"diagnose", "publish-slack"} <= {queue for _, queue in waiting_jobs()}
    settings = Outage(f"http://{unused_address()}", 0).settings(grafana, slack) | dead_webhook()
    settings |= database_settings | {"retention": "3650d", "expire_after": "3650d"}
    with rootward(tmp_path, settings, wait_for="/healthz") as service:
        eventually(lambda: not waiting_jobs(), "the stored jobs")
        assert "Traceback" not in service.log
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
        if version > 1:
            assert 'kpi_cluster="daily-1"' in service.get("/metrics").text


def test_the_stored_report_begins_the_record_of_answers(version, database_settings, tmp_path):
    with (
        open_database(database_settings.get("database_url"), tmp_path / "data") as database,
        database.reading() as connection,
    ):
        [record], _ = newest_incidents(connection, IncidentFilter(), limit=2)
        [first] = answers_of(connection, record.incident.id)
    assert (first.at is None) == (version < 3)
    assert first.report.causes[0].service == "db"


def dead_webhook():
    return {"webhook": {"url": f"http://{unused_address()}"}}


def fill(folder, more_settings):
    """Two merged incidents, with feedback, models, deliveries to retry and a diagnosis planned."""
    with (
        GrafanaStandIn() as grafana,
        SlackStandIn() as slack,
        outage(folder / "prometheus", webs=2, shops=0) as shop,
    ):
        slack.go_down()
        settings = shop.settings(grafana, slack) | {"rediagnose_after": [600]} | more_settings
        with rootward(folder, settings | dead_webhook()) as service:
            [incident_id] = service.send(shop.webhook("web0"))
            wanted = {"grafana": "delivered", "slack": "retrying", "webhook": "retrying"}
            eventually(lambda: deliveries(service, incident_id) == wanted, "the first deliveries")
            [merged] = service.send(shop.webhook("web1", ended=True))
            eventually(lambda: len(service.incidents()) == 1, "the merge")
            assert service.request("POST", f"/incidents/{merged}/feedback", data=ANSWER).ok
    # An hour of history is too short to learn from.
    with (
        open_database(more_settings.get("database_url"), folder / "data") as database,
        database.writing() as connection,
    ):
        for name, file in ((KPI_CLUSTERS, "clusters.bin"), ("services", "callgraph.npz")):
            save_model(connection, name, (MODELS / file).read_bytes(), time.time())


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
