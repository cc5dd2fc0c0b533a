import inspect
import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from rootward.subprocesses import OnDemand, Subprocess, SubprocessError, run_in_subprocess
from tests.support.rootward import eventually


def test_work_runs_in_another_process_at_the_lowest_priority():
    assert run_in_subprocess(os.getpid) != os.getpid()
    assert run_in_subprocess(os.nice, 0) == 19


def test_large_values_pass_and_what_is_printed_does_no_harm():
    assert run_in_subprocess(bytes.upper, b"a" * 1_000_000) == b"A" * 1_000_000
    assert run_in_subprocess(print, "noise") is None


def test_a_crash_is_an_error_with_its_traceback_in_the_log(capfd):
    with pytest.raises(SubprocessError, match="raised ValueError"):
        run_in_subprocess(int, "many")
    assert "ValueError" in capfd.readouterr().err


def test_a_killed_child_is_an_error():
    with pytest.raises(SubprocessError, match="out of memory"):
        run_in_subprocess(signal.raise_signal, signal.SIGKILL)


def test_calls_share_a_process_without_waiting_for_each_other_and_all_end_with_it():
    with closing(Subprocess()) as process:
        slow = process.submit(time.sleep, 600)
        assert isinstance(process.submit(int, "many").exception(60), SubprocessError)
        assert process.submit(os.nice, 0).result(60) == os.nice(0)
    assert isinstance(slow.exception(60), SubprocessError)
    assert isinstance(process.submit(os.getpid).exception(60), SubprocessError)


def test_a_process_on_demand_stays_between_calls_and_is_replaced_after_a_hang():
    process = OnDemand(linger=600)
    first = process.call(os.getpid, seconds=60)
    assert process.call(os.getpid, seconds=60) == first
    with pytest.raises(TimeoutError):
        process.call(time.sleep, 600, seconds=0.01)
    assert process.call(os.getpid, seconds=60) != first


def test_a_process_on_demand_ends_when_unused_but_not_during_a_call():
    process = OnDemand(linger=0.05)
    process.call(os.getpid, seconds=60)
    last = process.call(eval, "__import__('time').sleep(0.2) or os.getpid()", seconds=60)
    eventually(lambda: not Path(f"/proc/{last}").exists(), "its end")
    assert process.call(os.getpid, seconds=60) != last


def test_the_child_does_not_outlive_a_killed_service():
    work = "import sys, time; print('started', file=sys.stderr); time.sleep(600)"
    file = inspect.getfile(Subprocess)
    script = f"import runpy; runpy.run_path({file!r})['run_in_subprocess'](exec, {work!r})"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as service:
        assert service.stderr.readline() == b"started\n"
        service.kill()
        # The child shares this pipe, so it closes only when both are gone.
        service.communicate(timeout=60)
