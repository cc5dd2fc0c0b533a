"""A snapshot as a JSON document plus named arrays, for the store and for case folders.

The codec follows the dataclass's fields and their types, so the model can grow without a change
here. A new field needs a default, which is what it gets in older documents. Renaming a field or
changing its meaning needs a new `FORMAT_VERSION`, and a migration like `_from_format_1`.
"""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import IO, Any, Union, get_args, get_origin, get_type_hints

import numpy as np
import numpy.typing as npt
from pydantic import TypeAdapter, ValidationError
from pydantic_core import to_jsonable_python

from rootward.credentials import without_credentials
from rootward.errors import InputError
from rootward.model.components import Service
from rootward.model.masking import MASKING, Masker
from rootward.model.signals import with_units
from rootward.model.snapshot import Log, Snapshot, Values

FORMAT_VERSION = 2

Arrays = dict[str, npt.NDArray[Any]]

_ARRAY = "$array"
# All series are rows of one array: an npz file with a member for each is slow to write and read.
_ROWS = "rows"
_DOCUMENT = "document"
_DAMAGE = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)


def encode_snapshot(snapshot: Snapshot) -> tuple[dict[str, Any], Arrays]:
    """Return a document fit for JSON, and the arrays that it names."""
    rows: list[Values] = []
    document = {"version": FORMAT_VERSION, "masking": MASKING, "snapshot": _encode(snapshot, rows)}
    return document, {_ROWS: np.array(rows, dtype=np.float64)}


def decode_snapshot(document: Any, arrays: Arrays) -> Snapshot:
    """Undo `encode_snapshot`, or raise `InputError`."""
    check_version(document)
    try:
        if document["version"] == 1:
            snapshot = _from_format_1(document, arrays)
        else:
            snapshot = _decoder(Snapshot)(document["snapshot"], arrays)
        logs = snapshot.logs if document.get("masking", 1) >= MASKING else _masked_anew(snapshot)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(
            f"The saved snapshot is damaged at {fault['input']!r:.60}: {fault['msg']}."
        ) from error
    except _DAMAGE as error:
        raise InputError(f"The saved snapshot is damaged: {error!r:.200}.") from error
    return dataclasses.replace(snapshot, logs=logs)


def _from_format_1(document: dict[str, Any], arrays: Arrays) -> Snapshot:
    """Format 1 had fields of their own for calls, placements, units and the series of nodes."""
    old, kinds = document["snapshot"], iter(document.get("gap_kinds", ()))
    gaps = [{"kind": next(kinds, None) or "other", "text": text} for text in old.get("gaps", ())]
    graph = old.get("graph", {})
    calls = [
        {"source": caller, "target": callee, "kind": "calls", "basis": "graph"}
        for caller, callee in graph.get("calls", ())
    ]
    placements = [
        {
            "source": each["service"],
            "target": {"name": each["node"]},
            "kind": "runs_on",
            "pod": each.get("pod") or each["node"],
        }
        for each in old.get("placements", ())
    ]
    of_nodes = [
        [{"service": {"name": key["node"]}, "signal": key["signal"]}, values]
        for key, values in old.get("node_series", ())
    ]
    # Of two entries with one key, the later wins.
    nodes = [[kpi["service"], {"kind": "node"}] for kpi, _ in of_nodes]
    new = old | {
        "series": [*of_nodes, *old.get("series", ())],
        "components": [*nodes, *old.get("components", ())],
        "edges": [*calls, *old.get("edges", ()), *placements],
        "graph_source": graph.get("source", "none"),
        "gaps": gaps,
    }
    snapshot: Snapshot = _decoder(Snapshot)(new, arrays)
    units = _decoder(Mapping[str, str])(old.get("units", ()), arrays)
    return dataclasses.replace(snapshot, signals=with_units(snapshot.signals, units))


def _masked_anew(snapshot: Snapshot) -> dict[Service, Log]:
    mask, replace = Masker(snapshot.names), dataclasses.replace
    return {
        service: replace(
            log, patterns=tuple(replace(p, sample=mask(p.sample)) for p in log.patterns)
        )
        for service, log in snapshot.logs.items()
    }


def check_version(document: Any) -> None:
    version = document.get("version") if isinstance(document, dict) else None
    if not isinstance(version, int):
        raise InputError("The saved snapshot is damaged: its `version` is no whole number.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"This snapshot was saved by a newer Rootward, in format {version}; this one reads up"
            f" to {FORMAT_VERSION}. Upgrade to open it."
        )


def snapshot_to_bytes(snapshot: Snapshot) -> bytes:
    """Pack the document and its arrays into one npz file."""
    document, arrays = encode_snapshot(snapshot)
    arrays[_DOCUMENT] = np.frombuffer(json.dumps(document, check_circular=False).encode(), np.uint8)
    del document  # For a large fleet it takes more memory than the series.
    return pack_arrays(arrays)


def snapshot_from_bytes(packed: bytes) -> Snapshot:
    """Undo `snapshot_to_bytes`, or raise `InputError`."""
    arrays = unpack_arrays(io.BytesIO(packed))
    try:
        document = json.loads(arrays.pop(_DOCUMENT).tobytes())
    except _DAMAGE as error:
        raise InputError("The saved snapshot is damaged: its document is missing.") from error
    return decode_snapshot(document, arrays)


def pack_arrays(arrays: Arrays) -> bytes:
    """An npz file. Measurements hardly compress, so numpy's own effort would be wasted."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    return packed.getvalue()


def unpack_arrays(file: IO[bytes], max_bytes: int | None = None) -> Arrays:
    """Read an npz file that unpacks to at most `max_bytes`, or raise `InputError`."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = archive.infolist()
            if max_bytes is None or sum(member.file_size for member in members) <= max_bytes:
                return {m.filename.removesuffix(".npy"): _read_array(archive, m) for m in members}
    except (*_DAMAGE, EOFError, MemoryError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError("The saved snapshot is damaged: it is not a whole npz file.") from error
    raise InputError(f"The saved arrays unpack to more than the limit of {max_bytes >> 20} MB.")


def _read_array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> npt.NDArray[Any]:
    # The other methods unpack without a bound, whatever size the member claims.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unknown compression")
    with archive.open(member) as stream:
        return np.lib.format.read_array(stream, allow_pickle=False)


def _encode(value: Any, rows: list[Values]) -> Any:
    if value is None:
        return None
    if isinstance(value, str):
        return without_credentials(str(value))
    kind: type = type(value)
    if kind is Service:
        return {"name": value.name, "namespace": value.namespace}
    if _is_record(kind):
        return {name: _encode(getattr(value, name), rows) for name in _fields(kind)}
    if isinstance(value, tuple | list):
        return [_encode(item, rows) for item in value]
    if isinstance(value, np.ndarray):
        rows.append(value)
        return {_ARRAY: _ROWS, "row": len(rows) - 1}
    if isinstance(value, Mapping):
        # As pairs, because a key such as a `Kpi` is no string.
        return [_encode(pair, rows) for pair in value.items()]
    return to_jsonable_python(value.item() if isinstance(value, np.generic) else value)


@cache
def _decoder(hint: Any) -> Callable[[Any, Arrays], Any]:
    """A function from JSON and the arrays to a value of this type."""
    origin, args = get_origin(hint), get_args(hint)
    if hint == Values:
        return _decode_values
    if hint is Service:
        return lambda data, arrays: _service(data["name"], data.get("namespace", ""))
    if origin in (Union, UnionType) and len(args) == 2 and args[1] is NoneType:
        present = _decoder(args[0])
        return lambda data, arrays: None if data is None else present(data, arrays)
    if _is_record(hint):
        fields = {name: _decoder(kind) for name, kind in _fields(hint).items()}
        return lambda data, arrays: hint(
            **{name: fields[name](item, arrays) for name, item in data.items() if name in fields}
        )
    if origin in (Mapping, dict):
        key, value = map(_decoder, args)
        return lambda data, arrays: {key(k, arrays): value(v, arrays) for k, v in data}
    if origin is tuple and args[-1] is ...:
        each = _decoder(args[0])
        return lambda data, arrays: tuple(each(item, arrays) for item in data)
    if origin is tuple:
        parts = [_decoder(arg) for arg in args]
        return lambda data, arrays: tuple(
            part(item, arrays) for part, item in zip(parts, data, strict=True)
        )
    validate = TypeAdapter(hint).validator.validate_python
    if hint is str:
        return lambda data, arrays: without_credentials(validate(data))
    return lambda data, arrays: validate(data)


@lru_cache(maxsize=1 << 14)
def _service(name: str, namespace: str) -> Service:
    """Shared, since the document of a fleet names each service dozens of times."""
    return Service(*(_decoder(str)(each, {}) for each in (name, namespace)))


def _decode_values(data: Any, arrays: Arrays) -> Values:
    values: Values = arrays[data[_ARRAY]][int(data["row"])]
    if values.ndim != 1 or values.dtype != np.float64:
        raise ValueError("a series must be a row of 64-bit floats")
    return np.ascontiguousarray(values)


@cache
def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


@cache
def _fields(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)
