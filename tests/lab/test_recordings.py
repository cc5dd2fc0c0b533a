"""The committed recordings, from their webhooks to the answers, through a real Prometheus."""

from pathlib import Path

import pytest

import lab
from lab.recording.archive import read_recording
from lab.scoring.scoreboard import score, tally
from tests.support.figures import faults


@pytest.mark.parametrize("wiring", ["shop", "travel"])
def test_the_faults_are_named(wiring):
    results = score(read_recording(Path(lab.__file__).parent / "recordings" / wiring))

    first, mechanism, wrong, normal = (n / of for n, of in tally([r.grade for r in results]))
    assert len({result.fault for result in results}) >= 20
    assert first >= 0.95
    assert mechanism >= 0.9
    assert wrong + normal <= 0.03
    assert [fault for each in results for fault in faults(each.report, each.snapshot)] == []
