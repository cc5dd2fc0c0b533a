"""Reads a case folder into a snapshot."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from os import PathLike
from pathlib import Path

from rootward.cases._alerts import read_alerts, read_symptoms
from rootward.cases._archive import unzipped
from rootward.cases._calls import read_calls
from rootward.cases._files import MEGABYTE, file_errors, quoted
from rootward.cases._logs import with_logs
from rootward.cases._names import CsvNames, MeasuredNames
from rootward.cases._snapshot_files import read_saved
from rootward.cases.table import MetricsTable, read_table
from rootward.model import (
    Alert,
    CallGraph,
    Gap,
    GapKind,
    InputError,
    Kpi,
    Service,
    Snapshot,
    Symptom,
    Values,
)

_CONTENTS = "A case is a folder with metrics.csv, alert.json and, optionally, calls.csv."
_MAX_BYTES = 512 * MEGABYTE
# Rows may end a little before the alert fires. Time zones are at least half an hour apart.
_ZONE_SLACK = 900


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
    graph = _read_graph(folder, measured.service)
    named = [*(end for call in graph.calls for end in call), *(s.service for s in symptoms)]
    snapshot = Snapshot(table.times, series, graph, symptoms, table.gaps)
    snapshot = with_logs(snapshot, folder, measured.service)
    misspelled = _misspelled([*filter(None, named), *snapshot.logs], {k.service for k in series})
    return replace(snapshot, gaps=(*snapshot.gaps, *misspelled))


def _read_saved_case(folder: Path) -> Snapshot:
    # First, because a newer format may have other files.
    saved = read_saved(folder)
    metrics, graph = _metrics_path(folder), _read_graph(folder, saved.names.service)
    if not saved.has_table:
        return saved.complete(saved.partial.times, saved.partial.series, graph)
    table, series = _read_metrics(metrics, saved.names, saved.partial.symptoms)
    snapshot = saved.complete(table.times, series, graph)
    snapshot = replace(snapshot, gaps=snapshot.gaps + table.gaps)
    return with_logs(snapshot, folder, saved.names.service)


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
        _check_time_zone(table, symptoms)
        for column, values in table.columns.items():
            if (kpi := names.kpi(column)) in series:
                raise InputError(f"two columns stand for {quoted(column)}. Remove one.")
            series[kpi] = values
    return table, series


def _read_graph(folder: Path, service: Callable[[str], Service]) -> CallGraph:
    if (path := folder / "calls.csv").exists() and (calls := read_calls(path)):
        return CallGraph("file", tuple(dict.fromkeys((service(a), service(b)) for a, b in calls)))
    return CallGraph()


def _check_time_zone(table: MetricsTable, symptoms: Sequence[Symptom]) -> None:
    first, last = table.times[0], table.times[-1] + _ZONE_SLACK
    if table.assumed_utc and not any(first <= symptom.fired_at <= last for symptom in symptoms):
        raise InputError(
            "its times have no zone, and read as UTC they do not cover the alert."
            " Export them in UTC, or add their offset, like 2026-01-05T14:02:00+01:00."
        )


def _misspelled(named: Iterable[Service], measured: set[Service]) -> Iterator[str]:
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
