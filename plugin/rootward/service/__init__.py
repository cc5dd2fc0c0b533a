"""Private: the long-running service."""

from rootward.config import Settings
from rootward.service.publishing import exporter_context, find_exporters
from rootward.service.store import open_read_only

__all__ = ["exporter_context", "find_exporters", "open_read_only", "serve"]


def serve(settings: Settings) -> None:
    """Run until SIGTERM or Ctrl-C. Raise `InputError` if the settings do not allow a start.

    A job that hangs leaves a thread behind, so end the process with `os._exit` afterwards.
    """
    # Imported late: the worker process and `doctor` need neither Flask nor DBOS.
    from rootward.service._serve import run

    run(settings)
