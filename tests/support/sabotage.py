"""Makes the diagnosis of an alert with the label `sabotage` raise, hang or kill its process.

`slow` makes it wait for the file `go`. While the file `stuck` exists, a new worker does not load.
"""

import os

_SITECUSTOMIZE = """
import os, signal, sys, threading, time

def exists(name):
    return os.path.exists(os.path.join(os.path.dirname(__file__), name))

if sys.orig_argv[-2:-1] == ["worker"]:
    while exists("stuck"):
        time.sleep(0.1)

    from rootward import pipeline

    def investigate(collector, alerts, *rest, investigate=pipeline.investigate):
        match alerts[0].labels.get("sabotage"):
            case "raise":
                raise ZeroDivisionError("hunter2")
            case "hang":
                threading.Event().wait()
            case "slow":
                while not exists("go"):
                    time.sleep(0.05)
            case "kill":
                os.kill(os.getpid(), signal.SIGKILL)
        return investigate(collector, alerts, *rest)

    pipeline.investigate = investigate
"""


def sabotaged(folder):
    """The environment in which that is so."""
    (folder / "sabotage").mkdir()
    (folder / "sabotage" / "sitecustomize.py").write_text(_SITECUSTOMIZE)
    paths = [str(folder / "sabotage"), os.environ.get("PYTHONPATH")]
    return {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
