"""A short recording of a full stack, from `record` to `score`."""

import pytest
from click.testing import CliRunner

from lab.cli import main
from lab.errors import UnavailableError
from lab.recording.archive import read_recording
from lab.recording.recorder import record
from lab.recording.schedule import Timing, schedule
from lab.scoring.scoreboard import score
from lab.wirings import SHOP


def test_a_stopped_cache_is_recorded_and_scored(tmp_path):
    wiring, progress = SHOP.without_disk(), []
    steps = schedule(wiring, 0, Timing(history=15, lasting=20), ["cache-stopped"])
    try:
        record(tmp_path, wiring, steps, 0, progress.append)
    except UnavailableError as error:
        pytest.skip(str(error))

    recording = read_recording(tmp_path)
    [injection] = recording.truth.injections
    assert "redis" in injection.culprits[0].names
    assert not [line for line in progress if line.startswith("Warning")]
    assert all("//127.0.0.1:" in each.body["externalURL"] for each in recording.webhooks)

    results = {each.page.title: each for each in score(recording, ["cache-stopped"])}
    assert {"RedisDown of redis", "HighErrorRate of storefront"} <= set(results)
    assert results["HighErrorRate of storefront"].report.verdict != "no_data"

    printed = CliRunner().invoke(main, ["score", str(tmp_path), "--fault", "cache-stopped"]).output
    assert ["cache-stopped", str(len(results))] in [row.split()[:2] for row in printed.splitlines()]
