"""Reads a case folder: its snapshot, its alerts and its true cause."""

import os.path
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from pydantic import TypeAdapter, ValidationError

from rootward.cases.alerts import read_alerts, read_symptoms
from rootward.cases.cells import MAX_EPOCH
from rootward.cases.files import (
    MEGABYTE,
    check_size,
    file_errors,
    quoted,
    read_json,
    read_lines,
    unzipped,
)
from rootward.cases.logs import with_logs
from rootward.cases.names import CsvNames, MeasuredNames
from rootward.cases.sheet import find_sheet
from rootward.cases.table import MetricsTable, read_table
from rootward.cases.zone import check_utc
from rootward.model import (
    Alert,
    Gap,
    GapKind,
    InputError,
    Kpi,
    Service,
    Snapshot,
    Symptom,
    Truth,
    Values,
)
from rootward.model.codec import check_version, decode_snapshot, unpack_arrays
from rootward.model.snapshot import MAX_VALUE

_MAX_CALLS_BYTES = 16 * MEGABYTE
_MAX_JSON_BYTES = 64 * MEGABYTE
_MAX_BYTES = 512 * MEGABYTE
_SAVED_FIX = "Copy it again, or remove snapshot.json to diagnose the tables alone."

_Key = TypeVar("_Key")

_TRUTH_FIX = (
    'Write {"service": "NAME"} for the true cause, or {"kind": "quiet"} if nothing was wrong.'
)
_TRUTH_VALUES = {
    "kind": '"fault", "faint" or "quiet"',
    "began": 'a time with its zone, like "2026-01-15T14:00:00Z"',
}

_CONTENTS = "A case is a folder with metrics.csv, alert.json and, optionally, calls.csv."


def read_case(folder: str | PathLike[str]) -> Snapshot:
    """Read a case folder, or a zip file of one.

    An `InputError` names the file, the cause and the fix.
    """
    with _opened(Path(folder)) as path:
        with file_errors(path):
            is_saved = (path / "snapshot.json").exists()
        return _read_saved_case(path) if is_saved else _read_plain_case(path)


def read_case_alerts(folder: str | PathLike[str]) -> tuple[Alert, ...]:
    """The alerts of a case, of which its snapshot keeps only the symptoms."""
    with _opened(Path(folder)) as path:
        return read_alerts(path / "alert.json")


def read_truth(folder: Path) -> tuple[Truth | None, tuple[str, ...]]:
    """The folder's truth if it has one, and a warning if keys of the file are ignored."""
    path = folder / "truth.json"
    try:
        with file_errors(path):
            if not os.path.lexists(path):
                return None, ()
            document = read_json(path, _MAX_JSON_BYTES, _TRUTH_FIX)
            if not isinstance(document, dict):
                raise InputError(f"it must hold one JSON object. {_TRUTH_FIX}")
            fields = {key.strip().lower(): value for key, value in document.items()} | document
            truth = _truth_from(fields)
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
        raise InputError(f"{path} cannot be read: {cause}") from None
    # Not an error: users keep keys of their own in these files.
    if not (unknown := [key for key in document if key.strip().lower() not in Truth.model_fields]):
        return truth, ()
    warning = (
        f"{path}: Rootward ignores {', '.join(map(quoted, unknown[:10]))}."
        f" The keys are {', '.join(Truth.model_fields)}."
    )
    if not truth.service and truth.kind != "quiet":
        warning += f" The file names no cause, so the case is not scored. {_TRUTH_FIX}"
    return truth, (warning,)


def _truth_from(fields: dict[str, Any]) -> Truth:
    for key in ("kind", "service", "namespace"):
        if isinstance(value := fields.get(key), str):
            fields[key] = value.strip().lower() if key == "kind" else value.strip()
    try:
        return Truth.model_validate(fields)
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
        expected = _TRUTH_VALUES.get(key, "one text in double quotes")
        raise InputError(f"`{key}` is {quoted(str(fields[key]))}. Write {expected}.") from None


def _opened(path: Path) -> AbstractContextManager[Path]:
    with file_errors(path):
        return unzipped(path) if path.is_file() else nullcontext(path)


def _read_plain_case(folder: Path) -> Snapshot:
    metrics = _metrics_path(folder)
    symptoms = read_symptoms(folder / "alert.json")
    # The tables name no namespace, so all share the alerts' one, if the alerts agree on it.
    namespaces = {symptom.service.namespace for symptom in symptoms if symptom.service} - {""}
    names = CsvNames(namespaces.pop() if len(namespaces) == 1 else "")
    table, series = _read_metrics(metrics, names, symptoms)
    measured = MeasuredNames(names, (end for k in series for end in (k.service, k.caller) if end))
    symptoms = tuple(
        replace(s, service=s.service and measured.service(s.service.name)) for s in symptoms
    )
    snapshot = Snapshot(table.times, series, symptoms, table.gaps)
    snapshot = _with_calls(snapshot, folder, measured.service)
    named = [*(end for call in snapshot.calls for end in call), *(s.service for s in symptoms)]
    snapshot = with_logs(snapshot, folder, measured.service)
    misspelled = _misspelled([*filter(None, named), *snapshot.logs], {k.service for k in series})
    return replace(snapshot, gaps=(*snapshot.gaps, *misspelled))


def _read_saved_case(folder: Path) -> Snapshot:
    """The saved snapshot with the series and calls of the CSV files, which may have been edited."""
    # First, because a newer format may have other files.
    saved, names, has_table = _read_snapshot(folder)
    metrics = _metrics_path(folder)
    saved = _with_calls(saved, folder, names.service)
    if not has_table:
        return saved
    table, series = _read_metrics(metrics, names, saved.symptoms)
    saved = _at_times(saved, table.times)
    for kpi, values in saved.series.items():
        if kpi in series:
            is_unwritable = np.isnan(series[kpi]) & (np.abs(values) > MAX_VALUE)
            series[kpi] = np.where(is_unwritable, values, series[kpi])
        elif (np.abs(values) <= MAX_VALUE).any():
            series[kpi] = values  # Format 1 kept the series of nodes out of the table.
    snapshot = replace(saved, series=series, gaps=saved.gaps + table.gaps)
    return with_logs(snapshot, folder, names.service)


def _read_snapshot(folder: Path) -> tuple[Snapshot, CsvNames, bool]:
    """What the CSV files cannot hold, the names in them, and whether metrics.csv has any rows."""
    with file_errors(folder / "snapshot.json"):
        document = read_json(folder / "snapshot.json", _MAX_JSON_BYTES, _SAVED_FIX)
        check_version(document)
    with file_errors(path := folder / "models.npz"):
        if not path.exists():
            raise InputError(f"this file is missing. {_SAVED_FIX}")
        check_size(path, _MAX_BYTES)
        with path.open("rb") as file:
            arrays = unpack_arrays(file, _MAX_BYTES)
    with file_errors(folder / "snapshot.json"):
        saved = decode_snapshot(document, arrays)
        _check(saved)
        try:
            names = TypeAdapter(CsvNames).validate_python(document.get("names"))
        except ValidationError:
            raise InputError(f"its `names` are damaged. {_SAVED_FIX}") from None
    return saved, names, bool(document.get("has_table"))


def _check(saved: Snapshot) -> None:
    seconds = np.array(
        [
            *(time for s in saved.symptoms for time in (s.fired_at, s.lookback or 0)),
            *(change.at for change in saved.changes),
            *saved.times,
        ]
    )
    if not ((seconds >= 0) & (seconds < MAX_EPOCH)).all() or (np.diff(saved.times) < 1e-3).any():
        raise InputError(f"its times are out of range or out of order. {_SAVED_FIX}")
    # Many series could name the same row.
    tables = (saved.series, saved.slices, saved.usual, saved.shocks, saved.other_metrics)
    if sum(len(table) for table in tables) * saved.times.nbytes > _MAX_BYTES:
        raise InputError(f"its series exceed the limit of {_MAX_BYTES // MEGABYTE} MB.")


def _at_times(saved: Snapshot, times: Values) -> Snapshot:
    """The same snapshot at the table's times, in case rows were cut or added."""
    # The table's reader rounds times to the millisecond.
    slack = max(saved.step / 4, 0.002)
    if len(times) == len(saved.times) and (np.abs(times - saved.times) <= slack).all():
        return saved
    old = np.append(saved.times, np.inf)
    source = np.searchsorted(old, times - slack)
    source[old[source] > times + slack] = -1

    def moved(table: Mapping[_Key, Values]) -> dict[_Key, Values]:
        return {key: np.append(values, np.nan)[source] for key, values in table.items()}

    return replace(
        saved,
        times=times,
        series=moved(saved.series),
        slices=moved(saved.slices),
        usual=moved(saved.usual),
        shocks=moved(saved.shocks),
        other_metrics=moved(saved.other_metrics),
    )


def _metrics_path(folder: Path) -> Path:
    with file_errors(folder):
        if not folder.is_dir():
            problem = "this is not a folder" if folder.exists() else "there is no such folder"
            raise InputError(f"{problem}. {_CONTENTS}")
        found = [p for name in ("metrics.csv", "metrics.csv.gz") if (p := folder / name).exists()]
        if not found:
            raise InputError(f"metrics.csv is missing. {_CONTENTS}")
        if not (folder / "alert.json").exists():
            raise InputError(f"alert.json is missing. {_CONTENTS}")
    # Whoever unpacked a copy beside the original did so to edit it.
    return found[0]


def _read_metrics(
    path: Path, names: CsvNames, symptoms: Sequence[Symptom]
) -> tuple[MetricsTable, dict[Kpi, Values]]:
    near = symptoms[0].fired_at if symptoms else None
    table = read_table(path, near=near, max_bytes=_MAX_BYTES)
    series = {}
    with file_errors(path):
        for column, values in table.columns.items():
            if (kpi := names.kpi(column)) in series:
                raise InputError(f"two columns stand for {quoted(column)}. Remove one.")
            series[kpi] = values
        if table.assumed_utc:
            check_utc(table.times, series, symptoms)
    return table, series


def _with_calls(snapshot: Snapshot, folder: Path, service: Callable[[str], Service]) -> Snapshot:
    """With the call graph of calls.csv, unless that is the one that the snapshot has."""
    rows = _read_calls(path) if (path := folder / "calls.csv").exists() else ()
    calls = dict.fromkeys((service(caller), service(callee)) for caller, callee in rows)
    if calls.keys() == set(snapshot.calls):
        return snapshot
    return snapshot.with_calls("file" if calls else "none", calls)


def _read_calls(path: Path) -> Iterator[tuple[str, str]]:
    def is_header(cells: list[str]) -> bool:
        return {"caller", "callee"} <= {cell.lower() for cell in cells}

    with file_errors(path), closing(read_lines(path)) as lines:
        check_size(path, _MAX_CALLS_BYTES)
        sheet = find_sheet(lines, is_header, "`caller` and `callee`")
        caller, callee = map([name.lower() for name in sheet.header].index, ("caller", "callee"))
        for row in sheet.rows:
            if row.text.startswith("#"):
                continue
            cells = sheet.cells(row)
            if not (cells[caller] and cells[callee]):
                raise InputError(f"line {row.line} needs both a caller and a callee.")
            yield cells[caller], cells[callee]


def _misspelled(named: Iterable[Service], measured: set[Service]) -> Iterator[Gap]:
    """A gap for each service without columns whose name nearly matches one that has some."""
    near = {_normalized(service): service for service in sorted(measured)}
    for service in dict.fromkeys(named):
        if service not in measured and (meant := near.get(_normalized(service))):
            yield Gap(
                GapKind.UNMEASURED,
                f"{quoted(service.name)} has no column in metrics.csv, but {quoted(meant.name)}"
                " has. If they are one service, spell it alike in every file.",
            )


def _normalized(service: Service) -> str:
    return re.sub(r"[\W_]", "", service.name).casefold()
