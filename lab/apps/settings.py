"""The file that tells one replica of an app what to do."""

from pathlib import Path
from typing import Self

from pydantic import BaseModel

from lab.wiring import Library, StoreKind


class Behaviour(BaseModel, frozen=True):
    """The settings that faults change. An app reads them again for each request."""

    lock_timeout: float | None = 2.0


class Settings(BaseModel, frozen=True):
    """`calls` has the URL of each app that it calls, and `stores` that of each store."""

    name: str
    library: Library
    port: int
    calls: tuple[str, ...] = ()
    stores: dict[StoreKind, str] = {}
    behaviour: Behaviour = Behaviour()

    @classmethod
    def read(cls, path: Path) -> Self:
        return cls.model_validate_json(path.read_bytes())

    def write(self, path: Path) -> None:
        """Replace the file in one step, as the app may be reading it."""
        draft = path.with_suffix(".draft")
        draft.write_text(self.model_dump_json())
        draft.replace(path)
