"""Finds out what a server holds, and keeps that for a fleet so large that an alert cannot wait."""

import logging
import threading
import time
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn, TypeVar

from rootward.sources.prometheus.client.client import Client, Reader
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.query_range import QueryRange
from rootward.sources.prometheus.discovery.capabilities import probe_capabilities, read_names
from rootward.sources.prometheus.discovery.catalog import Catalog, build_catalog
from rootward.sources.prometheus.presets.schema import Preset
from rootward.sources.prometheus.scope import all_scopes, named_scope
from rootward.sources.prometheus.scope_index import ScopeIndex, ScopeLabels, read_scope_index

_log = logging.getLogger(__name__)
_T = TypeVar("_T", Catalog, ScopeIndex)

_RENEWAL_SECONDS = 300.0
_KEPT_SECONDS = 2 * _RENEWAL_SECONDS
# What is older than an alert lacks the pods and calls that came with the trouble. That is good
# enough for the first message, but not for its revisions.
_JUST_FIRED_SECONDS = 90.0
# The scope index and three catalogs, each of which may take 100 MB.
_MOST_KEPT = 4
# Nobody waits for a renewal, and its queries run one at a time.
_TIMEOUT_FACTOR = 4


class _Kept(NamedTuple):
    at: float
    value: Any
    read: Callable[[Reader, float], Any]


class Survey:
    """Thread-safe. `background` runs the renewals."""

    def __init__(self, background: Client, presets: Sequence[Preset], labels: ScopeLabels) -> None:
        self.labels = labels
        self._background, self._presets = background, presets
        self._kept: dict[Hashable, _Kept] = {}
        self._lock = threading.Lock()

    def scope_index(self, reader: Reader, query_range: QueryRange) -> ScopeIndex:
        kept: ScopeIndex | None = self._recall(ScopeIndex, query_range)
        return kept or self._keep(ScopeIndex, self._read_index, reader, query_range.end)

    def catalog(
        self,
        reader: Reader,
        query_range: QueryRange,
        lookback: float | None,
        namespaces: frozenset[str],
    ) -> Catalog:
        """That of the reader's scope."""
        kept: Catalog | None = self._recall(reader.rewrite, query_range)
        if kept and kept.topology.holds_for(namespaces):
            # A counter of failures that was born since would be taken for zero.
            names = read_names(reader, self._presets, query_range.end)
            if kept.capabilities.holds_for(names):
                return kept
        read = partial(self._read_catalog, reader.rewrite, query_range, lookback, namespaces)
        return self._keep(reader.rewrite, read, reader, query_range.end)

    def renew_forever(self) -> NoReturn:
        """Surveys the server once, and then renews what is kept. A small fleet has nothing."""
        is_surveyed = False
        while True:
            try:
                (self.renew if is_surveyed else self.begin)(time.time())
                is_surveyed = True
            except QueryError as error:
                _log.info("Could not survey Prometheus. %s", error)
            time.sleep(_RENEWAL_SECONDS)

    def begin(self, now: float) -> None:
        """Of several scopes, only an alert tells which one is wanted."""
        reader, present = self._background.reader(_TIMEOUT_FACTOR), QueryRange(now, now, None)
        if not all_scopes(index := self.scope_index(reader, present)):
            self.catalog(reader.rewriting(named_scope(index).rewrite), present, None, frozenset())

    def renew(self, now: float) -> None:
        with self._lock:
            kept = dict(self._kept)
        for key, each in kept.items():
            self._keep(key, each.read, self._background.reader(_TIMEOUT_FACTOR), now)

    def _recall(self, key: Hashable, query_range: QueryRange) -> Any:
        with self._lock:
            if not (kept := self._kept.pop(key, None)):
                return None
            self._kept[key] = kept  # Now it is the last to go.
        fired, end = query_range.fired, query_range.end
        is_young = kept.at >= fired or end - fired < _JUST_FIRED_SECONDS
        return kept.value if is_young and abs(end - kept.at) < _KEPT_SECONDS else None

    def _keep(
        self, key: Hashable, read: Callable[[Reader, float], _T], reader: Reader, end: float
    ) -> _T:
        value = read(reader, end)
        is_whole = not (reader.warnings or (isinstance(value, Catalog) and value.gaps))
        with self._lock:
            is_newest = key not in self._kept or self._kept[key].at <= end
            if is_newest and not value.is_large:
                self._kept.pop(key, None)
            elif is_newest and is_whole:
                self._kept[key] = _Kept(end, value, read)
                self._kept = dict(list(self._kept.items())[-_MOST_KEPT:])
        return value

    def _read_index(self, reader: Reader, end: float) -> ScopeIndex:
        return read_scope_index(reader, self._presets, self.labels, end)

    def _read_catalog(
        self,
        rewrite: Callable[[str], str],
        like: QueryRange,
        lookback: float | None,
        namespaces: frozenset[str],
        reader: Reader,
        end: float,
    ) -> Catalog:
        """Of a range that is as long as `like`."""
        reader = reader.rewriting(rewrite)
        moved = like._replace(fired=like.fired + (end - like.end), end=end)
        capabilities = probe_capabilities(reader, self._presets, end)
        start = capabilities.start(reader, moved.start(capabilities, lookback))
        catalog = build_catalog(reader, capabilities, end - start, namespaces)
        if catalog.is_large:
            catalog.build_indexes()
        return catalog
