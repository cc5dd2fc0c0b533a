"""Installs an earlier commit in a temporary folder, to measure it beside this checkout."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

RELEASE = os.environ.get("ROOTWARD_BENCHMARK_BESIDE", "b1f7a5b")
_CHECKOUT = Path(__file__).parent.parent


@contextmanager
def release() -> Iterator[dict[str, str]]:
    """The environment variables with which Python imports `RELEASE` in place of this checkout."""
    for package in ("plugin", "exporters"):  # As pip does, or only this side might lack bytecode.
        compileall.compile_dir(_CHECKOUT / package, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        archive, source, site = (Path(name, each) for each in ("source.tar", "source", "site"))
        subprocess.run(["git", "archive", "--output", archive, RELEASE], cwd=_CHECKOUT, check=True)
        shutil.unpack_archive(archive, source)
        install = ["-m", "pip", "install", "--quiet", "--no-deps", "--target", site, source]
        subprocess.run([sys.executable, *install], check=True, capture_output=True)
        # The metadata in the working folder would otherwise hide the release's entry points.
        yield {"PYTHONPATH": str(site), "PYTHONSAFEPATH": "1"}
