"""Unpacks a zipped case into a temporary folder."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from rootward.cases._files import MEGABYTE, file_errors
from rootward.model import InputError

_FILES = {"metrics.csv", "metrics.csv.gz", "calls.csv", "logs.csv", "logs.csv.gz", "alert.json"}
_FILES |= {"snapshot.json", "models.npz"}
_MAX_BYTES = 512 * MEGABYTE
# The other methods unpack without a bound, whatever size a member claims.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@contextmanager
def unzipped(path: Path) -> Iterator[Path]:
    """A temporary folder with the case's files. Errors from within name the zip file instead."""
    with TemporaryDirectory(prefix="rootward-") as folder:
        with file_errors(path):
            try:
                _extract(path, Path(folder))
            except (zipfile.BadZipFile, EOFError, RuntimeError, UnicodeError, zlib.error):
                raise InputError(
                    "this is not a folder, nor a whole zip file without a password."
                    " Name the case's folder, or download it again."
                ) from None
        try:
            yield Path(folder)
        except InputError as error:
            raise InputError(str(error).replace(folder, str(path))) from None


def _extract(path: Path, folder: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        paths = {PurePosixPath(m.filename.replace("\\", "/")): m for m in archive.infolist()}
        members = {name: member for name, member in paths.items() if name.name in _FILES}
        if len({name.parent for name in members}) > 1:
            raise InputError("it holds several cases. Unpack it, and name their folders.")
        if sum(member.file_size for member in members.values()) > _MAX_BYTES:
            raise InputError(f"it holds more than the limit of {_MAX_BYTES // MEGABYTE} MB.")
        for name, member in members.items():
            if member.compress_type not in _METHODS:
                raise InputError("it uses an unusual compression. Unpack it first.")
            with archive.open(member) as source, (folder / name.name).open("wb") as target:
                shutil.copyfileobj(source, target)
