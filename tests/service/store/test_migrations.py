"""A database of release 44ad3ce, with feedback on both of its merged incidents."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa

from rootward.config.settings import Settings
from rootward.model import Truth
from rootward.service.store.database import open_database, open_read_only, scratch_database
from rootward.service.store.incidents import find_incident
from rootward.service.store.records import feedback_of

DUMP = Path(__file__).parents[2] / "acceptance" / "databases" / "schema-1.sql"
ROOT, MERGED = "31729badac0b", "b9b625665893"
ANSWERS = {ROOT: Truth(service="db", fault="a lock"), MERGED: Truth(service="web1", fault="a leak")}


@pytest.fixture
def folder(tmp_path):
    with closing(sqlite3.connect(tmp_path / "rootward.db")) as file, file:
        file.executescript(DUMP.read_text())
        rows = [(truth.model_dump_json(), name) for name, truth in ANSWERS.items()]
        file.executemany("UPDATE rootward_incidents SET truth = ? WHERE id = ?", rows)
    return tmp_path


def test_both_answers_are_kept_and_the_roots_counts(folder):
    with open_database(None, folder) as database, database.reading() as connection:
        entries = feedback_of(connection, ROOT)
        assert {each.incident_id: each.truth for each in entries} == ANSWERS
        assert find_incident(connection, ROOT).truth == Truth(service="db", fault="a lock")


def test_it_gets_the_tables_and_indexes_of_a_new_one(folder):
    def layout(connection):
        inspector = sa.inspect(connection)
        return {
            table: (
                [(each["name"], str(each["type"])) for each in inspector.get_columns(table)],
                inspector.get_indexes(table),
            )
            for table in inspector.get_table_names()
            if table.startswith("rootward_")
        }

    with (
        open_database(None, folder) as database,
        database.reading() as upgraded,
        scratch_database() as new,
    ):
        assert layout(upgraded) == layout(new)


def test_commands_read_its_feedback_before_the_service_has_migrated_it(folder):
    settings = Settings(prometheus={"url": "http://127.0.0.1:9090"}, data_dir=folder)
    with open_read_only(settings) as reader:
        assert not reader.is_current
        assert {each.incident.id: each.truth for each in reader.with_feedback()} == ANSWERS
        assert [each.exporter for each in reader.failures()] == ["slack"]
