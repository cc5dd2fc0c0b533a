"""Reads the rules that Grafana manages, whose alerts carry no expression."""

import json
import re
import time
from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Any, NamedTuple

from pydantic import SecretStr

from rootward._http import FetchError, fetch
from rootward.model import Alert, Gap, GapKind
from rootward.prometheus import promql
from rootward.prometheus.rules import AlertingRule, grafana_expression

# Grafana 8 links to `/alerting/UID/edit`.
_LINK = re.compile(r"/alerting/(?:grafana/)?([\w-]{1,40})/(?:view|edit)\b", re.ASCII)
_MOST_RULES = 5
_TIMEOUT_SECONDS = 3.0
_KEPT_SECONDS = 60.0
_LARGEST_ANSWER_MB = 1
_ADVICE: Mapping[int, str] = {
    HTTPStatus.UNAUTHORIZED: " Check grafana.token.",
    HTTPStatus.FORBIDDEN: " Give grafana.token the permission to read alert rules.",
}


class _Lookup(NamedTuple):
    at: float
    rule: AlertingRule | None = None
    problem: str = ""


class GrafanaRules:
    """Asks the configured Grafana, and never the host in an alert's link. Thread-safe."""

    def __init__(self, url: str, token: SecretStr) -> None:
        self._url = f"{url.rstrip('/')}/api/v1/provisioning/alert-rules"
        self._token = token
        self._recent: dict[str, _Lookup] = {}

    def read(self, alerts: Iterable[Alert]) -> tuple[dict[str, AlertingRule], list[Gap]]:
        """The alerts' rules by their links, and a gap for each rule that could not be read."""
        began, rules, gaps = time.monotonic(), {}, []
        recent = {u: each for u, each in self._recent.items() if began - each.at < _KEPT_SECONDS}
        names = {a.generator_url: a.name for a in alerts if _LINK.search(a.generator_url)}
        for link, name in list(names.items())[:_MOST_RULES]:
            uid = _LINK.findall(link)[0]
            if uid not in recent and time.monotonic() - began < _TIMEOUT_SECONDS:
                recent[uid] = self._look_up(uid)
            _, rule, problem = recent.get(uid, _Lookup(began))
            if rule:
                rules[link] = rule
            elif problem:
                gaps.append(Gap(GapKind.UNMEASURED, f"The rule of {name} was not read. {problem}"))
        self._recent = recent
        return rules, gaps

    def _look_up(self, uid: str) -> _Lookup:
        now, url = time.monotonic(), f"{self._url}/{uid}"
        headers = {"Authorization": f"Bearer {self._token.get_secret_value()}"}
        try:
            status, body = fetch(url, now + _TIMEOUT_SECONDS, _LARGEST_ANSWER_MB, headers=headers)
            if status < HTTPStatus.BAD_REQUEST:
                return _Lookup(now, _rule_in(json.loads(body)))
            problem = f"Grafana answered with status {status}.{_ADVICE.get(status, '')}"
        except FetchError as error:
            problem = f"Grafana {error}"
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            problem = "Grafana's answer is not a rule. Check grafana.url."
        return _Lookup(now, problem=problem)


def _rule_in(answer: Mapping[str, Any]) -> AlertingRule:
    return AlertingRule(
        str(answer.get("title", "")),
        grafana_expression(answer["data"], answer["condition"]),
        promql.parse_duration(str(answer.get("for"))) or 0.0,
        {str(name): str(value) for name, value in (answer.get("labels") or {}).items()},
    )
