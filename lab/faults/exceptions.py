"""A fault that makes an app raise an exception which nothing catches."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from lab.stack import Stack


@contextmanager
def unreadable_settings(stack: Stack, name: str) -> Iterator[None]:
    """A number in the app's settings becomes text, so each request fails as it reads them."""
    file = stack.apps[name][0].process.folder / "settings.json"

    def write(text: str) -> None:
        draft = file.with_suffix(".draft")
        draft.write_text(text)
        draft.replace(file)

    sound = file.read_text()
    write(json.dumps(json.loads(sound) | {"work": "a while"}))
    try:
        yield
    finally:
        write(sound)
