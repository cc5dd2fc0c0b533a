"""Finds when a component began to run another version, from a series for each version."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rootward.model import Values, listing

# A version that is missing for fewer samples may only have missed its scrapes.
_LEAST_ABSENCE = 3
_LONG_HASH = re.compile(r"\b([0-9a-f]{7})[0-9a-f]{25,}\b")


class NewVersion(NamedTuple):
    """`name` lists the versions that began at this step, and `previous` those they replace.

    `last` is the step at which they were last seen, if other versions outlived them.
    """

    step: int
    name: str
    previous: str
    last: int | None


def short(version: str) -> str:
    """Without an image's registry, and without its digest if it has a tag. Hashes are cut."""
    name, _, digest = version.rpartition("/")[2].partition("@")
    if digest and ":" not in name:
        name += "@" + digest.rpartition(":")[2]
    return _LONG_HASH.sub(r"\1", name)


def new_versions(series: Iterable[tuple[str, Values]]) -> Iterator[NewVersion]:
    """Each series counts the replicas that run the version that it is named after."""
    counts: dict[str, Values] = {}
    for version, values in series:
        if name := short(version):
            counts[name] = np.fmax(counts.get(name, values), values)
    if not counts:
        return
    # Where none has a sample, nothing is known, and so those steps are passed over.
    steps = np.flatnonzero(np.isfinite(list(counts.values())).any(axis=0))
    counts = {name: values[steps] for name, values in sorted(counts.items())}
    starts = {name: _starts(name, counts) for name in counts}
    for index in sorted(set().union(*starts.values())):
        names = [name for name in counts if index in starts[name]]
        replaced = dict.fromkeys(filter(None, (_replaced(name, index, counts) for name in names)))
        seen = max(np.flatnonzero(np.isfinite(counts[name]))[-1] for name in names)
        last = int(steps[seen]) if seen < len(steps) - 1 else None
        yield NewVersion(int(steps[index]), listing(names), listing(list(replaced)), last)


def _starts(name: str, counts: Mapping[str, Values]) -> set[int]:
    """Where a version is first seen beside or after others, and where it is rolled back to."""
    seen = np.flatnonzero(np.isfinite(counts[name]))
    # The first scrapes of a service's replicas may fall into two steps.
    starts = {int(first) for first in seen[:1] if first > 1}
    for last, index in pairwise(seen.tolist()):
        if index - last > _LEAST_ABSENCE:
            successor = counts.get(_replaced(name, index, counts))
            if successor is not None and np.isnan(successor[index:]).any():
                starts.add(index)
    return starts


def _replaced(name: str, index: int, counts: Mapping[str, Values]) -> str:
    """Of the same image's versions that ran just before, the one that loses most replicas."""
    losses = {
        other: values[index - 1] - np.nan_to_num(values[index:]).min()
        for other, values in counts.items()
        if other != name and _image(other) == _image(name) and np.isfinite(values[index - 1])
    }
    return max(losses, key=lambda other: losses[other], default="")


def _image(version: str) -> str:
    """Such as `cart` for `cart:v2`. A bare version has none."""
    image, *tag = re.split("[:@]", version)
    return image if tag else ""
