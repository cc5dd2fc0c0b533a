"""Makes the diagnosis of an alert with the label `sabotage` raise, hang or kill its process."""

import os

_SITECUSTOMIZE = """
import os, signal, sys, threading

if "rootward.service.worker._main" in sys.orig_argv:
    from rootward import pipeline

    def investigate(collector, alerts, now, fits, investigate=pipeline.investigate):
        match alerts[0].labels.get("sabotage"):
            case "raise":
                raise ZeroDivisionError("hunter2")
            case "hang":
                threading.Event().wait()
            case "kill":
                os.kill(os.getpid(), signal.SIGKILL)
        return investigate(collector, alerts, now, fits)

    pipeline.investigate = investigate
"""


def sabotaged(folder):
    """The environment in which that is so."""
    (folder / "sabotage").mkdir()
    (folder / "sabotage" / "sitecustomize.py").write_text(_SITECUSTOMIZE)
    paths = [str(folder / "sabotage"), os.environ.get("PYTHONPATH")]
    return {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
