"""Asks Grafana for the annotations of a snapshot's period, and adds the deploys among them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from rootward.deploys._reading import changes_in
from rootward.model import DeliveryError, Gap, GapKind, Snapshot
from rootward_exporters import GrafanaSettings
from rootward_exporters.delivery import call_with_timeout
from rootward_exporters.grafana import Annotation, GrafanaApi

_MOST_ANNOTATIONS = 500
# The first message waits for this, and Grafana may be part of the outage.
_TIMEOUT_SECONDS = 2.0


class DeployAnnotations:
    """Does nothing unless the settings have Grafana's URL and token."""

    def __init__(self, grafana: GrafanaSettings) -> None:
        url, token = grafana.url, grafana.token
        self._api = GrafanaApi(url, token) if url and token else None

    def step(self) -> Callable[[Snapshot], Snapshot]:
        """Adds the deploys to a snapshot's changes, or a gap that says why it could not.

        The step asks Grafana once for a period, though a diagnosis applies it after each round.
        """
        if not self._api:
            return lambda snapshot: snapshot
        return partial(_with_deploys, lru_cache(maxsize=1)(partial(_read, self._api)))


class _AnnotationList(NamedTuple):
    annotations: Sequence[Annotation] = ()
    gaps: tuple[Gap, ...] = ()


def _with_deploys(read: Callable[[float, float], _AnnotationList], snapshot: Snapshot) -> Snapshot:
    if not snapshot.series:
        return snapshot
    start, end = float(snapshot.times[0]), float(snapshot.times[-1])
    annotations, gaps = read(start, end)
    components = {kpi.service for kpi in snapshot.series}
    components.update(snapshot.screened, *snapshot.graph.calls)
    marked = changes_in(annotations, components, snapshot.scope)
    found = (each for each in marked if start <= each.at <= end)
    changes = sorted((*snapshot.changes, *found), key=lambda each: each.at)
    return replace(snapshot, changes=tuple(changes), gaps=(*snapshot.gaps, *gaps))


def _read(api: GrafanaApi, start: float, end: float) -> _AnnotationList:
    search = partial(api.between, start, end, _MOST_ANNOTATIONS)
    try:
        annotations = call_with_timeout(search, _TIMEOUT_SECONDS)
    except TimeoutError:
        return _unread(f"It did not answer within {_TIMEOUT_SECONDS:g} s.")
    except DeliveryError as error:
        return _unread(str(error))
    if len(annotations) < _MOST_ANNOTATIONS:
        return _AnnotationList(annotations)
    text = f"Only the newest {_MOST_ANNOTATIONS} of Grafana's annotations were read."
    return _AnnotationList(annotations, (Gap(GapKind.TRUNCATED, text),))


def _unread(reason: str) -> _AnnotationList:
    text = f"Could not read the deploy annotations in Grafana. {reason}"
    return _AnnotationList(gaps=(Gap(GapKind.FAILED, text),))
