"""What really happened during a recording."""

from typing import Literal

from pydantic import BaseModel

Component = Literal["service", "database", "cache", "queue", "disk", "external"]


class Culprit(BaseModel, frozen=True):
    """A right answer: any of `names`, from a suspect of one of `kinds`."""

    names: tuple[str, ...]
    component: Component
    mechanisms: tuple[str, ...]
    kinds: tuple[str, ...] = ("service",)


class Injection(BaseModel, frozen=True):
    """One fault, from `start` until its repair was done at `end`, in Unix seconds.

    Any one of `culprits` is a right answer. A false alarm has none.
    """

    fault: str
    target: str
    start: float
    end: float
    culprits: tuple[Culprit, ...]


class Truth(BaseModel, frozen=True):
    wiring: str
    seed: int
    start: float
    end: float
    injections: tuple[Injection, ...]
