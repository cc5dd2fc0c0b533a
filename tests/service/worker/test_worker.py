import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime

import pytest

from rootward.config.settings import Settings
from rootward.model import Alert, Gap, GapKind
from rootward.model.codec import snapshot_from_bytes
from rootward.service.worker import DiagnosisRequest
from rootward.service.worker import supervisor as supervising
from rootward.service.worker.diagnoser import LocalDiagnoser
from rootward.service.worker.supervisor import WorkerSupervisor
from rootward.subprocesses import SubprocessError
from tests.support.rootward import eventually, unused_address
from tests.support.sabotage import sabotaged


def settings_for(folder):
    return Settings(prometheus={"url": f"http://{unused_address()}"}, data_dir=folder)


def request(**labels):
    now = datetime.now(UTC)
    alert = Alert(fingerprint="a", status="firing", labels=labels, starts_at=now)
    return DiagnosisRequest("abc", (alert,), now.timestamp())


@pytest.fixture
def switches(tmp_path, monkeypatch):
    """The folder of the files that steer the sabotage."""
    sabotaged(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "sabotage")
    monkeypatch.setattr(supervising, "_WAIT_FOR_LOAD_SECONDS", 280)
    return tmp_path / "sabotage"


def is_answer(result):
    return not result.crashed and "Prometheus" in result.report.gaps[0]


def test_a_hang_ends_no_neighbour_and_a_death_is_raised(tmp_path, switches, capfd):
    with (
        ThreadPoolExecutor() as pool,
        closing(WorkerSupervisor(settings_for(tmp_path), seconds=120)) as supervisor,
    ):
        first = supervisor._worker
        neighbour = pool.submit(supervisor.diagnose, request(sabotage="slow"))
        eventually(lambda: first._running, "the neighbour's start", 300)
        supervisor._seconds = 1
        hung = supervisor.diagnose(request(sabotage="hang"))
        assert hung.crashed
        assert "gave up after 1 seconds" in hung.report.gaps[0]

        supervisor._seconds = 120
        assert is_answer(supervisor.diagnose(request()))
        assert supervisor._worker is not first
        assert not neighbour.done()
        (switches / "go").touch()
        assert is_answer(neighbour.result())
        eventually(lambda: first.process.has_ended, "the end of the process that hung")
        assert "sitecustomize.py" in capfd.readouterr().err  # The log says where it hung.

        with pytest.raises(SubprocessError, match="out of memory"):
            supervisor.diagnose(request(sabotage="kill"))
        assert not supervisor.is_ready()


def test_a_worker_stuck_while_loading_is_reported_and_replaced(tmp_path, switches, monkeypatch):
    (switches / "stuck").touch()
    with closing(WorkerSupervisor(settings_for(tmp_path), seconds=120)) as supervisor:
        stuck = supervisor._worker
        stuck._started = time.monotonic() - supervising._WAIT_FOR_LOAD_SECONDS
        supervisor.wait_until_ready()
        assert not supervisor.is_ready()
        assert "has not finished loading" in supervisor.diagnose(request()).report.gaps[0]

        stuck._started -= supervising._STUCK_SECONDS
        assert not supervisor.is_ready()
        eventually(lambda: stuck.process.has_ended, "the end of the process that is stuck")
        (switches / "stuck").unlink()
        assert is_answer(supervisor.diagnose(request()))
        assert supervisor.is_ready()


@pytest.mark.parametrize(("load", "compiled"), [(bool, True), (callable, False)])
def test_only_a_worker_that_had_to_compile_gives_way_to_a_fresh_one(
    tmp_path, monkeypatch, load, compiled
):
    monkeypatch.setattr(supervising, "load", load)
    with closing(WorkerSupervisor(settings_for(tmp_path), seconds=120)) as supervisor:
        first = supervisor._worker
        supervisor.wait_until_ready()
        supervisor.shed_compiler()
        assert supervisor.is_ready()
        assert first.process.has_ended == compiled


def test_a_diagnosis_that_raises_keeps_its_snapshot(tmp_path, monkeypatch):
    monkeypatch.setattr("rootward.diagnosis.analysis.detect", lambda *_: 1 / 0)
    asked = request()._replace(gaps=(Gap(GapKind.FAILED, "Some alerts were left out."),))

    result = LocalDiagnoser(settings_for(tmp_path)).diagnose(asked)

    assert result.crashed
    assert "crashed with ZeroDivisionError" in result.report.gaps[0]
    assert snapshot_from_bytes(result.snapshot).gaps[-1].text == "Some alerts were left out."
