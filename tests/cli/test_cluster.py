import json

import numpy as np
import pytest
from click.testing import CliRunner

from rootward.cli import main
from tests.support.kpis import simulate_fleet


@pytest.fixture
def table(tmp_path):
    times, rows, _ = simulate_fleet(3, shapes=["wave", "growth"])
    values = np.column_stack((times, *rows, np.ones(len(times))))
    path = tmp_path / "kpis.csv"
    np.savetxt(path, values, delimiter=",", header="time,a,b,c,x,y,z,\x1b[2Jflat", comments="")
    return path


def cluster(*arguments):
    return CliRunner().invoke(main, ["cluster", *map(str, arguments)], color=True)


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
