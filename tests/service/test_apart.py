import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from rootward.service import _apart
from rootward.service._apart import Apart, ApartError
from tests.support.rootward import eventually


def test_work_runs_in_another_process_at_the_lowest_priority():
    apart = Apart()
    assert apart.run(os.getpid) != os.getpid()
    assert apart.run(os.nice, 0) == 19


def test_large_values_pass_and_what_is_printed_does_no_harm():
    assert Apart().run(bytes.upper, b"a" * 1_000_000) == b"A" * 1_000_000
    assert Apart().run(print, "noise") is None


def test_a_crash_is_an_error_with_its_traceback_in_the_log(capfd):
    with pytest.raises(ApartError, match="status 1"):
        Apart().run(int, "many")
    assert "ValueError" in capfd.readouterr().err


def test_stopping_ends_the_work_and_refuses_more(tmp_path):
    apart, started = Apart(), tmp_path / "started"
    script = f"open({str(started)!r}, 'w').close(); import time; time.sleep(600)"
    with ThreadPoolExecutor() as pool:
        running = pool.submit(apart.run, exec, script)
        eventually(started.exists, "the child")
        apart.stop()
        assert isinstance(running.exception(60), ApartError)
    with pytest.raises(ApartError, match="stopping"):
        apart.run(time.sleep, 600)


def test_the_child_does_not_outlive_a_killed_service():
    work = "print('started', flush=True); import time; time.sleep(600)"
    script = (
        f"from runpy import run_path; run_path({_apart.__file__!r})['Apart']().run(exec, {work!r})"
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as service:
        assert service.stderr.readline() == b"started\n"
        service.kill()
        # The child shares this pipe, so it closes only when both are gone.
        service.communicate(timeout=60)
