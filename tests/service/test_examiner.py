from contextlib import closing
from datetime import UTC, datetime

from rootward.config import Settings
from rootward.model import Alert
from rootward.service._examiner import Examiner, Question
from tests.support.rootward import unused_address
from tests.support.sabotage import sabotaged


def question(**labels):
    now = datetime.now(UTC)
    alert = Alert(fingerprint="a", status="firing", labels=labels, starts_at=now)
    return Question("abc", (alert,), now.timestamp())


def test_a_diagnosis_that_hangs_is_killed_and_the_next_is_made(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PYTHONPATH", sabotaged(tmp_path)["PYTHONPATH"])
    settings = Settings(prometheus={"url": f"http://{unused_address()}"}, data_dir=tmp_path)
    with closing(Examiner(settings, seconds=2)) as examiner:
        hung = examiner.examine(question(sabotage="hang"))
        assert hung.crashed
        assert "gave up after 2 seconds" in hung.report.gaps[0]
        assert "sitecustomize.py" in capfd.readouterr().err  # The log says where it hung.
        examiner._seconds = 120
        assert "Prometheus" in examiner.examine(question()).report.gaps[0]
