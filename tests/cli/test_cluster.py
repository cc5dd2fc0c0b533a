import json
import os
import pty
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.image import imread

from rootward.cli import main
from tests.support.history import History, backfilled
from tests.support.kpis import simulate_fleet


@pytest.fixture
def table(tmp_path):
    times, rows, _ = simulate_fleet(3, shapes=["wave", "growth"])
    values = np.column_stack((times, *rows, np.ones(len(times))))
    path = tmp_path / "kpis.csv"
    np.savetxt(path, values, delimiter=",", header="time,a,b,c,x,y,z,\x1b[2Jflat", comments="")
    return path


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    """For a Prometheus that has the last three days of six KPIs."""
    start = time.time() - 3 * 86_400
    times, rows, names = simulate_fleet(3, shapes=["wave", "growth"], step=240, start=start)
    history = History(times)
    for number, (name, row) in enumerate(zip(names, rows, strict=True)):
        history.gauge("load", {"shape": name, "pod": f'"{number}'}, row)
    with backfilled(tmp_path_factory.mktemp("prometheus"), history) as server:
        yield {"ROOTWARD_PROMETHEUS__URL": server.url, "ROOTWARD_PROMETHEUS__TIMEOUT": "5m"}


def cluster(*arguments, env=None):
    return CliRunner().invoke(main, ["cluster", *map(str, arguments)], color=True, env=env)


def test_json_has_a_tag_or_null_for_each_column(table):
    expected = dict.fromkeys("abc", "daily-1") | dict.fromkeys("xyz", "rising-1")
    assert json.loads(cluster(table, "--json").stdout) == {
        "clusters": expected | {"\x1b[2Jflat": None}
    }


def test_the_summary_lists_each_cluster(table):
    output = cluster(table).stdout
    assert output.startswith("daily-1 (3 of 7)\n  a\n  b\n  c\nrising-1 (3 of 7)\n")
    assert output.endswith("(1 of 7)\n  \\x1b[2Jflat\n")


def test_too_few_rows_are_an_error(table):
    table.write_text("time,a\n1,2\n2,3\n")
    result = cluster(table)
    assert result.exit_code == 1
    assert "at least 20 rows, and there are 2" in result.stderr


@pytest.mark.parametrize("since", [(), ("--since", "60h")])
def test_a_query_is_clustered_by_series(settings, since):
    result = cluster("--query", "load", *since, "--json", env=settings)
    tags = json.loads(result.stdout)["clusters"]
    assert list(tags.values()) == 3 * ["daily-1"] + 3 * ["rising-1"]
    assert next(iter(tags)) == r'load{pod="\"0", shape="wave"}'


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "either a FILE or --query"),
        ((__file__, "--query", "load"), "either a FILE or --query"),
        ((__file__, "--since", "2d"), "goes with --query"),
        ((__file__, "--plot", "kpis.txt"), ".png, .svg or .pdf"),
        ((__file__, "--plot", "nowhere/kpis.png"), "a folder that exists"),
        (("--query", "load", "--since", "lately"), "for --since: Write a time of day"),
        (("--query", "load", "--since", "1m"), "an earlier --since"),
        (("--query", "load", "--since", "2y"), "nearer to its first sample"),
        (("--query", "nothing"), "no series in this period"),
        (("--query", "load{"), "parse error"),
    ],
)
def test_mistakes_are_named(settings, arguments, cause):
    result = cluster(*arguments, env=settings)
    assert result.exit_code
    assert cause in result.stderr


def test_the_plot_has_a_centroid_for_each_cluster(table, tmp_path):
    assert cluster(table, "--plot", tmp_path / "kpis.png").exit_code == 0
    pixels = imread(tmp_path / "kpis.png")
    orange = (pixels[..., 0] - pixels[..., 2] > 0.3).any(axis=1)
    assert np.count_nonzero(np.diff(orange)) == 2 * 2


def test_without_a_cluster_there_is_no_plot(table, tmp_path):
    table.write_text("time,a\n" + "".join(f"{second},1\n" for second in range(30)))
    result = cluster(table, "--plot", tmp_path / "kpis.png")
    assert (result.exit_code, "No cluster" in result.stdout) == (1, True)
    assert "nothing to draw" in result.stderr


def test_progress_shows_on_a_terminal_and_nowhere_else(table):
    assert cluster(table).stderr == ""
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "rootward", "cluster", table, "--json"]
    env = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=env) as process:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        assert json.load(process.stdout)["clusters"]["a"] == "daily-1"
    assert b"Clustering 7 KPIs" in shown
