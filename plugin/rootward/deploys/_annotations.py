"""Asks Grafana for the annotations of a snapshot's period, and adds the deploys among them."""

import threading
from concurrent.futures import Future
from dataclasses import replace

from rootward.deploys._reading import changes_in
from rootward.model import DeliveryError, Gap, GapKind, Snapshot
from rootward_exporters import GrafanaSettings
from rootward_exporters.grafana import Annotation, GrafanaApi

_MOST_ANNOTATIONS = 500
# The first message waits for this, and Grafana may be part of the outage.
_TIMEOUT_SECONDS = 2.0


class DeployAnnotations:
    """Does nothing unless the settings have Grafana's URL and token."""

    def __init__(self, grafana: GrafanaSettings) -> None:
        url, token = grafana.url, grafana.token
        self._api = GrafanaApi(url, token) if url and token else None

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with the deploys among its changes, or with a gap that says why not."""
        if not self._api or not snapshot.series:
            return snapshot
        start, end = float(snapshot.times[0]), float(snapshot.times[-1])
        try:
            annotations = _search(self._api, start, end).result(_TIMEOUT_SECONDS)
        except TimeoutError:
            return _unread(snapshot, f"It did not answer within {_TIMEOUT_SECONDS:g} s.")
        except DeliveryError as error:
            return _unread(snapshot, str(error))
        components = {kpi.service for kpi in snapshot.series}
        components.update(snapshot.screened, *snapshot.graph.calls)
        marked = changes_in(annotations, components, snapshot.scope)
        found = (each for each in marked if start <= each.at <= end)
        changes = sorted((*snapshot.changes, *found), key=lambda each: each.at)
        text = f"Only the newest {_MOST_ANNOTATIONS} of Grafana's annotations were read."
        gaps = [Gap(GapKind.TRUNCATED, text)] if len(annotations) >= _MOST_ANNOTATIONS else []
        return replace(snapshot, changes=tuple(changes), gaps=(*snapshot.gaps, *gaps))


def _search(api: GrafanaApi, start: float, end: float) -> Future[list[Annotation]]:
    answer: Future[list[Annotation]] = Future()

    def ask() -> None:
        try:
            answer.set_result(api.between(start, end, _MOST_ANNOTATIONS))
        except DeliveryError as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer


def _unread(snapshot: Snapshot, reason: str) -> Snapshot:
    gap = Gap(GapKind.FAILED, f"Could not read the deploy annotations in Grafana. {reason}")
    return replace(snapshot, gaps=(*snapshot.gaps, gap))
