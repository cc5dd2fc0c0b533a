"""Private: the long-running service."""

from rootward.config import Settings
from rootward.service.publishing import exporter_context, find_exporters
from rootward.service.store import Archive, Failure, open_archive

__all__ = ["Archive", "Failure", "exporter_context", "find_exporters", "open_archive", "serve"]


def serve(settings: Settings) -> None:
    """Run until SIGTERM or Ctrl-C. Raise `InputError` if the settings do not allow a start.

    A job that hangs leaves a thread behind, so end the process with `os._exit` afterwards.
    """
    # Imported late: the diagnosing process and `doctor` have no use for Flask or DBOS.
    from rootward.service._serve import run

    run(settings)
