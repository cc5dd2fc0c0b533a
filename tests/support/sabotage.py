"""Makes the diagnosis of an alert with the label `sabotage` raise, hang or kill its process."""

_SITECUSTOMIZE = """
import os, signal, sys, threading

if "rootward.service._examination" in sys.orig_argv:
    from rootward import pipeline

    def gather(collector, alerts, now, fits, gather=pipeline.gather):
        match alerts[0].labels.get("sabotage"):
            case "raise":
                raise ZeroDivisionError("hunter2")
            case "hang":
                threading.Event().wait()
            case "kill":
                os.kill(os.getpid(), signal.SIGKILL)
        return gather(collector, alerts, now, fits)

    pipeline.gather = gather
"""


def sabotaged(folder):
    """The environment in which that is so."""
    (folder / "sabotage").mkdir()
    (folder / "sabotage" / "sitecustomize.py").write_text(_SITECUSTOMIZE)
    return {"PYTHONPATH": str(folder / "sabotage")}
