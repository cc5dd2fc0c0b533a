import sys
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from rootward.config import Settings
from rootward.model import Alert, snapshot_from_bytes
from rootward.service.worker import Examination, Examiner, Question
from tests.support.rootward import unused_address
from tests.support.sabotage import sabotaged


def settings_for(folder):
    return Settings(prometheus={"url": f"http://{unused_address()}"}, data_dir=folder)


def question(**labels):
    now = datetime.now(UTC)
    alert = Alert(fingerprint="a", status="firing", labels=labels, starts_at=now)
    return Question("abc", (alert,), now.timestamp())


def test_a_diagnosis_that_hangs_is_killed_and_the_next_is_made(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PYTHONPATH", sabotaged(tmp_path)["PYTHONPATH"])
    with closing(Examiner(settings_for(tmp_path), seconds=2)) as examiner:
        hung = examiner.examine(question(sabotage="hang"))
        assert hung.crashed
        assert "gave up after 2 seconds" in hung.report.gaps[0]
        assert "sitecustomize.py" in capfd.readouterr().err  # The log says where it hung.
        examiner._seconds = 120
        assert "Prometheus" in examiner.examine(question()).report.gaps[0]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_process_starts_afresh_only_after_it_has_compiled(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    for compiles in (True, False):
        with closing(Examiner(settings_for(tmp_path), seconds=120)) as examiner:
            assert "Prometheus" in examiner.examine(question()).report.gaps[0]
            command = Path(f"/proc/{examiner._child._process.pid}/cmdline").read_text()
        assert ("afresh" in command.split("\0")) == compiles


def test_a_diagnosis_that_raises_keeps_its_snapshot(tmp_path, monkeypatch):
    monkeypatch.setattr("rootward.diagnosis._diagnose.detect", lambda _: 1 / 0)
    asked = question()._replace(gaps=("Some alerts were left out.",))

    finding = Examination(settings_for(tmp_path)).examine(asked)

    assert finding.crashed
    assert "crashed with ZeroDivisionError" in finding.report.gaps[0]
    assert snapshot_from_bytes(finding.snapshot).gaps[-1] == "Some alerts were left out."
