"""Lists the settings by walking their types, so that a new one is declared in one place only."""

from collections.abc import Iterator
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel

Key = tuple[str, ...]


def keys_of(model: type[BaseModel]) -> Iterator[Key]:
    """Every setting, such as `("slack", "token")`."""
    for name, field in model.model_fields.items():
        if section := section_in(field.annotation):
            yield from ((name, *key) for key in keys_of(section))
        else:
            yield (name,)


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
