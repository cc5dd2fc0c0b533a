"""`doctor`, `replay` and `backtest` against a real Prometheus that has seen two outages."""

import json
import socket
import time
from datetime import UTC, datetime
from importlib.util import find_spec

import numpy as np
import pytest
import yaml
from click.testing import CliRunner

from rootward.cli import main
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.history import read_past_alerts
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled
from tests.support.rootward import eventually
from tests.support.rootward import rootward as serving
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

MINUTE, HOUR = 60, 3600
END = time.time() // HOUR * HOUR + 0.0
PAYMENTS, STOCK, BLIP = END - 6 * HOUR, END - 2 * HOUR, END - 4 * HOUR
SERVED = "traces_service_graph_request_server_seconds"
LATENCY = f"rate({SERVED}_sum[2m]) / rate({SERVED}_count[2m])"
RULES = [
    {"alert": "Slow", "expr": f"{LATENCY} > 0.5", "for": "2m"},
    {"alert": "Backlog", "expr": "queue_depth > 100"},
    {"alert": "Watchdog", "expr": "vector(1)"},
]


def outages():
    history = History.ending(END, seconds=10 * HOUR, every=30)
    noise = np.random.default_rng(0)

    def during(start, minutes):
        return (history.times >= start) & (history.times <= start + minutes * MINUTE)

    def own_time(fault=np.inf):
        return noise.normal(0.05, 0.002, history.times.size) + during(fault - 3 * MINUTE, 23)

    def fires(when, name, **labels):
        labels = {"alertname": name, "alertstate": "firing"} | labels
        history.gauge("ALERTS", labels, np.where(when, 1, np.nan))

    payments, stock = own_time(PAYMENTS), own_time(STOCK)
    checkout = own_time() + payments + stock
    history.traced_call("checkout", "payments", latency=payments)
    history.traced_call("checkout", "stock", latency=stock)
    history.traced_call("web", "checkout", latency=checkout)
    history.traced_call("user", "web", latency=own_time() + checkout)
    fires(during(PAYMENTS, 20) | during(STOCK, 20), "Slow", client="user", server="web")
    fires(during(PAYMENTS + MINUTE, 19), "Slow", client="web", server="checkout")
    fires(during(PAYMENTS - 2 * MINUTE, 1.5), "Slow", server="web", alertstate="pending")
    fires(during(BLIP, 0), "Blip", server="stock")
    fires(True, "Watchdog")
    return history


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prometheus")
    # Evaluated so seldom that the server adds no alerts of its own.
    group = {"name": "shop", "interval": "1000d", "rules": RULES}
    (folder / "rules.yml").write_text(yaml.safe_dump({"groups": [group]}))
    with backfilled(folder, outages(), config={"rule_files": ["rules.yml"]}) as running:
        yield running


@pytest.fixture
def rootward(server, tmp_path):
    def run(*arguments, **variables):
        usual = {
            "PROMETHEUS__URL": server.url,
            "PROMETHEUS__TIMEOUT": "5m",
            "DATA_DIR": tmp_path / "data",
        }
        env = {f"ROOTWARD_{name}": str(value) for name, value in (usual | variables).items()}
        return CliRunner().invoke(main, list(map(str, arguments)), env=env, catch_exceptions=False)

    return run


@pytest.fixture
def nobody():
    """An address of this test's own, at which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


def iso(seconds):
    return datetime.fromtimestamp(seconds, UTC).isoformat()


def stamp(seconds):
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S} UTC"


def first_suspect(result):
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)["suspects"][0]["service"]


def findings(result):
    return {(each["subject"], each["status"]): each for each in json.loads(result.stdout)["checks"]}


def test_episodes_are_exact_across_slices(server):
    collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))
    # The two slices meet in the middle of the first outage.
    start, end = PAYMENTS - 3.5 * HOUR, STOCK + 10 * MINUTE

    past = read_past_alerts(collector, start, end, {})

    assert [each.name for each in past.earlier] == ["Watchdog"]
    assert [
        (
            each.labels["server"],
            each.starts_at.timestamp(),
            each.ends_at and each.ends_at.timestamp(),
        )
        for each in past.began
    ] == [
        ("web", PAYMENTS, PAYMENTS + 20 * MINUTE),
        ("checkout", PAYMENTS + MINUTE, PAYMENTS + 20 * MINUTE),
        ("stock", BLIP, BLIP),
        ("web", STOCK, None),
    ]


def test_replay_finds_an_alert_by_name_and_time(rootward):
    assert first_suspect(rootward("replay", "Slow", "--json")) == "stock"
    assert first_suspect(rootward("replay", "Slow", "--at", iso(PAYMENTS), "--json")) == "payments"


def test_replay_takes_a_webhook_and_saves_a_case_with_the_same_report(rootward, tmp_path):
    file = tmp_path / "webhook.json"
    file.write_text(json.dumps(webhook(alert("web", start=PAYMENTS, region="eu"))))

    replayed = rootward("replay", file, "--json", "--save", tmp_path / "cases")

    assert first_suspect(replayed) == "payments"
    [case] = (tmp_path / "cases").iterdir()
    assert rootward("analyze", "--json", case).stdout == replayed.stdout
    assert rootward("replay", file).stdout.startswith(f"{stamp(PAYMENTS)}  HighLatency: cause\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["replay", 'Slo"w'], 'has no firing Slo"w in the 14 days'),
        (["replay", "Slow", "--label", "server=db"], "with these labels"),
        (["replay", "absent.json"], "absent.json: No such file"),
        (["replay", "Slow", "--at", "noon"], "Write a time of day (14:05)"),
        (["backtest", "--since", "1h", "--until", "2h"], "must be earlier"),
        (["backtest", "--label", "page"], "NAME=VALUE"),
    ],
)
def test_a_mistake_names_its_cause(rootward, arguments, cause):
    result = rootward(*arguments)

    assert result.exit_code != 0
    assert cause in result.stderr


def test_backtest_diagnoses_each_incident_once_and_scores_what_is_marked(rootward, tmp_path):
    backtest = ("backtest", "--since", iso(END - 9 * HOUR), "--save", tmp_path / "cases")
    unmarked = json.loads(rootward(*backtest, "--json").stdout)
    summaries = [incident["report"]["summary"] for incident in unmarked["incidents"]]
    truths = [{"service": "payments"}, {"kind": "quiet"}, {"service": "db"}]
    for case, truth in zip(sorted((tmp_path / "cases").iterdir()), truths, strict=True):
        (case / "truth.json").write_text(json.dumps(truth))

    result = rootward(*backtest)

    assert unmarked["summary"]["accuracy"] is None
    assert result.exit_code == 0
    assert result.stdout.splitlines() == [
        f"{stamp(PAYMENTS)}  Slow and 1 more: cause",
        f"  {summaries[0]}",
        "  Marked: the cause was payments.",
        f"{stamp(BLIP)}  Blip: unclear",
        f"  {summaries[1]}",
        "  Marked: nothing was wrong.",
        f"{stamp(STOCK)}  Slow: cause",
        f"  {summaries[2]}",
        "  Marked: the cause was db.",
        "",
        "Alerts: 4. Incidents: 3.",
        "Verdicts: cause 2, unclear 1, normal 0, no data 0.",
        "Named most: payments 1, stock 1.",
        "The marked cause was the first suspect in 1 of 2 (50%).",
        "It was among the first three in 1 of 2 (50%).",
        "A verdict of cause was right in 1 of 2 (50%).",
        "Where nothing was wrong, no cause was claimed in 1 of 1 (100%).",
        "Left out, as already firing at the start: 1.",
    ]
    assert not (tmp_path / "data").exists()


def test_a_truth_that_cannot_be_read_is_named_and_kept(rootward, tmp_path):
    backtest = ("backtest", "--since", iso(STOCK - HOUR), "--save", tmp_path / "cases")
    rootward(*backtest)
    [case] = (tmp_path / "cases").iterdir()
    (case / "truth.json").write_text("stock")

    result = rootward(*backtest)

    assert result.exit_code == 1
    assert "truth.json cannot be read" in result.stderr
    assert "Named most: stock 1." in result.stdout
    assert (case / "truth.json").read_text() == "stock"

    (case / "truth.json").write_text('{"cause": "stock"}')
    result = rootward(*backtest)
    assert result.exit_code == 0
    assert "Rootward ignores 'cause'" in result.stderr


def test_doctor_says_what_it_sees(rootward):
    result = rootward("doctor")

    assert result.exit_code == 0
    lines = result.stdout.splitlines()
    [learning] = [line for line in lines if line.startswith("ok        learning")]
    assert (".[learn]" in learning) == (find_spec("torch") is None)
    assert [line for line in lines if line != learning] == [
        "Coverage",
        "Services             4: checkout, payments, stock, web (4 with request metrics)",
        "Databases            none",
        "Nodes                none",
        "Edges                3 calls between services",
        "Presets in use       service-graph",
        "",
        "Graph",
        "checkout -> payments, stock",
        "web -> checkout",
        "",
        "What would help most",
        "1. If your services use a database, scrape its exporter.",
        "",
        "Checks",
        "ok        prometheus Connected, with a sample every 30 s.",
        "warning   topology   No database metrics are read,"
        " so a database's fault is blamed on its clients.",
        "                     Fix: See step 1.",
        "ok        database   None yet: `rootward serve` will create it.",
        "warning   exporters  None is set up, so diagnoses appear only on Rootward's own pages.",
        "                     Fix: Set slack.token and slack.channel,"
        " or grafana.url and grafana.token.",
        "warning   rules      Rootward can examine the series behind 2 of 3 rules.",
        "                     Fix: Each of the others is listed below with its fix.",
        "warning   rules      Prometheus has none of the metrics of Backlog.",
        "                     Fix: Some metrics appear only with trouble."
        " For the others, check the name and the scrape.",
        "",
        "Rules with a problem",
        "Watchdog",
        "  Cannot be examined. The rule reads no series, so there is nothing to examine."
        " If it is a heartbeat, do not route it to Rootward.",
        "",
        "`rootward doctor --all-rules` shows the series behind every rule.",
    ]


def test_doctor_lists_every_rule_when_asked_and_in_json(rootward):
    listed = rootward("doctor", "--all-rules").stdout.partition("\nRules\n")[2]
    rules = json.loads(rootward("doctor", "--json").stdout)["rules"]

    assert listed.startswith(f"Slow\n  latency, when this rises: {LATENCY}\nBacklog\n")
    assert [rule["alert"] for rule in rules] == ["Slow", "Backlog", "Watchdog"]


@pytest.mark.parametrize("command", [["doctor"], ["replay", "Slow"], ["backtest"]])
def test_a_prometheus_that_is_down_is_named(rootward, nobody, command):
    result = rootward(*command, PROMETHEUS__URL=nobody)

    assert result.exit_code == 1
    assert "cannot be reached" in result.output


def test_doctor_finds_each_problem_and_gives_its_fix(rootward, nobody, tmp_path):
    (tmp_path / "slack_headline.j2").write_text("{% if %}")

    result = rootward(
        "doctor", "--json", TEMPLATES=tmp_path, GRAFANA__URL=nobody, GRAFANA__TOKEN="s3cret"
    )

    assert result.exit_code == 1
    assert findings(result)["templates", "problem"]["fix"]
    assert findings(result)["grafana", "problem"]["fix"]
    assert "s3cret" not in result.output


@pytest.mark.parametrize(("name", "hint"), [("pagr", "no such exporter"), ("slack", "top-level")])
def test_doctor_finds_the_exporter_settings_that_stop_the_service(rootward, name, hint):
    result = rootward("doctor", "--json", EXPORTERS=json.dumps({name: {"key": 1}}))

    assert result.exit_code == 1
    assert hint in findings(result)["exporters", "problem"]["text"]


def test_what_the_service_stored_reaches_doctor_and_backtest(rootward, server, tmp_path):
    with SlackStandIn() as slack:
        settings = {
            "prometheus": {"url": server.url, "timeout": "5m"},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": "C0GONE"},
        }
        with serving(tmp_path, settings) as service:
            fired = alert("web", start=STOCK, alertname="Slow", client="user", server="web")
            [incident] = service.send(webhook(fired))
            feedback = f"/incidents/{incident}/feedback"
            assert service.request("POST", feedback, data={"service": "stock"}).ok

            def failed_delivery():
                return findings(rootward("doctor", "--json")).get(("slack", "problem"))

            assert "channel_not_found" in eventually(failed_delivery, "a failed delivery")["text"]

    result = rootward("backtest", "--since", iso(STOCK - HOUR), "--json")

    accuracy = json.loads(result.stdout)["summary"]["accuracy"]
    assert (accuracy["faults"], accuracy["first"]) == (1, 1)


def test_doctor_without_settings_says_which_is_needed(rootward):
    result = rootward("doctor", "--json", PROMETHEUS__URL="")

    assert result.exit_code == 1
    assert "ROOTWARD_PROMETHEUS__URL" in findings(result)["settings", "problem"]["text"]
