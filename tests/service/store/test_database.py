import pytest
import sqlalchemy as sa

from rootward.model import InputError
from rootward.service.store import migrations
from rootward.service.store.database import open_database
from rootward.service.store.migrations import VERSION
from rootward.service.store.schema import schema


def try_to_open(url, folder):
    with open_database(url, folder):
        pass


def test_a_database_of_a_newer_release_is_refused(database_url, tmp_path):
    with open_database(database_url, tmp_path) as database, database.writing() as connection:
        connection.execute(schema.update().values(version=VERSION + 1))
    with pytest.raises(InputError, match="newer Rootward"):
        try_to_open(database_url, tmp_path)


def test_a_refused_sqlite_file_keeps_every_byte(tmp_path):
    with open_database(None, tmp_path) as database, database.writing() as connection:
        connection.execute(schema.update().values(version=VERSION + 1))
    before = (tmp_path / "rootward.db").read_bytes()
    with pytest.raises(InputError):
        try_to_open(None, tmp_path)
    assert (tmp_path / "rootward.db").read_bytes() == before


def test_migrations_run_in_order_once_and_all_or_nothing(database_url, tmp_path, monkeypatch):
    def upgrade(*statements):
        steps = [lambda connection, sql=sql: connection.exec_driver_sql(sql) for sql in statements]
        monkeypatch.setattr(migrations, "_MIGRATIONS", (*released, *steps))
        monkeypatch.setattr(migrations, "VERSION", VERSION + len(steps))
        with open_database(database_url, tmp_path) as database, database.reading() as connection:
            columns = sa.inspect(connection).get_columns("rootward_models")
            return migrations.stored_version(connection), columns[-1]["name"]

    released, start = migrations._MIGRATIONS, "ALTER TABLE rootward_models"
    add, rename = f"{start} ADD COLUMN a TEXT", f"{start} RENAME COLUMN a TO b"
    untouched = upgrade()
    with pytest.raises(InputError, match="Cannot open"):
        upgrade(add, "NONSENSE")
    assert upgrade() == untouched
    assert upgrade(add, rename) == upgrade(add, rename) == (VERSION + 2, "b")


def test_two_services_cannot_share_a_sqlite_file(tmp_path):
    with open_database(None, tmp_path), pytest.raises(InputError, match="Another Rootward"):
        try_to_open(None, tmp_path)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    file = tmp_path / "rootward.db"
    file.write_text("my notes\n" * 100)
    with pytest.raises(InputError, match="not a database"):
        try_to_open(None, tmp_path)
    with pytest.raises(InputError, match="ROOTWARD_DATA_DIR"):
        try_to_open(None, file)
    assert file.read_text() == "my notes\n" * 100


@pytest.mark.parametrize("url", ["hunter2", "mysql://me:hunter2@127.0.0.1/db", "sqlite://"])
def test_an_unusable_url_is_explained_without_being_shown(url, tmp_path):
    with pytest.raises(InputError, match="must look like") as raised:
        try_to_open(url, tmp_path)
    assert "hunter2" not in str(raised.value)
