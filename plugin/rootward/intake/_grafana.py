"""What Grafana Alerting does differently from Alertmanager."""

import hmac
import re
from collections.abc import Mapping

_SIGNATURE_HEADER = "x-grafana-alerting-signature"
# Grafana has no default name for this header.
_TIMESTAMP_HEADER = re.compile(r"x-grafana-[a-z-]*timestamp")
_MOST_SKEW_SECONDS = 300

_DASHBOARD = re.compile(r"/d/([\w-]{1,40})(?=[/?#]|$)", re.ASCII)
_PANEL = re.compile(r"[?&]viewPanel=(?:panel-)?([0-9]{1,9})(?=[&#]|$)")

_FAILED_QUERIES = {"DatasourceNoData": "found no data", "DatasourceError": "failed"}
_LONGEST_VALUE_STRING = 20_000
_NO_VALUE = "[no value]"
_TEST_LABELS = {"alertname": "TestAlert", "instance": "Grafana"}


def is_signed(body: bytes, headers: Mapping[str, str], *, token: str, now: float) -> bool:
    """Whether Grafana signed `body` with `token`. A signed timestamp must be recent."""
    named = {name.lower(): value.strip() for name, value in headers.items()}
    offered = named.get(_SIGNATURE_HEADER, "").lower()
    if not (token and re.fullmatch("[0-9a-f]{64}", offered)):
        return False
    stamp = next((named[name] for name in named if _TIMESTAMP_HEADER.fullmatch(name)), None)
    if stamp is not None:
        if not re.fullmatch("[0-9]{1,12}", stamp) or abs(now - int(stamp)) > _MOST_SKEW_SECONDS:
            return False
        body = f"{stamp}:".encode() + body
    return hmac.compare_digest(offered, hmac.digest(token.encode(), body, "sha256").hex())


def panel_annotations(dashboard_url: str, panel_url: str) -> dict[str, str]:
    """The annotations that name the rule's panel, which Grafana sends only as links."""
    dashboard = _DASHBOARD.search(panel_url) or _DASHBOARD.search(dashboard_url)
    if not dashboard:
        return {}
    panel = _PANEL.search(panel_url)
    return {"__dashboardUid__": dashboard[1]} | ({"__panelId__": panel[1]} if panel else {})


def value_annotation(value_string: object) -> dict[str, str]:
    """Keeps `valueString` under Grafana's own name for it, if it has the labels of a series."""
    if not (isinstance(value_string, str) and re.search(r"\{[^}]", value_string)):
        return {}
    return {"__value_string__": value_string[:_LONGEST_VALUE_STRING]}


def is_test(labels: Mapping[str, str]) -> bool:
    """Whether a contact point's Test button sent this alert, for which no end will ever come."""
    return _TEST_LABELS.items() <= labels.items()


def without_no_value(labels: Mapping[str, str]) -> dict[str, str]:
    """Drop the labels that Grafana set to `[no value]` because their query returned nothing."""
    return {name: value for name, value in labels.items() if value != _NO_VALUE}


def failed_query_summary(
    labels: Mapping[str, str], annotations: Mapping[str, str]
) -> dict[str, str]:
    """A summary for an alert whose query failed, since the rule's own would be misleading."""
    outcome, rule = _FAILED_QUERIES.get(labels.get("alertname", "")), labels.get("rulename")
    if not (outcome and rule):
        return {}
    own = {"rule_summary": annotations["summary"]} if "summary" in annotations else {}
    return own | {"summary": f"The query of the rule {rule} {outcome}."}
