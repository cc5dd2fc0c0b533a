"""Writes a snapshot as a case folder, or as a zip file of one."""

import gzip
import io
import json
import zipfile
from collections.abc import Sequence
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path

import numpy as np

from rootward.cases.alerts import as_webhook
from rootward.cases.files import file_errors
from rootward.cases.names import CsvNameEncoder
from rootward.model import Alert, InputError, Snapshot, Truth
from rootward.model.codec import encode_snapshot, pack_arrays
from rootward.model.snapshot import MAX_VALUE


def write_case(
    folder: str | PathLike[str],
    snapshot: Snapshot,
    alerts: Sequence[Alert],
    truth: Truth | None = None,
) -> None:
    """Save a case that `read_case` turns back into `snapshot`.

    The folder must be new or empty. On an `InputError`, no file has been left or changed.
    """
    folder, files = Path(folder), _files(snapshot, alerts, truth)
    with file_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise InputError("this folder is not empty. Save the case to a new one.")
        written = []
        try:
            for name, content in files.items():
                with (folder / name).open("xb") as file:
                    written.append(folder / name)
                    file.write(content)
        except BaseException:
            for path in written:
                path.unlink()
            raise


def zip_case(
    name: str, snapshot: Snapshot, alerts: Sequence[Alert], truth: Truth | None = None
) -> bytes:
    """A zip file that holds the case in a folder called `name`."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for file, content in _files(snapshot, alerts, truth).items():
            method = zipfile.ZIP_STORED if file.endswith("z") else zipfile.ZIP_DEFLATED
            archive.writestr(f"{name}/{file}", content, method)
    return packed.getvalue()


def _files(snapshot: Snapshot, alerts: Sequence[Alert], truth: Truth | None) -> dict[str, bytes]:
    encoder = CsvNameEncoder(snapshot)
    has_table = bool(snapshot.series and len(snapshot.times))
    document, arrays = encode_snapshot(_unwritable_samples(snapshot) if has_table else snapshot)
    document |= {"has_table": has_table, "names": asdict(encoder.names())}
    files = {
        "metrics.csv.gz": _metrics(snapshot, encoder),
        "models.npz": pack_arrays(arrays),
        "snapshot.json": json.dumps(document).encode(),
    }
    if calls := snapshot.calls:
        rows = [("caller", "callee"), *(map(encoder.services.__getitem__, call) for call in calls)]
        files["calls.csv"] = "".join(",".join(row) + "\n" for row in rows).encode()
    if truth:
        files["truth.json"] = truth.model_dump_json(indent=1, exclude_none=True).encode()
    # Last, because no folder opens without it: a case that a crash cut short is never misread.
    files["alert.json"] = json.dumps(as_webhook(alerts), indent=1).encode()
    return files


def _unwritable_samples(snapshot: Snapshot) -> Snapshot:
    """The snapshot with only the samples that metrics.csv cannot hold, such as infinities."""
    series = {
        kpi: np.where(beyond, values, np.nan)
        for kpi, values in snapshot.series.items()
        if (beyond := np.abs(values) > MAX_VALUE).any()
    }
    return replace(snapshot, series=series)


def _metrics(snapshot: Snapshot, encoder: CsvNameEncoder) -> bytes:
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=1, mtime=0) as file:
        file.write(",".join(["time", *map(encoder.column, snapshot.series)]).encode() + b"\n")
        for row in np.array([snapshot.times, *snapshot.series.values()], dtype=np.float64).T:
            # `repr` is the shortest text that reads back as the same float.
            time, *cells = map(repr, row.tolist())
            line = ",".join([time.removesuffix(".0"), *cells]).replace("nan", "")
            file.write(line.encode() + b"\n")
    return packed.getvalue()
