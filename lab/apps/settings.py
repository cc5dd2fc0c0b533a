"""The file that tells one process of an app what to do."""

import zlib
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel

from lab.wiring import Library, StoreKind


class Behaviour(BaseModel, frozen=True):
    """The settings that faults change. An app reads them again for each request or message."""

    lock_timeout: int | None = 2
    failing_share: float = 0.0
    leaks_connections: bool = False
    extra_seconds_per_message: float = 0.0


class Settings(BaseModel, frozen=True):
    """`calls`, `stores` and `outside` hold URLs. `work` is in seconds a request or message."""

    name: str
    program: Library | Literal["worker"]
    port: int
    work: float
    calls: tuple[str, ...] = ()
    stores: dict[StoreKind, str] = {}
    queue: str = ""
    outside: str | None = None
    ca_file: str | None = None
    disk: Path | None = None
    behaviour: Behaviour = Behaviour()
    # These, and `stores`, are read only at the start.
    build: int = 0
    has_bug: bool = False

    @property
    def version(self) -> str:
        return f"1.{self.build}.0"

    @property
    def config_hash(self) -> int:
        """A checksum of what an operator would configure. It is the same for all replicas."""
        configured = self.model_dump_json(exclude={"port", "behaviour", "build", "has_bug"})
        return zlib.crc32(configured.encode())

    @classmethod
    def read(cls, path: Path) -> Self:
        return cls.model_validate_json(path.read_bytes())

    def write(self, path: Path) -> None:
        """Replace the file in one step, as the app may be reading it."""
        draft = path.with_suffix(".draft")
        draft.write_text(self.model_dump_json())
        draft.replace(path)
