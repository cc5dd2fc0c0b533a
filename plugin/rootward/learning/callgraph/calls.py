"""Infers calls: shocks show which services are linked, and sizes or delays show the direction.

A request crosses a system within one sample, so most links show as exogenous variables that move
together, and have no direction in time. Even a lead of one step can be only the order of scrapes.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log, sqrt
from typing import NamedTuple, Self

import numpy as np
import numpy.typing as npt

from rootward.learning.callgraph.model import Call, KpiGroup, medians, split
from rootward.model import Role, Service, Values

_CLIP = 4.0
_NEIGHBOURS = 12
# Keeps a partial correlation defined between series that are copies of each other.
_RIDGE = 0.02

# The least correlation that makes a link, however long the history.
_WEAKEST = 0.15
_WEAKEST_DELAYED = 0.3
# A delay is real when this many times more of the dependence comes after it than at once.
_DELAYED = 3.0
# Latencies that differ by less than this factor are as good as equal.
_MARGIN = 1.05
# Shares come from medians and slopes from samples, so a limit may seem passed by this factor.
_SLACK = 1.5
# Comparing every pair takes memory. A larger fleet is compared in parts.
_MOST_COMPARED = 1200


@dataclass(frozen=True, eq=False)
class TrainedGroup:
    """A KPI group, the logarithms that its model was trained on, and their exogenous variables."""

    group: KpiGroup
    role: Role
    logs: Values
    exogenous: Values


class _ServiceSeries(NamedTuple):
    """One service's signal, with its median and its exogenous variable."""

    signal: str
    level: float
    exogenous: Values


_SeriesByService = Mapping[Service, _ServiceSeries]


def find_calls(trained_groups: Sequence[TrainedGroup]) -> tuple[Call, ...]:
    """The (caller, callee) pairs that the histories support. Most real calls leave no trace."""
    latency, errors, traffic = (
        _series_by_service(trained_groups, role)
        for role in (Role.LATENCY, Role.ERRORS, Role.TRAFFIC)
    )
    links = {*_simultaneous(latency, traffic), *_simultaneous(errors, traffic)}
    timed = {call for trained in trained_groups for call in _delayed(trained)}
    sized = {call for link in links if (call := _orient(link, latency, traffic))}
    return tuple(sorted(call for call in timed | sized if call[::-1] not in timed))


def _series_by_service(trained_groups: Sequence[TrainedGroup], role: Role) -> _SeriesByService:
    return {
        kpi.service: _ServiceSeries(kpi.signal, float(level), exogenous)
        for each in trained_groups
        if each.role is role
        for kpi, level, exogenous in zip(
            each.group.kpis, np.exp(medians(each.logs)), each.exogenous, strict=True
        )
    }


def _simultaneous(
    series: _SeriesByService, traffic: _SeriesByService
) -> Iterator[tuple[Service, Service]]:
    """Pairs whose shocks correlate, beyond what their load or a third service explains."""
    for services in split(list(series), _MOST_COMPARED):
        shocks = _normalised(np.array([series[service].exogenous for service in services]))
        idle = np.zeros(shocks.shape[1])
        load = np.array([traffic[s].exogenous if s in traffic else idle for s in services])
        load = _normalised(load)
        shocks = _normalised(shocks - load * (shocks * load).sum(axis=1, keepdims=True))
        together = _Correlation.between(shocks, shocks)
        is_linked = together.exceeds(_WEAKEST) & together.partial().exceeds(_WEAKEST)
        for first, second in np.argwhere(np.triu(is_linked, 1)):
            yield services[first], services[second]


def _delayed(trained: TrainedGroup) -> Iterator[Call]:
    """The Granger edges along which a change follows a shock with a delay, in one direction."""
    group = trained.group
    if trained.role is Role.SATURATION:
        return
    shocks, changes = _normalised(trained.exogenous), _normalised(np.diff(trained.logs))
    at_once = _Correlation.between(shocks, shocks)
    after_one, after_two = (
        each.value * each.exceeds(_WEAKEST_DELAYED)
        for each in (_Correlation.between(changes[:, d:], shocks[:, : -1 - d]) for d in (0, 1))
    )
    # Where anything arrives within a sample, a lead of one step may be the order of the scrapes.
    is_alone = at_once.exceeds(_WEAKEST).sum(axis=1) <= 1
    follows = np.maximum(after_one * np.outer(is_alone, is_alone), after_two * (after_one == 0))
    otherwise = np.maximum(follows.T, np.abs(at_once.value))
    for effect, cause in np.argwhere(group.model.graph() & (follows > _DELAYED * otherwise)):
        downstream = group.kpis[cause].service, group.kpis[effect].service
        # Traffic travels down a call, while latency and errors travel back up.
        yield downstream if trained.role is Role.TRAFFIC else downstream[::-1]


def _orient(
    link: tuple[Service, Service], latency: _SeriesByService, traffic: _SeriesByService
) -> Call | None:
    """Direct a link by latency, since a caller's includes its callee's. None if ambiguous."""
    if not all(service in latency for service in link):
        return None
    slower, faster = sorted(link, key=lambda service: -latency[service].level)
    slow, fast = latency[slower], latency[faster]
    if slow.signal != fast.signal or slow.level < _MARGIN * fast.level:
        return None
    if slower in traffic and faster in traffic:
        # The faster could still be the caller, if only some of its requests make the call. The
        # slower then makes up at most this share of its time, and cannot move it by more.
        share = slow.level * traffic[slower].level / (fast.level * traffic[faster].level)
        movement = np.nansum(np.square(slow.exogenous))
        slope = np.nansum(slow.exogenous * fast.exogenous) / movement if movement else np.inf
        if share < 1 and slope <= _SLACK * share:
            return None
    return slower, faster


@dataclass(frozen=True, eq=False)
class _Correlation:
    """The correlation of each row of one array with each of another, and its standard error."""

    value: Values
    error: Values

    @classmethod
    def between(cls, first: Values, second: Values) -> Self:
        """For rows from `_normalised`.

        The error is taken from the products themselves, so two spikes that happen to coincide
        count as one piece of evidence, however tall they are.
        """
        return cls(first @ second.T, np.sqrt(np.square(first) @ np.square(second).T))

    def partial(self) -> Self:
        """The partial correlations, given the series that are most similar to either end.

        That removes the links between two callers of one callee, the ends of a chain, and a whole
        fleet that slows down together. It is zero where neither is among the other's most similar.
        """
        size = len(self.value)
        own = np.arange(size)[:, None]
        similarity = np.where(np.eye(size), np.inf, self.value)
        near = np.argsort(-similarity, axis=1, kind="stable")[:, : _NEIGHBOURS + 1]
        local = self.value[near[:, :, None], near[:, None, :]]
        precision = np.linalg.inv(np.where(np.eye(near.shape[1]), 1 + _RIDGE, local))
        scale = np.sqrt(np.diagonal(precision, axis1=1, axis2=2))
        partial = np.full((size, size), np.nan)
        partial[own, near] = -precision[:, 0] / (scale[:, :1] * scale)
        return type(self)(np.nan_to_num(np.fmin(partial, partial.T)), self.error)

    def exceeds(self, least: float) -> npt.NDArray[np.bool_]:
        """Where it is at least `least`, and more than chance would give any of so many pairs."""
        errors = max(sqrt(2 * log(2 * self.value.size)), 3.5)
        return np.asarray(self.value >= np.maximum(least, errors * self.error))


def _normalised(rows: Values) -> Values:
    """Centred rows of unit length, with outliers clipped and gaps at zero."""
    exists = ~np.isnan(rows)
    count = exists.sum(axis=1, keepdims=True).clip(1)
    rows = np.where(exists, rows, 0)
    for limit in (_CLIP / np.sqrt(count), _CLIP / np.sqrt(count), np.inf):
        rows = exists * (rows - rows.sum(axis=1, keepdims=True) / count)
        length = np.linalg.norm(rows, axis=1, keepdims=True)
        rows = (rows / np.where(length > 1e-9, length, np.inf)).clip(-limit, limit)
    return rows
