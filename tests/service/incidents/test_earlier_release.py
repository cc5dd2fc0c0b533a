"""The incidents and waiting jobs in a database of release 44ad3ce, under today's life cycle."""

import json
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from rootward.service.store.database import open_database
from tests.service.conftest import Bench
from tests.support.reports import blame, messages
from tests.support.webhooks import alert, webhook

DUMP = Path(__file__).parents[2] / "acceptance" / "databases" / "schema-1.sql"
FIRED = 1_798_161_540
WAITING = """
    SELECT workflow_input.inputs FROM workflow_input JOIN workflow_status USING (workflow_uuid)
    WHERE queue_name = 'diagnose' AND status != 'SUCCESS'
"""


@pytest.fixture
def upgraded(tmp_path, monkeypatch):
    """The service, once it has done the diagnosis that waited. web1 is merged into web0."""
    with closing(sqlite3.connect(tmp_path / "rootward.db")) as file:
        file.executescript(DUMP.read_text())
        [(job,)] = file.execute(WAITING).fetchall()
    monkeypatch.setattr(time, "time", lambda: FIRED + 700)
    with open_database(None, tmp_path) as database:
        bench = Bench(database)
        bench.answer = blame("db", at=FIRED - 240, mechanism="latency")
        queue, arguments = json.loads(job)["positionalArgs"]
        bench.handlers[queue].handle(**arguments)
        bench.run(until=10)
        yield bench


def test_its_waiting_diagnosis_runs_and_its_merge_holds(upgraded):
    assert upgraded.chat.published[-1][2] == upgraded.answer
    assert messages(upgraded) == [("db", "firing", ["web0", "web1"])]


@pytest.mark.parametrize(("cause", "count"), [("db", 1), ("index", 2)])
def test_its_alerts_end_and_return(upgraded, cause, count):
    def send(name, **times):
        upgraded.send(webhook(alert(name, **times) | {"fingerprint": name}, group=name))
        upgraded.run(until=upgraded.clock + 10)

    send("web0", start=FIRED, end=FIRED + 300)
    assert messages(upgraded) == [("db", "resolved", ["web0", "web1"])]
    upgraded.answer = blame(cause, at=FIRED + 500, mechanism="latency")
    send("web1", start=FIRED + 600)
    assert len(messages(upgraded)) == count
    assert messages(upgraded)[-1][:2] == (cause, "firing")
