"""Opens the files of a case, plain, gzipped or zipped, within limits and with clear errors."""

import gzip
import io
import json
import shutil
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import charset_normalizer

from rootward.model import InputError

MEGABYTE = 1 << 20
_MAX_LINE_LENGTH = 16 * MEGABYTE
_MAX_COMPRESSION_RATIO = 1032  # Of deflate.
_UNREADABLE = "this is not text, or it is UTF-16 without a byte-order mark. Save it as UTF-8."
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")

_FILES = {"metrics.csv", "metrics.csv.gz", "calls.csv", "logs.csv", "logs.csv.gz", "alert.json"}
_FILES |= {"snapshot.json", "models.npz"}
_MAX_ZIP_BYTES = 512 * MEGABYTE
# The other methods unpack without a bound, whatever size a member claims.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong in reading `path` into an `InputError` that starts with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short. Copy it again.") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}.") from None


def quoted(text: str) -> str:
    """A user's text, short and with its control characters escaped, for a message."""
    return repr(text if len(text) <= 60 else text[:60] + "...")


def check_size(path: Path, limit: int) -> None:
    """Refuse a file that unpacks to more than `limit` bytes, before any of it is kept."""
    if path.exists() and not path.is_file():
        raise InputError("this is not a plain file. Save the data to one first.")
    size = path.stat().st_size
    if size <= limit < size * _MAX_COMPRESSION_RATIO:
        with _unpacked(path) as stream:
            size = stream.seek(limit + 1) if isinstance(stream, gzip.GzipFile) else size
    if size > limit:
        raise InputError(
            f"it holds more than the limit of {limit // MEGABYTE} MB, unpacked."
            " Leave out what is not needed."
        )


def read_json(path: Path, limit: int, fix: str) -> Any:
    check_size(path, limit)
    text = "".join(read_lines(path, max_length=limit))
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON ({error}). {fix}") from None


def read_lines(path: Path, max_length: int = _MAX_LINE_LENGTH) -> Generator[str, None, None]:
    with _unpacked(path) as stream:
        if stream.peek(8).startswith(_NOT_TEXT):
            raise InputError("this is a workbook or an archive. Save it as CSV, plain or gzipped.")
        encoding = _encoding(stream.read())
        stream.seek(0)
        with io.TextIOWrapper(stream, encoding) as text:
            if "\0" in text.read(8):
                raise InputError(_UNREADABLE)
            text.seek(0)
            while line := text.readline(max_length + 1):
                if len(line) > max_length:
                    raise InputError(
                        f"a line is longer than the limit of {max_length // MEGABYTE} MB."
                        " Leave out what is not needed."
                    )
                yield line.lstrip("\ufeff")  # Files that were joined have a mark each.


@contextmanager
def _unpacked(path: Path) -> Iterator[gzip.GzipFile | io.BufferedReader]:
    with path.open("rb") as file:
        yield gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file


def _encoding(content: bytes) -> str:
    # An empty sample leaves the choice to a byte-order mark and to what decodes. Judged as
    # language, a table of numbers or a coloured log is noise, and UTF-8 can lose to a code page.
    match = charset_normalizer.from_bytes(
        content,
        cp_isolation=["utf_8", "cp1252", "utf_16", "utf_32"],
        steps=1,
        chunk_size=0,
        preemptive_behaviour=False,
    ).best()
    if match is None:
        raise InputError(_UNREADABLE)
    return match.encoding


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
        if sum(member.file_size for member in members.values()) > _MAX_ZIP_BYTES:
            raise InputError(f"it holds more than the limit of {_MAX_ZIP_BYTES // MEGABYTE} MB.")
        for name, member in members.items():
            if member.compress_type not in _METHODS:
                raise InputError("it uses an unusual compression. Unpack it first.")
            with archive.open(member) as source, (folder / name.name).open("wb") as target:
                shutil.copyfileobj(source, target)
