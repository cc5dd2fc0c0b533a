"""A snapshot as a JSON document plus named arrays, for the store and for case folders.

The codec follows the dataclass's fields and their types, so the model can grow without a change
here. A new field needs a default, which is what it gets in older documents. Renaming a field or
changing its meaning needs a new `FORMAT_VERSION`, and code that reads the old one.
"""

import dataclasses
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
import numpy.typing as npt
from pydantic import TypeAdapter
from pydantic_core import to_jsonable_python

from rootward.model._errors import InputError
from rootward.model._snapshot import Snapshot

FORMAT_VERSION = 1

Arrays = dict[str, npt.NDArray[Any]]

_ARRAY = "$array"
_DOCUMENT = "document"


def encode_snapshot(snapshot: Snapshot) -> tuple[dict[str, Any], Arrays]:
    """Return a document fit for JSON, and the arrays that it names."""
    arrays: Arrays = {}
    return {"version": FORMAT_VERSION, "snapshot": _encode(snapshot, arrays)}, arrays


def decode_snapshot(document: Any, arrays: Mapping[str, npt.NDArray[Any]]) -> Snapshot:
    """Undo `encode_snapshot`, or raise `InputError`."""
    try:
        newer = document["version"] > FORMAT_VERSION
        if not newer:
            snapshot: Snapshot = _decode(document["snapshot"], Snapshot, arrays)
            return snapshot
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"The saved snapshot is damaged: {error!r}.") from error
    raise InputError("This snapshot was saved by a newer Rootward. Upgrade to open it.")


def snapshot_to_bytes(snapshot: Snapshot) -> bytes:
    """Pack the document and its arrays into one npz file."""
    document, arrays = encode_snapshot(snapshot)
    arrays[_DOCUMENT] = np.frombuffer(json.dumps(document).encode(), np.uint8)
    packed = io.BytesIO()
    np.savez_compressed(packed, allow_pickle=False, **arrays)
    return packed.getvalue()


def snapshot_from_bytes(packed: bytes) -> Snapshot:
    """Undo `snapshot_to_bytes`, or raise `InputError`."""
    try:
        with np.load(io.BytesIO(packed), allow_pickle=False) as file:
            arrays = dict(file)
        document = json.loads(arrays.pop(_DOCUMENT).tobytes())
    except (EOFError, KeyError, TypeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError("The saved snapshot is damaged: it is not a whole npz file.") from error
    return decode_snapshot(document, arrays)


def _encode(value: Any, arrays: Arrays) -> Any:
    if isinstance(value, np.ndarray):
        name = f"a{len(arrays)}"
        arrays[name] = value
        return {_ARRAY: name}
    kind: type = type(value)
    if _is_record(kind):
        return {name: _encode(getattr(value, name), arrays) for name in _fields(kind)}
    if isinstance(value, Mapping):
        # As pairs, because a key such as a `Kpi` is no string.
        return [_encode(pair, arrays) for pair in value.items()]
    if isinstance(value, tuple | list):
        return [_encode(item, arrays) for item in value]
    return to_jsonable_python(value.item() if isinstance(value, np.generic) else value)


def _decode(data: Any, hint: Any, arrays: Mapping[str, npt.NDArray[Any]]) -> Any:
    origin, args = get_origin(hint), get_args(hint)
    if isinstance(data, dict) and _ARRAY in data:
        return arrays[data[_ARRAY]]
    if origin in (Union, UnionType) and len(args) == 2 and args[1] is NoneType:
        return None if data is None else _decode(data, args[0], arrays)
    if _is_record(hint):
        fields = _fields(hint)
        return hint(**{k: _decode(v, fields[k], arrays) for k, v in data.items() if k in fields})
    if origin in (Mapping, dict):
        return {_decode(k, args[0], arrays): _decode(v, args[1], arrays) for k, v in data}
    if origin is tuple:
        hints = args[:1] * len(data) if args[-1] is ... else args
        return tuple(_decode(item, of, arrays) for item, of in zip(data, hints, strict=True))
    return _adapter(hint).validate_python(data)


def _is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"))


@cache
def _fields(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint)
