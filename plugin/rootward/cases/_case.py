"""A case folder as a snapshot."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from rootward.cases._calls import read_calls
from rootward.cases._symptoms import read_symptoms
from rootward.cases._table import Table, read_table
from rootward.cases._text import MEGABYTE, naming, quoted
from rootward.model import CallGraph, InputError, Kpi, Service, Snapshot, Symptom, Values

_CONTENTS = "A case is a folder with metrics.csv, alert.json and, optionally, calls.csv."
_MOST_BYTES = 512 * MEGABYTE
# Rows may end a little before the alert fires. Time zones are at least half an hour apart.
_ZONE_SLACK = 900


def read_case(folder: str | PathLike[str]) -> Snapshot:
    """Read a case folder, or raise an `InputError` that names the file, the cause and the fix."""
    folder = Path(folder)
    with naming(folder):
        metrics = _metrics_path(folder)
        has_calls = (folder / "calls.csv").exists()
    symptoms = read_symptoms(folder / "alert.json")
    table = read_table(metrics, near=symptoms[0].fired_at, max_bytes=_MOST_BYTES)
    service, symptoms = _name_services(symptoms)
    with naming(metrics):
        _check_time_zone(table, symptoms)
        series = _series(table, service)
    graph = CallGraph()
    if has_calls and (calls := read_calls(folder / "calls.csv")):
        graph = CallGraph("file", tuple((service(a), service(b)) for a, b in calls))
    return Snapshot(table.times, series, graph, symptoms, table.gaps)


def _metrics_path(folder: Path) -> Path:
    if not folder.is_dir():
        problem = "this is not a folder" if folder.exists() else "there is no such folder"
        raise InputError(f"{problem}. {_CONTENTS}")
    found = [path for name in ("metrics.csv", "metrics.csv.gz") if (path := folder / name).exists()]
    if not found:
        raise InputError(f"metrics.csv is missing. {_CONTENTS}")
    if not (folder / "alert.json").exists():
        raise InputError(f"alert.json is missing. {_CONTENTS}")
    # Whoever unpacked a copy beside the original did so to edit it.
    return found[0]


def _name_services(
    symptoms: tuple[Symptom, ...],
) -> tuple[Callable[[str], Service], tuple[Symptom, ...]]:
    """The tables name no namespace, so all share the alerts' one, if the alerts agree on it."""
    namespaces = {symptom.service.namespace for symptom in symptoms if symptom.service} - {""}
    namespace = namespaces.pop() if len(namespaces) == 1 else ""

    def service(name: str) -> Service:
        return Service(name.strip(), namespace)

    return service, tuple(
        replace(s, service=s.service and service(s.service.name)) for s in symptoms
    )


def _series(table: Table, service: Callable[[str], Service]) -> dict[Kpi, Values]:
    series = {}
    for column, values in table.columns.items():
        owner, _, signal = column.rpartition("/")
        caller, arrow, callee = owner.rpartition("->")
        if not (callee.strip() and signal) or (arrow and not caller.strip()):
            raise InputError(
                f"the column {quoted(column)} must be called service/signal or"
                " caller->callee/signal, like cart/latency. Rename or remove it."
            )
        kpi = Kpi(service(callee), signal.strip(), service(caller) if arrow else None)
        if kpi in series:
            raise InputError(f"two columns stand for {quoted(column)}. Remove one.")
        series[kpi] = values
    return series


def _check_time_zone(table: Table, symptoms: Sequence[Symptom]) -> None:
    first, last = table.times[0], table.times[-1] + _ZONE_SLACK
    if table.assumed_utc and not any(first <= symptom.fired_at <= last for symptom in symptoms):
        raise InputError(
            "its times have no zone, and read as UTC they do not cover the alert."
            " Export them in UTC, or add their offset, like 2026-01-05T14:02:00+01:00."
        )
