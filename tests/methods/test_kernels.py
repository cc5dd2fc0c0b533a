import subprocess
import sys

SCRIPT = """
from rootward.methods.kernels import has_cached_new, kernel

@kernel
def double(number):
    return 2 * number

print(double(2), has_cached_new())
"""


def test_only_the_first_process_compiles(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, tmp_path / "script.py"]
    assert [subprocess.check_output(command) for _ in range(2)] == [b"4 True\n", b"4 False\n"]
