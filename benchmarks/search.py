"""The list of incidents in a large database: `python -m benchmarks.search [sqlite|postgresql]`.

Each incident has one alert and a report of 2 kB. All are from the last 30 days, every tenth is
merged into the one before it, and every twentieth has feedback. Times are of the whole page.
"""

import sys
import tempfile
import threading
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

from benchmarks.tables import print_table
from lab.errors import UnavailableError
from lab.servers import postgres
from rootward.model import Alert, Evidence, Truth
from rootward.service.http.api import HttpApi
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import open_database
from rootward.service.store.listings import list_stored_incidents
from rootward.service.store.schema import episodes, incidents
from tests.support.reports import blame

INCIDENTS, DAYS, BATCH = 100_000, 30, 5000
EVIDENCE = [Evidence(method="labels", text="Its latency rose before that of its callers. " * 4)] * 7
REPORTS = [blame(f"store-{n}", evidence=EVIDENCE).model_dump_json() for n in range(40)]
TRUTH = Truth(service="store-0", fault="a long migration").model_dump_json()
LONG_AGO = (datetime.now(UTC) - timedelta(days=DAYS - 1)).date()
QUERIES = {
    "First page, with causes and accuracy": "",
    "A common word": "q=latency",
    "A word of the oldest incident only": "q=billing",
    "Three words that match nothing together": "q=latency+shop+nowhere",
    "Firing": "status=firing",
    "A verdict that none has": "verdict=no_data",
    "The oldest day": f"until={LONG_AGO}",
    "A word and all filters": f"q=billing&status=resolved&verdict=cause&until={LONG_AGO}",
}


def rows(number, count, now):
    """An incident and its alert."""
    at, name = now - DAYS * 86_400 * (1 - number / count), f"{number:012x}"
    service = f"shop-{number % 300}" if number > 1 else "billing"
    labels = {"alertname": "HighLatency", "service": service, "pod": f"{service}-{name}"}
    alert = Alert(
        fingerprint=name,
        status="firing",
        labels=labels | {"namespace": "production", "severity": "critical"},
        annotations={"summary": f"The latency of {service} is above its objective"},
        starts_at=datetime.fromtimestamp(at, UTC),
    )
    end = None if number % 10_000 == 1234 else at + 600
    incident = {"number": number, "id": name, "opened_at": at, "grew_at": at, "resolved_at": end}
    incident |= {
        "merged_into": None if number % 10 else f"{number - 1:012x}",
        "report": REPORTS[number % len(REPORTS)],
        "truth": TRUTH if number % 20 == 5 else None,
    }
    episode = {"fingerprint": name, "starts_at_ms": int(1000 * at), "incident_id": name}
    return incident, episode | {"heard_at": at, "ends_at": end, "alert": alert.model_dump_json()}


def fill(database, count):
    now = time.time()
    with database.writing() as connection:
        for first in range(1, count + 1, BATCH):
            batch = [rows(n, count, now) for n in range(first, min(first + BATCH, count + 1))]
            connection.execute(incidents.insert(), [incident for incident, _ in batch])
            connection.execute(episodes.insert(), [episode for _, episode in batch])
        if not database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")
        list_stored_incidents(connection)
        if not database.is_sqlite:  # Autovacuum would have by now.
            connection.exec_driver_sql("ANALYZE rootward_listings")


def measure(url, count):
    def milliseconds(query):
        start = time.perf_counter()
        assert client.get(f"/incidents?{query}").status_code == 200
        return 1000 * (time.perf_counter() - start)

    with tempfile.TemporaryDirectory() as data, open_database(url, Path(data)) as database:
        fill(database, count)
        api = HttpApi(database, None, ServiceMetrics({}), threading.Event(), None)
        client = api.app().test_client()
        times = [(name, median(map(milliseconds, [q] * 3))) for name, q in QUERIES.items()]
    title = f"The list of {count:,} incidents, on {'PostgreSQL' if url else 'SQLite'}"
    print_table(title, ["Request", "Median ms"], times)


def main(*backends):
    if not backends or "sqlite" in backends:
        measure(None, INCIDENTS)
    if not backends or "postgresql" in backends:
        try:
            with postgres.server() as server:
                measure(postgres.url(server), INCIDENTS)
        except UnavailableError as error:
            print(f"\nPostgreSQL is left out: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
