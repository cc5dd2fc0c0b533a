import os
import signal
import subprocess
import sys

import pytest

from rootward.service.process import SubprocessError, _subprocess, run_in_subprocess


def test_work_runs_in_another_process_at_the_lowest_priority():
    assert run_in_subprocess(os.getpid) != os.getpid()
    assert run_in_subprocess(os.nice, 0) == 19


def test_large_values_pass_and_what_is_printed_does_no_harm():
    assert run_in_subprocess(bytes.upper, b"a" * 1_000_000) == b"A" * 1_000_000
    assert run_in_subprocess(print, "noise") is None


def test_a_crash_is_an_error_with_its_traceback_in_the_log(capfd):
    with pytest.raises(SubprocessError, match="status 1"):
        run_in_subprocess(int, "many")
    assert "ValueError" in capfd.readouterr().err


def test_a_killed_child_is_an_error():
    with pytest.raises(SubprocessError, match="out of memory"):
        run_in_subprocess(signal.raise_signal, signal.SIGKILL)


def test_the_child_does_not_outlive_a_killed_service():
    work = "print('started', flush=True); import time; time.sleep(600)"
    file = _subprocess.__file__
    script = f"import runpy; runpy.run_path({file!r})['run_in_subprocess'](exec, {work!r})"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as service:
        assert service.stderr.readline() == b"started\n"
        service.kill()
        # The child shares this pipe, so it closes only when both are gone.
        service.communicate(timeout=60)
