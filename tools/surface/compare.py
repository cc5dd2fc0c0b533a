"""Finds the changes that would break a program written against an earlier surface."""

from collections.abc import Iterator
from typing import NamedTuple

from tools.surface.values import Surface


class _Parameter(NamedTuple):
    name: str
    position: int | None
    is_keyword: bool
    is_required: bool


def breaks(old: Surface, new: Surface) -> Iterator[str]:
    """One line for each break. An addition is none, unless it is required or to a closed list."""
    for owner, names in old.members.items():
        kept = new.members.get(owner, ())
        yield from (f"{owner}: {name} is gone" for name in names if name not in kept)
    for owner, names in old.closed.items():
        if (now := new.closed.get(owner)) != names:
            yield f"{owner}: {names} became {now}"
    for owner, words in old.signatures.items():
        if owner in new.signatures:
            yield from (f"{owner}: {each}" for each in _call_breaks(words, new.signatures[owner]))
        else:
            yield f"{owner}: can no longer be called"


def _call_breaks(old_words: list[str], new_words: list[str]) -> Iterator[str]:
    old, new = ({each.name: each for each in _parameters(w)} for w in (old_words, new_words))
    for name, before in old.items():
        if not (after := new.get(name)):
            yield f"{name} is gone"
        elif before.position not in (None, after.position):
            yield f"{name} has moved"
        elif before.is_keyword and not after.is_keyword:
            yield f"{name} can no longer be passed by name"
    for name, after in new.items():
        if after.is_required and not (name in old and old[name].is_required):
            yield f"{name} is now required"


def _parameters(words: list[str]) -> Iterator[_Parameter]:
    is_keyword, is_positional = "/" not in words, True
    position = 0
    for word in words:
        if word == "/":
            is_keyword = True
        elif word.startswith("**"):
            yield _Parameter("**", None, False, False)
        elif word.startswith("*"):
            is_positional = False
            if word != "*":
                yield _Parameter("*", position, False, False)
        else:
            place = position if is_positional else None
            yield _Parameter(word.removesuffix("="), place, is_keyword, not word.endswith("="))
            position += 1
