"""Grafana-managed rules, as the provisioning API gives them."""

from string import ascii_uppercase

UID = "cdq8-x_1"
LINK = f"https://grafana.invalid/alerting/grafana/{UID}/view?orgId=1"


def rule(*models, **labels):
    """The steps are called A, B and so on, and the last is the condition."""
    data = [
        {"refId": name, "datasourceUid": "__expr__" if "type" in model else "p", "model": model}
        for name, model in zip(ascii_uppercase, models, strict=False)
    ]
    return {"uid": UID, "condition": data[-1]["refId"], "data": data, "for": "2m", "labels": labels}


def threshold(source, kind, *bounds):
    evaluator = {"type": kind, "params": bounds}
    return {"type": "threshold", "expression": source, "conditions": [{"evaluator": evaluator}]}


def classic(source, kind, *bounds):
    condition = {
        "evaluator": {"type": kind, "params": bounds},
        "operator": {"type": "and"},
        "query": {"params": [source]},
        "reducer": {"type": "avg"},
    }
    return {"type": "classic_conditions", "conditions": [condition]}
