"""Input past a limit is refused in words, by a process that may take little memory or CPU."""

import json
import subprocess
import sys
import zipfile
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.cases import write_case
from rootward.intake import MAX_BODY_BYTES
from rootward.model import Kpi, Service, Snapshot
from tests.support.webhooks import alert, webhook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")

# The caps count from when the imports are done.
CAPPED = """
import resource, sys, time
from pathlib import Path
from rootward.model import InputError
{imports}

size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (256 << 20),) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 20,) * 2)
for path in map(Path, sys.argv[1:]):
    try:
        print({reading})
    except InputError as error:
        print(error)
"""


def answers(imports, reading, paths):
    script = CAPPED.format(imports=imports, reading=reading)
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr[-2000:]
    return done.stdout.splitlines()


def written(folder, contents):
    for number, content in enumerate(contents):
        (path := folder / str(number)).write_text(content)
        yield path


def filled(item):
    return f'{{"alerts": [{item * (MAX_BODY_BYTES // len(item) - 20)}0]}}'


def with_labels(count, value):
    return json.dumps(webhook(alert() | {"labels": dict.fromkeys(range(count), value)}))


def test_webhooks(tmp_path):
    wordy = alert(**{f"label_{n}": '"[a]", {b}\\' for n in range(15)})
    cases = [
        (json.dumps(webhook(*[wordy] * 20_000)), "20000"),
        (json.dumps(webhook(*[alert()] * 20_001)), "more than 20,000; set max_alerts"),
        (" " * (MAX_BODY_BYTES + 1), "over 16 MiB"),
        ("[" * 100_000, "recursion limit"),
        (filled("[],"), "more than 200,000 lists and objects"),
        (filled("0,"), "more than 1,000,000 values"),
        (filled('"",'), "more than 1,000,000 values"),
        ('"' + '\\",' * 5_000_000, "invalid JSON"),
        (with_labels(900_000, ""), "labels are more than 1,000"),
        (with_labels(900_000, None), "labels.0 should be a valid string"),
    ]
    found = answers(
        "from rootward.intake import read_webhook",
        "len(read_webhook(path.read_bytes()).alerts)",
        written(tmp_path, [body for body, _ in cases]),
    )
    for answer, (_, expected) in zip(found, cases, strict=True):
        assert expected in answer


def test_expressions(tmp_path):
    expressions = [
        "up" + " or up" * 1_000_000,
        "up" + "+up" * 10_000,
        "(" * 20_000 + "up" + ")" * 20_000 + " > 1",
        "-" * 40_000 + "up > 1",
    ]
    found = answers(
        "from rootward.sources.prometheus.alerts.rule_index import expression_in\n"
        "from rootward.sources.prometheus.rules.analysis import analyse_rule",
        "analyse_rule(expression_in(path.read_text())).problem",
        written(tmp_path, [f"/graph?{urlencode({'g0.expr': each})}" for each in expressions]),
    )
    limits = ["50,000 characters", "120 operators", "32 deep", "120 operators"]
    assert all(limit in answer for limit, answer in zip(limits, found, strict=True)), found


def test_a_case_that_unpacks_to_too_much(tmp_path):
    snapshot = Snapshot(np.arange(3.0), {Kpi(Service("a"), "cpu"): np.ones(3)})
    write_case(tmp_path / "case", snapshot, [])
    for path in (tmp_path / "case/models.npz", tmp_path / "case.zip"):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open("a0.npy" if path.suffix == ".npz" else "metrics.csv", "w") as member,
        ):
            for _ in range(520):
                member.write(bytes(2**20))
    found = answers(
        "from rootward.cases import read_case",
        "read_case(path)",
        [tmp_path / "case", tmp_path / "case.zip"],
    )
    assert ["512" in answer for answer in found] == [True, True], found
