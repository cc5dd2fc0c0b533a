"""Finds what a piece of code imports."""

import subprocess
import sys


def modules_loaded_by(*statements):
    """The names of all modules in a new interpreter that has run these statements."""
    script = "\n".join([*statements, "import sys", "print(*sys.modules)"])
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
