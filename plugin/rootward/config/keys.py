"""Lists the settings' keys, and lets each secret be read from a file named by `<key>_file`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, SecretStr

from rootward.errors import InputError

Key = tuple[str, ...]

SUFFIX = "_file"
_MOST_BYTES = 64 * 2**10


def keys_of(model: type[BaseModel]) -> Iterator[Key]:
    """Every setting, such as `("slack", "token")`."""
    for name, field in model.model_fields.items():
        if section := section_in(field.annotation):
            yield from ((name, *key) for key in keys_of(section))
        else:
            yield (field.alias or name,)


def variable_of(key: Key) -> str:
    return f"ROOTWARD_{'__'.join(key).upper()}"


def section_in(hint: Any) -> type[BaseModel] | None:
    kinds = (kind for kind in alternatives(hint) if isinstance(kind, type))
    return next((kind for kind in kinds if issubclass(kind, BaseModel)), None)


def alternatives(hint: Any) -> Iterator[Any]:
    """The types that a hint allows, without their annotations."""
    origin, args = get_origin(hint), get_args(hint)
    if origin in (Annotated, Union, UnionType):
        for inner in args[:1] if origin is Annotated else args:
            yield from alternatives(inner)
    else:
        yield hint


class FileSecret(SecretStr):
    """A secret that follows its file, so that a rotated token needs no restart.

    While the file is missing, empty or garbled, the last good value stays.
    """

    def __init__(self, path: object, key: Key) -> None:
        super().__init__(_read(path, key))
        self._path, self._key = Path(str(path)).expanduser().absolute(), key

    def get_secret_value(self) -> str:
        with suppress(InputError, OSError):
            # A pipe can be read only once.
            if self._path.is_file() and (secret := _read(self._path, self._key)).isprintable():
                self._secret_value = secret
        return self._secret_value


def with_secrets_read(value: Any, hint: Any, at: Key = ()) -> Any:
    """`value`, of the type `hint`, with each `<key>_file` replaced by the secret in that file."""
    if isinstance(value, list):
        item = _item_hint(hint, list, tuple)
        return [with_secrets_read(each, item, at) for each in value] if item else value
    if not isinstance(value, Mapping) or hint in (None, Any):
        return value
    read: dict[Any, Any] = {}
    for key, item in value.items():
        name = str(key).removesuffix(SUFFIX)
        if name == str(key) or SecretStr not in alternatives(_hint_of(name, hint)):
            read.setdefault(key, with_secrets_read(item, _hint_of(key, hint), (*at, str(key))))
        elif item is not None:
            if value.get(name) is not None:
                raise InputError(f"Set either {'.'.join((*at, name))} or {key}, not both.")
            read[name] = FileSecret(item, (*at, key))
    return read


def _hint_of(key: str, hint: Any) -> Any:
    if section := section_in(hint):
        field = section.model_fields.get(key)
        return field and field.annotation
    return _item_hint(hint, dict, Mapping)


def _item_hint(hint: Any, *containers: type) -> Any:
    for kind in alternatives(hint):
        if get_origin(kind) in containers:
            return [arg for arg in get_args(kind) if arg is not ...][-1]
    return None


def _read(path: object, key: Key) -> str:
    # No message shows the path, which may be the secret itself, set by mistake.
    setting = f"{'.'.join(key)} ({variable_of(key)})"
    try:
        with (
            Path(str(path) if isinstance(path, str | int | Path) else "")
            .expanduser()
            .open("rb") as file
        ):
            content = file.read(_MOST_BYTES + 1)
    except (OSError, RuntimeError, ValueError) as error:
        reason = getattr(error, "strerror", "it is no path")
        raise InputError(f"Cannot read the file of {setting}: {reason}.") from None
    try:
        secret = content.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        secret = ""
    if not secret or "\0" in secret or len(content) > _MOST_BYTES:
        raise InputError(f"The file of {setting} must hold the secret alone, as UTF-8 text.")
    return secret
