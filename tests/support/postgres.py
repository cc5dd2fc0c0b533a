"""A real PostgreSQL in a temporary folder."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from rootward.demo import free_port
from tests.support.rootward import eventually


@contextmanager
def postgres():
    """Yield the URL of an empty database, or skip the test where PostgreSQL is not installed."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if not found:
        pytest.skip("PostgreSQL is not installed")
    programs, port = Path(found).resolve().parent, str(free_port())
    user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root.
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        options = {"user": user, "cwd": folder, "stdout": subprocess.DEVNULL}
        create = [programs / "initdb", "-D", folder, "-U", "rootward", "-A", "trust", "-E", "UTF8"]
        subprocess.run([*create, "--no-sync"], check=True, **options)
        address = ["-h", "127.0.0.1", "-p", port]
        quiet = ["-c", "log_min_messages=fatal"]
        run = [programs / "postgres", "-D", folder, "-F", "-k", "", *quiet, *address]
        with subprocess.Popen(run, **options) as server:
            try:
                probe = [programs / "pg_isready", "-U", "rootward", "-d", "postgres", *address]
                eventually(lambda: subprocess.call(probe, **options) == 0, "PostgreSQL")
                yield f"postgresql://rootward@127.0.0.1:{port}/postgres"
            finally:
                server.send_signal(signal.SIGQUIT)
