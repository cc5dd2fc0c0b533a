import os
import signal
import subprocess
import sys

import pytest

from rootward.service.process import ApartError, _subprocess, run_apart


def test_work_runs_in_another_process_at_the_lowest_priority():
    assert run_apart(os.getpid) != os.getpid()
    assert run_apart(os.nice, 0) == 19


def test_large_values_pass_and_what_is_printed_does_no_harm():
    assert run_apart(bytes.upper, b"a" * 1_000_000) == b"A" * 1_000_000
    assert run_apart(print, "noise") is None


def test_a_crash_is_an_error_with_its_traceback_in_the_log(capfd):
    with pytest.raises(ApartError, match="status 1"):
        run_apart(int, "many")
    assert "ValueError" in capfd.readouterr().err


def test_a_killed_child_is_an_error():
    with pytest.raises(ApartError, match="out of memory"):
        run_apart(signal.raise_signal, signal.SIGKILL)


def test_the_child_does_not_outlive_a_killed_service():
    work = "print('started', flush=True); import time; time.sleep(600)"
    file = _subprocess.__file__
    script = f"import runpy; runpy.run_path({file!r})['run_apart'](exec, {work!r})"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as service:
        assert service.stderr.readline() == b"started\n"
        service.kill()
        # The child shares this pipe, so it closes only when both are gone.
        service.communicate(timeout=60)
