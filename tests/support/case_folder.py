"""A small case folder in which `web` is slow because `cart` is."""

import json
from datetime import UTC, datetime

import numpy as np

START = 1768485600
FIRED_AT = START + 57 * 60


def alert(fired_at=FIRED_AT, status="firing", **labels):
    starts_at = datetime.fromtimestamp(fired_at, UTC).isoformat()
    return {"status": status, "labels": labels, "startsAt": starts_at}


def write_alerts(folder, *alerts):
    (folder / "alert.json").write_text(json.dumps({"alerts": alerts}))


def write_case_folder(folder, culprit="cart"):
    random = np.random.default_rng(0)
    own = random.normal(0.05, 0.002, 60) + 0.5 * (np.arange(60) >= 54)
    rows = zip(START + 60 * np.arange(60), own + random.normal(0.03, 0.002, 60), own, strict=True)
    lines = [f"time,web/latency,{culprit}/latency", *(",".join(map(str, row)) for row in rows)]
    folder.mkdir(exist_ok=True)
    (folder / "metrics.csv").write_text("\n".join(lines), encoding="utf-8")
    (folder / "calls.csv").write_text(f"caller,callee\nweb,{culprit}\n", encoding="utf-8")
    write_alerts(folder, alert(service="web", signal="latency"))
    return folder
