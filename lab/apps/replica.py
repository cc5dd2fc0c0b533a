"""One process of an app, as the stack and the faults see it."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lab.apps.settings import Behaviour, Settings
from lab.servers.process import HOST, Process

_REPOSITORY = Path(__file__).resolve().parents[2]


class Replica:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._file = settings, folder / "settings.json"
        settings.write(self._file)
        self.process = Process(
            settings.name,
            [sys.executable, "-m", "lab.apps", self._file, HOST],
            settings.port,
            folder,
            env={"PYTHONPATH": str(_REPOSITORY)},
            stop_signal=signal.SIGKILL,  # It has nothing to save, and may have requests that hang.
        )

    @contextmanager
    def behaving(self, behaviour: Behaviour) -> Iterator[None]:
        """Change its behaviour for the length of a `with` block, without a restart."""
        self._settings.model_copy(update={"behaviour": behaviour}).write(self._file)
        try:
            yield
        finally:
            self._settings.write(self._file)
