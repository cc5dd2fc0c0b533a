"""The README's route, as the real Alertmanager's `amtool` follows it."""

import re
import subprocess
import textwrap
from pathlib import Path

import pytest

from rootward.demo.binaries import locate

README = Path(__file__).parents[2] / "README.md"
OWN = {
    "# Your routes that discard alerts go here.": "- {receiver: bin, matchers: [env=test]}",
    "# Your other routes go here.": "- {receiver: snitch, matchers: [alertname=Watchdog]}",
    "- name: pager": "- name: pager\n  - name: bin\n  - name: snitch",
}


@pytest.mark.parametrize(
    ("labels", "receivers"),
    [
        ("alertname=Slow", "rootward,pager"),
        ("alertname=Slow env=test", "bin"),
        ("alertname=Watchdog", "snitch"),
        ("alertname=InfoInhibitor", "pager"),
        ("alertname=Note severity=none", "pager"),
    ],
)
def test_rootward_gets_what_is_kept_and_takes_nothing_from_others(tmp_path, labels, receivers):
    config = textwrap.dedent(re.search(r"```yaml\n(\s+route:.*?)```", README.read_text(), re.S)[1])
    for place, own in OWN.items():
        assert place in config
        config = config.replace(place, own)
    (file := tmp_path / "alertmanager.yml").write_text(config)
    command = [locate("amtool"), "config", "routes", "test", f"--config.file={file}"]
    assert subprocess.check_output([*command, *labels.split()], text=True).strip() == receivers
