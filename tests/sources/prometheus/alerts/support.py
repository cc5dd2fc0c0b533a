from datetime import UTC, datetime
from urllib.parse import urlencode

from rootward.model import Alert


def alert(expression="", **labels):
    return Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": "Alert", **labels},
        starts_at=datetime(2024, 1, 1, tzinfo=UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}),
    )
