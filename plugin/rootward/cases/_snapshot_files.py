"""Reads snapshot.json and models.npz, which hold what a saved case's CSV files cannot."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from pydantic import TypeAdapter, ValidationError

from rootward.cases._files import MEGABYTE, check_size, file_errors, read_json
from rootward.cases._names import CsvNames
from rootward.cases.table import MAX_EPOCH
from rootward.model import (
    CallGraph,
    InputError,
    Kpi,
    Snapshot,
    Values,
    check_version,
    decode_snapshot,
    unpack_arrays,
)

_MAX_JSON_BYTES = 64 * MEGABYTE
_MAX_ARRAY_BYTES = 512 * MEGABYTE
_FIX = "Copy it again, or remove snapshot.json to diagnose the tables alone."

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class SavedSnapshot:
    """A snapshot without the series of metrics.csv, and the names of that file's columns."""

    partial: Snapshot
    names: CsvNames
    has_table: bool

    def complete(self, times: Values, series: Mapping[Kpi, Values], graph: CallGraph) -> Snapshot:
        """Add the series and calls of the CSV files, which win if the user has edited them."""
        partial = _at_times(self.partial, times)
        series = dict(series)
        for kpi in partial.series.keys() & series.keys():
            series[kpi] = np.where(np.isnan(series[kpi]), partial.series[kpi], series[kpi])
        is_as_saved = set(graph.calls) == set(partial.graph.calls)
        return replace(partial, series=series, graph=partial.graph if is_as_saved else graph)


def read_saved(folder: Path) -> SavedSnapshot:
    with file_errors(folder / "snapshot.json"):
        document = read_json(folder / "snapshot.json", _MAX_JSON_BYTES, _FIX)
        check_version(document)
    with file_errors(path := folder / "models.npz"):
        if not path.exists():
            raise InputError(f"this file is missing. {_FIX}")
        check_size(path, _MAX_ARRAY_BYTES)
        with path.open("rb") as file:
            arrays = unpack_arrays(file, _MAX_ARRAY_BYTES)
    with file_errors(folder / "snapshot.json"):
        partial = decode_snapshot(document, arrays)
        _check(partial)
        try:
            names = TypeAdapter(CsvNames).validate_python(document.get("names"))
        except ValidationError:
            raise InputError(f"its `names` are damaged. {_FIX}") from None
    return SavedSnapshot(partial, names, bool(document.get("has_table")))


def _check(partial: Snapshot) -> None:
    seconds = np.array(
        [
            *(time for s in partial.symptoms for time in (s.fired_at, s.lookback or 0)),
            *(change.at for change in partial.changes),
            *partial.times,
        ]
    )
    if not ((seconds >= 0) & (seconds < MAX_EPOCH)).all() or (np.diff(partial.times) < 1e-3).any():
        raise InputError(f"its times are out of range or out of order. {_FIX}")
    # Many series could name the same row.
    tables = (partial.series, partial.slices, partial.node_series, partial.usual, partial.shocks)
    if sum(len(table) for table in tables) * partial.times.nbytes > _MAX_ARRAY_BYTES:
        raise InputError(f"its series exceed the limit of {_MAX_ARRAY_BYTES // MEGABYTE} MB.")


def _at_times(partial: Snapshot, times: Values) -> Snapshot:
    """The same snapshot at the table's times, in case rows were cut or added."""
    # The table's reader rounds times to the millisecond.
    slack = max(partial.step / 4, 0.002)
    if len(times) == len(partial.times) and (np.abs(times - partial.times) <= slack).all():
        return partial
    saved = np.append(partial.times, np.inf)
    source = np.searchsorted(saved, times - slack)
    source[saved[source] > times + slack] = -1

    def moved(table: Mapping[_Key, Values]) -> dict[_Key, Values]:
        return {key: np.append(values, np.nan)[source] for key, values in table.items()}

    return replace(
        partial,
        times=times,
        series=moved(partial.series),
        slices=moved(partial.slices),
        node_series=moved(partial.node_series),
        usual=moved(partial.usual),
        shocks=moved(partial.shocks),
    )
