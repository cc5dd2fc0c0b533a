"""A user's file as lines of text, whatever its compression, encoding and line ends."""

import codecs
import gzip
import io
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path

from rootward.model import InputError

MEGABYTE = 1 << 20
_LONGEST_LINE = 16 * MEGABYTE
# UTF-32 comes first, because one of its marks begins with UTF-16's.
_ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")


@contextmanager
def naming(path: Path) -> Iterator[None]:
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


def read_lines(path: Path, limit: int) -> Generator[str, None, None]:
    """Stream the lines of a file that may unpack to at most `limit` characters."""
    with path.open("rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
        encoding = _encoding(stream.peek(4)[:8])
        with io.TextIOWrapper(stream, encoding, errors="surrogateescape") as text:
            size = 0
            while line := text.readline(_LONGEST_LINE + 1):
                size += len(line)
                if size > limit or len(line) > _LONGEST_LINE:
                    what, most = ("it", limit) if size > limit else ("a line", _LONGEST_LINE)
                    raise InputError(
                        f"{what} is longer than the limit of {most // MEGABYTE} MB."
                        " Leave out what is not needed."
                    )
                yield line if line.isascii() else _repaired(line)


def _encoding(start: bytes) -> str:
    if start.startswith(_NOT_TEXT):
        raise InputError("this is a workbook or an archive. Save it as CSV, plain or gzipped.")
    for mark, encoding in _ENCODING_BY_MARK.items():
        if start.startswith(mark):
            return encoding
    if start[1:2] == b"\0":
        return "utf-16-le"
    return "utf-16-be" if start[:1] == b"\0" else "utf-8"


def _repaired(line: str) -> str:
    """What is not UTF-8 is taken for the code page that Excel writes on Windows."""
    try:
        line.encode()
    except UnicodeEncodeError:
        return line.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return line.lstrip("\ufeff")
