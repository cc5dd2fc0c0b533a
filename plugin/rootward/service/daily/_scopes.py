"""The scopes that get models of their own, and the names under which those are stored."""

import json
import logging
from collections.abc import Mapping

from rootward.prometheus import PrometheusSettings
from rootward.service.process import SubprocessError, run_in_subprocess

_log = logging.getLogger(__name__)

# Each takes a process and its own queries.
_MOST_SCOPES = 50


def find_scopes(settings: PrometheusSettings, now: float) -> list[dict[str, str]]:
    try:
        scopes = run_in_subprocess(_read_scopes, settings, now)
    except SubprocessError as error:
        _log.error("Looking for clusters and environments failed. %s", error)
        return []
    if len(scopes) > _MOST_SCOPES:
        _log.warning("Only the first %d of %d scopes get models.", _MOST_SCOPES, len(scopes))
    return scopes[:_MOST_SCOPES]


def _read_scopes(settings: PrometheusSettings, now: float) -> list[dict[str, str]]:
    from rootward.prometheus import Collector, QueryError

    try:
        return Collector(settings).scopes(now)
    except QueryError:
        return []  # The training on the whole store says what is wrong with Prometheus.


def model_name(model: str, scope: Mapping[str, str]) -> str:
    """The whole store's model has the bare name."""
    return model + json.dumps(dict(scope), sort_keys=True) if scope else model
