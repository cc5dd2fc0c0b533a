import pytest

from rootward.config.settings import Settings
from rootward.model import DeliveryError, InputError, Truth
from rootward.service.store.database import DeliveryFailure, open_read_only
from rootward.service.store.records import save_truth
from tests.support.rootward import unused_address
from tests.support.webhooks import webhook


def settings(folder, url=None):
    return Settings(prometheus={"url": "http://127.0.0.1:9090"}, data_dir=folder, database_url=url)


def test_reads_beside_the_service(bench, database_url, tmp_path):
    bench.chat.errors = [DeliveryError("channel_not_found", retryable=False)]
    [incident_id] = bench.send(webhook())
    bench.run()
    with bench.database.writing() as connection:
        save_truth(connection, incident_id, Truth(service="db"))
    with open_read_only(settings(tmp_path, database_url)) as reader:
        assert reader.is_current
        assert reader.failures() == [
            DeliveryFailure("chat", "channel_not_found", incident_id, False)
        ]
        assert [record.truth.service for record in reader.with_feedback()] == ["db"]
        bench.run(until=120)
        assert reader.failures() == []


def test_creates_nothing(tmp_path):
    with open_read_only(settings(tmp_path)) as reader:
        assert reader is None
    assert list(tmp_path.iterdir()) == []


def test_a_database_that_is_down_is_explained_without_its_password(tmp_path):
    down = settings(tmp_path, f"postgresql://me:hunter2@{unused_address()}/rootward")
    with (
        pytest.raises(InputError, match="Cannot open the database") as raised,
        open_read_only(down),
    ):
        pass
    assert "hunter2" not in str(raised.value)
