"""`doctor`'s account of coverage, and its starter presets, against a real Prometheus."""

import json
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from click.testing import CliRunner

from rootward.cli import main
from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.doctor.account import account_of
from rootward.sources.prometheus.doctor.coverage import CoverageCollector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled, victoria_metrics
from tests.support.scrapes import scrape
from tests.support.stores import Azure, Google, RefusalError, Relay, store

END = 1_700_000_040
EARLIER = END - 7 * 86400
PATCHY = END - 21 * 86400
ODD = "../a \"b\" $(c) \\ 'é'\n#: {}"
UNKNOWN = ["mailer", ODD, "bare", "orders-db-exporter"]


def shop():
    history = History.ending(END, seconds=3600, every=30)
    noise = np.random.default_rng(0).normal(1, 0.02, history.times.size)

    def target(job, number=0, up=1, **more):
        labels = {"job": job, "instance": f"host-{len(history.lines)}:{number}"} | more
        history.gauge("up", labels, up)
        if up:
            history.gauge("process_resident_memory_bytes", labels, 1e8)
        return labels

    slow = history.switch(END - 300, 0.05, 0.9) * noise
    history.durations("http_request_duration_seconds", target("pods", app="web"), 10, slow)
    for number in range(5):
        mailer = target("pods", number, app="mailer")
        history.durations("mailer_task_milliseconds", mailer | {"result": "ok"}, 4, 20, [10, 50])
        history.gauge("mailer_queue_depth", mailer, 3)
        history.gauge("mailer_colour", mailer, 7)
    database = target("orders-db-exporter")
    history.gauge("vault_up", database, 1)
    history.gauge("vault_max_connections", database, 100)
    history.gauge("vault_current_connections", database, history.switch(END - 330, 10, 100))
    history.counter("vault_queries", database, 50 * noise)
    history.gauge("vault_failed_replicas", database, np.arange(history.times.size) % 2)
    history.gauge("mailer_queue_depth", target(ODD), 1)
    history.gauge("prometheus_tsdb_head_series", target("prometheus"), 1)
    target("bare")
    target("gone", up=0)
    return history


def signed_out_database():
    history = History.ending(EARLIER, seconds=600, every=30)
    history.traced_call("web", "cart")
    history.gauge("up", {"job": "cart", "instance": "cart:80"}, 1)
    for metric, value in (("up", 1), ("pg_up", 0)):
        history.gauge(metric, {"job": "postgres", "instance": "db:9187"}, value)
    return history


def whole():
    history = History.ending(EARLIER - 7 * 86400, seconds=600, every=30)
    history.traced_call("web", "cart")
    scrape(history, "postgres-0.19", "postgres", "db:9187")
    return history


def patchy():
    """web is the entry. Nothing shows who calls pricing, whose library has no timer."""
    history = History.ending(PATCHY, seconds=600, every=30)
    history.traced_call("user", "web")
    history.traced_call("web", "cart")
    history.traced_call("web", "idle", traffic=0.0)
    history.counter("grpc_server_handled_total", {"job": "pricing", "grpc_code": "OK"}, 5)
    outside = {"job": "cart", "server_address": "pay.example", "error_type": "500"}
    history.durations("http_client_request_duration_seconds", outside, 1, 0.1)
    for target in ("http://cart:80/health", "https://pay.example", "http://10.0.0.9"):
        history.gauge("probe_success", {"job": "blackbox", "instance": target}, 1)
    history.gauge("own_depth", {"job": "cart", "state": "ready"}, 1)
    return history


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prometheus")
    with backfilled(folder, patchy(), whole(), signed_out_database(), shop()) as running:
        yield running


@pytest.fixture
def doctor(server, tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    for module in ("checks", "starter"):
        monkeypatch.setattr(
            f"rootward.sources.prometheus.doctor.{module}.time", SimpleNamespace(time=lambda: END)
        )

    def run(*arguments, **variables):
        settings = {"URL": server.url, "TIMEOUT": "5m"} | variables
        env = {f"ROOTWARD_PROMETHEUS__{name}": value for name, value in settings.items()}
        env["ROOTWARD_DATA_DIR"] = str(tmp_path / "data")
        return CliRunner().invoke(main, ["doctor", *arguments], env=env, catch_exceptions=False)

    return run


def coverage(result):
    return json.loads(result.stdout)["coverage"]


def account_at(server, now, *presets):
    collector = CoverageCollector(PrometheusSettings(url=server.url, timeout="5m", presets=presets))
    return account_of(collector.coverage(now), collector.overview(now))


def test_it_leads_with_what_it_does_not_understand(doctor):
    result = doctor()

    assert result.exit_code == 0
    lead, _, checks = result.stdout.partition("\nChecks\n")
    assert "\nJobs not understood  4: mailer, " in lead
    assert "\n1. Describe the metrics of orders-db-exporter in a preset." in lead
    assert "\n3." not in lead
    assert "warning   topology   No database metrics are read" in checks
    assert "ok        topology" not in checks
    assert "No target of gone answers" in checks
    assert coverage(doctor("--json"))["unknown_jobs"] == UNKNOWN


def test_a_database_that_is_only_known_to_be_down_is_not_read(server):
    account = account_at(server, EARLIER)

    assert [check.status for check in account.checks] == ["warning"]
    assert account.steps == ["Scrape an exporter for postgres, and check that it can sign in."]


def test_nothing_is_asked_of_a_server_that_has_everything(server):
    account = account_at(server, EARLIER - 7 * 86400)

    assert ([check.status for check in account.checks], account.steps) == (["ok"], [])


def test_it_shows_its_graph_and_what_that_leaves_out(server):
    account = account_at(server, PATCHY)

    assert account.graph == ["cart -> pay.example", "web -> cart, idle"]
    assert account.as_json()["graph"] == {"cart": ["pay.example"], "web": ["cart", "idle"]}
    # Only its caller counts the requests to pay.example.
    assert dict(account.rows)["Services"].endswith("pricing, web (4 with request metrics)")
    assert [check.text.split(", so")[0] for check in account.checks[1:]] == [
        "No caller is known for the traffic of pricing",
        "The preset grpc matches pricing, but its signal latency has no samples.",
        "The probes of 10.0.0.9 match no component, and nothing is known to call them.",
    ]


def test_a_users_preset_closes_those_gaps_and_has_each_signal_checked(server, tmp_path):
    (file := tmp_path / "own.yaml").write_text(
        "name: own\ncalls: {cart: [pricing, 10.0.0.9]}\nsources:\n"
        "  - service: {label: job}\n"
        "    signals:\n"
        "      ready: $sum(own_depth)\n"
        "      stuck: $sum(own_depth{state='stuk'})\n"
        "      gone: $sum(own_dept)\n"
    )

    assert [check.text for check in account_at(server, PATCHY, file).checks[1:]] == [
        "The preset own matches cart, but its signal gone has no samples.",
        "The preset own matches cart, but its signal stuck has no samples.",
        "The preset grpc matches pricing, but its signal latency has no samples.",
    ]


def test_signals_that_cannot_be_read_are_not_called_empty(doctor, server):
    with store(Relay, server.url) as relay:
        relay.refuse = lambda path, _: path.endswith("query_range")
        shown = doctor(URL=relay.url).stdout

    assert "\nunchecked signals " in shown
    assert "no samples" not in shown
    assert "request metrics" not in shown


def test_a_starter_preset_lets_a_diagnosis_name_the_database(doctor, server):
    labels, fired = {"alertname": "Slow", "app": "web"}, datetime.fromtimestamp(END, UTC)
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)

    assert doctor("--write-preset", "orders-db-exporter").exit_code == 0

    settings = PrometheusSettings(url=server.url, timeout="5m", presets=list(Path().iterdir()))
    snapshot, report = investigate(Collector(settings), [alert], END)
    first = report.suspects[0]
    assert (first.service, first.component) == ("orders-db", "database")
    assert first.mechanism == "connections"
    assert list(snapshot.limits.values()) == [100]
    assert latest(snapshot, "orders-db").keys() == {
        *("up", "traffic", "vault_current_connections", "vault_failed_replicas")
    }
    assert "$sum(vault_failed_replicas)" in settings.presets[0].read_text()


def latest(snapshot, name):
    return {k.signal: v[-1] for k, v in snapshot.series.items() if k.service.name == name}


def test_starter_presets_load_together_and_each_reads_its_own_job(doctor, server):
    files = []
    for job in ("mailer", ODD):
        assert doctor("--write-preset", job, PRESETS=json.dumps(files)).exit_code == 0
        files = sorted(map(str, Path().iterdir()))

    assert files == ["a-b-c-é-preset.yaml", "mailer-preset.yaml"]
    assert "#   mailer_colour\n" in Path(files[1]).read_text()
    assert coverage(doctor("--json", PRESETS=json.dumps(files)))["unknown_jobs"] == UNKNOWN[2:]
    alert = Alert(
        fingerprint="0", status="firing", labels={}, starts_at=datetime.fromtimestamp(END, UTC)
    )
    snapshot = Collector(PrometheusSettings(url=server.url, timeout="5m", presets=files)).collect(
        [alert], END
    )
    expected = {"traffic": 20, "errors": 0, "latency": 0.02, "latency_p95": 0.048}
    expected |= {"mailer_queue_depth": 15, "up": 1, "memory": 5e8}
    assert latest(snapshot, "mailer") == pytest.approx(expected, rel=0.01)
    assert latest(snapshot, ODD)["mailer_queue_depth"] == 1


def test_a_file_is_never_overwritten(doctor):
    Path("mailer-preset.yaml").write_text("mine")

    result = doctor("--write-preset", "mailer")

    assert (result.exit_code, Path("mailer-preset.yaml").read_text()) == (1, "mine")
    assert "mailer-preset.yaml exists" in result.stderr


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ("maler", 'no job "maler". Give one such as mailer'),
        ("bare", "no metrics beyond"),
        ("web", "already understands web"),
        ("gone", "No target of gone answers"),
        ("prometheus", "do not say what they mean: prometheus_tsdb_head_series"),
    ],
)
def test_a_job_that_gives_no_preset_says_why(doctor, job, cause):
    result = doctor("--write-preset", job)

    assert (result.exit_code, list(Path().iterdir())) == (1, [])
    assert cause in result.stderr


class Nameless(Google):
    """Also refuses a selector that names no metric."""

    def answer(self, path, params, headers):
        if "({" in params.get("query", ""):
            raise RefusalError(400, "a metric name is required")
        return super().answer(path, params, headers)


def written(doctor, **variables):
    assert coverage(doctor("--json", **variables))["unknown_jobs"] == UNKNOWN
    assert doctor("--write-preset", "mailer", **variables).exit_code == 0
    text = Path("mailer-preset.yaml").read_text()
    Path("mailer-preset.yaml").unlink()
    return text


@pytest.mark.parametrize("kind", [Nameless, Azure])
def test_a_managed_store_gives_the_same(doctor, server, kind):
    with store(kind, server.url) as relay:
        assert written(doctor, URL=relay.url, TOKEN=Google.token) == written(doctor)


def test_victoria_metrics_gives_the_same(doctor, tmp_path):
    with victoria_metrics(tmp_path / "victoria", shop()) as other:
        assert written(doctor, URL=other.url) == written(doctor)


def test_only_a_few_targets_of_a_job_are_read(doctor, server):
    with store(Relay, server.url) as relay:
        doctor("--write-preset", "mailer", URL=relay.url)

    [query] = [p["query"] for _, p, _ in relay.answered if "({" in p.get("query", "")]
    assert query.count("host-") == 3


def test_jobs_that_cannot_be_listed_are_not_called_understood(doctor, server):
    with store(Relay, server.url) as relay:
        relay.refuse = lambda _, params: "max_over_time(up[" in params.get("query", "")
        result = doctor("--json", URL=relay.url)

    checks = json.loads(result.stdout)["checks"]
    assert (result.exit_code, coverage(result)["unknown_jobs"]) == (0, None)
    assert [check["status"] for check in checks if check["subject"] == "jobs"] == ["unchecked"]
