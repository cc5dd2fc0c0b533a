import subprocess
import sys

import pytest

PROGRAM = """
import signal, time
from rootward.demo.errors import Interrupted, interruptible

class Finalized:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

try:
    with interruptible():
        try:
            {first_signal}
            time.sleep(30)
            print("went on")
        finally:
            signal.raise_signal(signal.SIGTERM)
            print("cleaned up")
except Interrupted as interruption:
    print(interruption.status)
"""


@pytest.mark.parametrize("first_signal", ["signal.raise_signal(signal.SIGINT)", "Finalized()"])
def test_the_first_signal_interrupts_wherever_it_lands_and_the_second_does_not(first_signal):
    command = [sys.executable, "-c", PROGRAM.format(first_signal=first_signal)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.stdout, result.stderr) == ("cleaned up\n130\n", "")
