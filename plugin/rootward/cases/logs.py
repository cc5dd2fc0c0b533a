"""Reads logs.csv, the log lines of a case, into counts of masked patterns."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from rootward.cases.cells import parse_times
from rootward.cases.files import MEGABYTE, check_size, file_errors, read_lines
from rootward.cases.sheet import CsvSheet, find_sheet
from rootward.cases.table import TIME_HEADING
from rootward.logs import AFTERMATH, HISTORY, count_patterns, read_entries
from rootward.model import Gap, GapKind, InputError, Log, Service, Snapshot, Values

_MAX_BYTES = 256 * MEGABYTE
_COLUMNS = "`time`, `service` and `line`"
_SERVICE_HEADINGS = ("service", "service_name", "app")
_LINE_HEADINGS = ("line", "message", "msg", "log")
# A silence of all services is a hole in the recording if it lasts this many seconds, and this
# many times as long as is usual among its neighbours on either side.
_SHORTEST_HOLE, _HOLE_FACTOR, _NEIGHBOURS = 30.0, 20, 20
_NEAR_THE_ALERT = 900.0

_Row = tuple[int, str, str, str]  # The line number, and the cells of time, service and line.


def with_logs(snapshot: Snapshot, folder: Path, service: Callable[[str], Service]) -> Snapshot:
    """The snapshot with the patterns of the folder's logs.csv, if it has one."""
    paths = (folder / name for name in ("logs.csv", "logs.csv.gz"))
    if not (path := next(filter(Path.exists, paths), None)) or not snapshot.symptoms:
        return snapshot
    with file_errors(path):
        check_size(path, _MAX_BYTES)
        with closing(read_lines(path)) as text_lines:
            numbered = enumerate(text_lines, start=1)
            # Only its header is used: a sheet's rows cannot span lines, as a stack trace does.
            sheet = find_sheet(
                (text for _, text in numbered), lambda row: bool(_columns(row)), _COLUMNS
            )
            rows = list(_read_rows(sheet, numbered))
        if not rows:
            return snapshot
        heading = sheet.header[_columns(sheet.header)[0]]
        times, _ = parse_times([row[1] for row in rows], [row[0] for row in rows], heading)
    fired = min(symptom.fired_at for symptom in snapshot.symptoms)
    end = fired + AFTERMATH
    if not np.any((times >= fired - _NEAR_THE_ALERT) & (times < end)):
        text = "No line of logs.csv is from the time of the alert. Check the zone of its times."
        return replace(snapshot, gaps=(*snapshot.gaps, Gap(GapKind.UNMEASURED, text)))

    # Lines of the same instant keep their order, which is reversed in a file with the newest first.
    order = np.arange(len(rows))[:: -1 if times[0] > times[-1] else 1]
    order = order[np.argsort(times[order], kind="stable")]
    order = order[(times[order] >= end - HISTORY) & (times[order] < end)]
    lines = defaultdict(list)
    services = {name: service(name) for name in dict.fromkeys(row[2] for row in rows)}
    for row, at in zip(order.tolist(), times[order].tolist(), strict=True):
        lines[services[rows[row][2]]].append((at, rows[row][3]))
    spans = _recorded(times[order])
    names = snapshot.names | {each.name for each in lines}
    logs = {of: Log(spans, count_patterns(read_entries(own), names)) for of, own in lines.items()}
    return replace(snapshot, logs=logs)


def _recorded(times: Values) -> tuple[tuple[float, float], ...]:
    """The periods from the first line to the last, without the holes."""
    times = np.unique(times)
    silences = np.diff(times)

    def is_hole(place: int) -> bool:
        sides = (silences[:place][-_NEIGHBOURS:], silences[place + 1 :][:_NEIGHBOURS])
        return all(len(s) and _HOLE_FACTOR * np.median(s) < silences[place] for s in sides)

    holes = list(filter(is_hole, np.flatnonzero(silences > _SHORTEST_HOLE).tolist()))
    starts, ends = times[[0, *(place + 1 for place in holes)]], times[[*holes, -1]]
    return tuple(zip(starts.tolist(), ends.tolist(), strict=True))


def _read_rows(sheet: CsvSheet, numbered: Iterator[tuple[int, str]]) -> Iterator[_Row]:
    texts = (text for _, text in numbered)
    columns, width = _columns(sheet.header), len(sheet.header)
    for number, text in numbered:
        if text.lstrip().startswith(("#", "```")):
            continue
        cells = text.rstrip("\n\x1a").split(sheet.delimiter, width - 1)
        # An unquoted log line in the last column is taken whole, whatever it holds.
        if columns[2] != width - 1 or any(cell.lstrip()[:1] == '"' for cell in cells):
            cells = _quoted_cells(chain([text], texts), sheet.delimiter, number)
        cells += [""] * (width - len(cells))
        time, service, line = (cells[column] for column in columns)
        time, service = time.strip(), service.strip()
        if time and service and time != sheet.header[columns[0]]:
            yield number, time, service, line
        elif not (time and service) and (time or service or line.strip(f"{sheet.delimiter} ")):
            raise InputError(
                f"line {number} needs a time and a service."
                " Put quotes around a log line that spans several lines."
            )


def _quoted_cells(lines: Iterator[str], delimiter: str, number: int) -> list[str]:
    """Takes as many lines as the row has."""
    try:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        return next(rows)
    except csv.Error as error:
        raise InputError(f"line {number} is not CSV ({error}). Check its quotes.") from None


def _columns(header: list[str]) -> list[int]:
    """The places of the time, the service and the line. Empty unless all three are there."""
    names = [name.lower() for name in header]
    found = (
        [place for place, name in enumerate(names) if TIME_HEADING.fullmatch(name)],
        [names.index(name) for name in _SERVICE_HEADINGS if name in names],
        [names.index(name) for name in _LINE_HEADINGS if name in names],
    )
    return [places[0] for places in found] if all(found) else []
