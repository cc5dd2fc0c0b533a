import sys
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from rootward.config import Settings
from rootward.model import Alert, snapshot_from_bytes
from rootward.service.worker import DiagnosisRequest, LocalDiagnoser, WorkerSupervisor
from tests.support.rootward import unused_address
from tests.support.sabotage import sabotaged


def settings_for(folder):
    return Settings(prometheus={"url": f"http://{unused_address()}"}, data_dir=folder)


def request(**labels):
    now = datetime.now(UTC)
    alert = Alert(fingerprint="a", status="firing", labels=labels, starts_at=now)
    return DiagnosisRequest("abc", (alert,), now.timestamp())


def test_a_diagnosis_that_hangs_is_killed_and_the_next_is_made(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PYTHONPATH", sabotaged(tmp_path)["PYTHONPATH"])
    with closing(WorkerSupervisor(settings_for(tmp_path), seconds=2)) as supervisor:
        hung = supervisor.diagnose(request(sabotage="hang"))
        assert hung.crashed
        assert "gave up after 2 seconds" in hung.report.gaps[0]
        assert "sitecustomize.py" in capfd.readouterr().err  # The log says where it hung.
        supervisor._seconds = 120
        assert "Prometheus" in supervisor.diagnose(request()).report.gaps[0]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_process_restarts_only_after_it_has_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    for compiles in (True, False):
        with closing(WorkerSupervisor(settings_for(tmp_path), seconds=120)) as supervisor:
            assert "Prometheus" in supervisor.diagnose(request()).report.gaps[0]
            command = Path(f"/proc/{supervisor._worker._process.pid}/cmdline").read_text()
        assert ("restarted" in command.split("\0")) == compiles


def test_a_diagnosis_that_raises_keeps_its_snapshot(tmp_path, monkeypatch):
    monkeypatch.setattr("rootward.diagnosis._diagnose.detect", lambda *_: 1 / 0)
    asked = request()._replace(gaps=("Some alerts were left out.",))

    result = LocalDiagnoser(settings_for(tmp_path)).diagnose(asked)

    assert result.crashed
    assert "crashed with ZeroDivisionError" in result.report.gaps[0]
    assert snapshot_from_bytes(result.snapshot).gaps[-1] == "Some alerts were left out."
