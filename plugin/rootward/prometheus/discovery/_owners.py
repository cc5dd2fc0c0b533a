"""Finds the component that something is named after: a ConfigMap, an application, a note."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from rootward.model import Service

_Words = tuple[str, ...]
# An object is often named without the word that ends its service's name.
_ENDING = re.compile(r"(?<=...)[-_]?(service|svc|server)$|[-_](api|app)$")
# One Argo CD or Grafana often serves every environment.
_REHEARSALS = {"dev", "development", "test", "testing", "qa", "uat", "staging", "stg", "preview"}


class Owners:
    """Looks for the names of `components` as whole words in other names."""

    def __init__(self, components: Iterable[Service]) -> None:
        self._by_name: dict[_Words, list[Service]] = defaultdict(list)
        self._by_stem: dict[_Words, list[Service]] = defaultdict(list)
        for each in components:
            self._by_name[words_of(each.name)].append(each)
            self._by_stem[words_of(_ENDING.sub("", each.name.lower()))].append(each)
        self._longest = max(map(len, self._by_name), default=0)

    def find(self, name: str, namespace: str = "", place: str = "") -> Service | None:
        """The component that `name` mentions first, if it is clear which of several is meant.

        `place` is whatever else is said of where the object is, such as its environment.
        """
        words = words_of(name)
        said = {*words, *words_of(place)}
        for found in self._mentioned(words):
            if near := [
                each for each in found if not namespace or each.namespace in ("", namespace)
            ]:
                near = [each for each in near if not _is_elsewhere(each, said)]
                if len(near) > 1:
                    near = [each for each in near if each.namespace in {namespace, *said} - {""}]
                return near[0] if len(near) == 1 else None
        return None

    def _mentioned(self, words: _Words) -> Iterator[list[Service]]:
        """The earliest first, and then the longest. A stem says little, so it must lead."""
        for start in range(len(words)):
            for stop in range(min(start + self._longest, len(words)), start, -1):
                yield self._by_name.get(words[start:stop], [])
                if not start:
                    yield self._by_stem.get(words[:stop], [])


def words_of(name: str) -> _Words:
    return tuple(re.findall(r"[^\W_]+", name.lower()))


def _is_elsewhere(component: Service, said: set[str]) -> bool:
    rehearsals = said & _REHEARSALS
    return bool(rehearsals) and rehearsals.isdisjoint(words_of(" ".join(component)))
