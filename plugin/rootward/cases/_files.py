"""Reads a user's file as text or JSON, whatever its compression, encoding and line ends."""

import codecs
import gzip
import io
import json
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rootward.model import InputError

MEGABYTE = 1 << 20
_MAX_LINE_LENGTH = 16 * MEGABYTE
_MAX_COMPRESSION_RATIO = 1032  # Of deflate.
# UTF-32 comes first, because one of its marks begins with UTF-16's.
_ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong in reading `path` into an `InputError` that starts with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short. Copy it again.") from None
    except UnicodeError:
        raise InputError(f"{path}: this is not readable text. Save it as UTF-8.") from None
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
        encoding = _encoding(stream.peek(8)[:8])
        with io.TextIOWrapper(stream, encoding, errors="surrogateescape") as text:
            while line := text.readline(max_length + 1):
                if len(line) > max_length:
                    raise InputError(
                        f"a line is longer than the limit of {max_length // MEGABYTE} MB."
                        " Leave out what is not needed."
                    )
                yield line if line.isascii() else _decoded(line)


@contextmanager
def _unpacked(path: Path) -> Iterator[gzip.GzipFile | io.BufferedReader]:
    with path.open("rb") as file:
        yield gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file


def _encoding(start: bytes) -> str:
    if start.startswith(_NOT_TEXT):
        raise InputError("this is a workbook or an archive. Save it as CSV, plain or gzipped.")
    for mark, encoding in _ENCODING_BY_MARK.items():
        if start.startswith(mark):
            return encoding
    if start[1:2] == b"\0":
        return "utf-16-le"
    return "utf-16-be" if start[:1] == b"\0" else "utf-8"


def _decoded(line: str) -> str:
    """Decode a line that is not UTF-8 as cp1252, which Excel writes on Windows."""
    try:
        line.encode()
    except UnicodeEncodeError:
        return line.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return line.lstrip("\ufeff")
