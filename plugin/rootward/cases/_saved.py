"""What a saved case knows beyond its tables: snapshot.json and models.npz."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from pydantic import TypeAdapter, ValidationError

from rootward.cases._names import Names
from rootward.cases._text import MEGABYTE, check_size, naming, read_json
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

_MOST_JSON_BYTES = 64 * MEGABYTE
_MOST_ARRAY_BYTES = 512 * MEGABYTE
_LATEST = 1e11  # The year 5138.
_FIX = "Copy it again, or remove snapshot.json to diagnose the tables alone."

_Key = TypeVar("_Key")


@dataclass(frozen=True)
class Saved:
    """A snapshot that lacks the series of metrics.csv, and the names to find them by."""

    rest: Snapshot
    names: Names
    has_table: bool

    def complete(self, times: Values, series: Mapping[Kpi, Values], graph: CallGraph) -> Snapshot:
        """Add the tables as they are now: what was edited in them holds."""
        rest = _at_times(self.rest, times)
        series = dict(series)
        for kpi in rest.series.keys() & series.keys():
            series[kpi] = np.where(np.isnan(series[kpi]), rest.series[kpi], series[kpi])
        is_as_saved = set(graph.calls) == set(rest.graph.calls)
        return replace(rest, series=series, graph=rest.graph if is_as_saved else graph)


def read_saved(folder: Path) -> Saved:
    with naming(folder / "snapshot.json"):
        document = read_json(folder / "snapshot.json", _MOST_JSON_BYTES, _FIX)
        check_version(document)
    with naming(path := folder / "models.npz"):
        if not path.exists():
            raise InputError(f"this file is missing. {_FIX}")
        check_size(path, _MOST_ARRAY_BYTES)
        with path.open("rb") as file:
            arrays = unpack_arrays(file, _MOST_ARRAY_BYTES)
    with naming(folder / "snapshot.json"):
        rest = decode_snapshot(document, arrays)
        _check(rest)
        try:
            names = TypeAdapter(Names).validate_python(document.get("names"))
        except ValidationError:
            raise InputError(f"its `names` are damaged. {_FIX}") from None
    return Saved(rest, names, bool(document.get("has_table")))


def _check(rest: Snapshot) -> None:
    seconds = np.array(
        [
            *(time for s in rest.symptoms for time in (s.fired_at, s.lookback or 0)),
            *(change.at for change in rest.changes),
            *rest.times,
        ]
    )
    if not ((seconds >= 0) & (seconds < _LATEST)).all() or (np.diff(rest.times) < 1e-3).any():
        raise InputError(f"its times are out of range or out of order. {_FIX}")
    # Many series could name the same row.
    tables = (rest.series, rest.slices, rest.node_series, rest.usual, rest.shocks)
    if sum(len(table) for table in tables) * rest.times.nbytes > _MOST_ARRAY_BYTES:
        raise InputError(f"its series exceed the limit of {_MOST_ARRAY_BYTES // MEGABYTE} MB.")


def _at_times(rest: Snapshot, times: Values) -> Snapshot:
    """The same snapshot at the table's times, in case rows were cut or added."""
    # The table's reader rounds times to the millisecond.
    slack = max(rest.step / 4, 0.002)
    if len(times) == len(rest.times) and (np.abs(times - rest.times) <= slack).all():
        return rest
    saved = np.append(rest.times, np.inf)
    source = np.searchsorted(saved, times - slack)
    source[saved[source] > times + slack] = -1

    def moved(table: Mapping[_Key, Values]) -> dict[_Key, Values]:
        return {key: np.append(values, np.nan)[source] for key, values in table.items()}

    return replace(
        rest,
        times=times,
        series=moved(rest.series),
        slices=moved(rest.slices),
        node_series=moved(rest.node_series),
        usual=moved(rest.usual),
        shocks=moved(rest.shocks),
    )
