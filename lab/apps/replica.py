"""One process of an app, as the stack and the faults see it."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from lab.apps.settings import Behaviour, Settings
from lab.servers.process import HOST, Process

_REPOSITORY = Path(__file__).resolve().parents[2]


class Replica:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self.settings, self._file = settings, folder / "settings.json"
        settings.write(self._file)
        self.process = Process(
            settings.name,
            [sys.executable, "-m", "lab.apps", self._file, HOST],
            settings.port,
            folder,
            env={"PYTHONPATH": str(_REPOSITORY)},
            is_ready=self._is_listening,
            stop_signal=signal.SIGKILL,  # It has nothing to save, and may have requests that hang.
        )

    @contextmanager
    def behaving(self, behaviour: Behaviour) -> Iterator[None]:
        """Change its behaviour for the length of a `with` block, without a restart."""
        self.settings.model_copy(update={"behaviour": behaviour}).write(self._file)
        try:
            yield
        finally:
            self.settings.write(self._file)

    def redeploy(self, **changes: object) -> None:
        """Replace the process by one with other settings, without refusing a connection."""
        self.settings = self.settings.model_copy(update=changes)
        self.settings.write(self._file)
        self.process.replace()

    def _is_listening(self) -> bool:
        """Asks the newest process itself, since the one before it may still hold the port."""
        with suppress(psutil.NoSuchProcess):
            sockets = (
                each for member in self.process.family() for each in member.net_connections()
            )
            return any(each.status == psutil.CONN_LISTEN for each in sockets)
        return False
