import tarfile

import pytest
import yaml

from lab.errors import LabError
from lab.monitoring.rules import rule_groups
from lab.recording.archive import read_recording, unpack_samples, write_recording
from lab.recording.inbox import Webhook
from lab.recording.recorder import record
from lab.truth import Culprit, Injection, Truth
from lab.wirings import SHOP

CULPRIT = Culprit(names=("redis",), component="cache", mechanisms=("down",))
STOP = Injection(fault="cache-stopped", target="redis", start=10, end=20, culprits=(CULPRIT,))
TRUTH = Truth(wiring="shop", seed=3, start=0, end=30, injections=(STOP,))
WEBHOOKS = [Webhook(arrival=17.25, body={"status": "firing", "text": "two\nlines"})]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "snapshot" / "block").mkdir(parents=True)
    (tmp_path / "snapshot" / "block" / "index").write_bytes(b"samples")
    write_recording(tmp_path / "saved", tmp_path / "snapshot", rule_groups(SHOP), WEBHOOKS, TRUTH)
    return tmp_path / "saved"


def test_a_recording_is_read_as_it_was_written(folder, tmp_path):
    recording = read_recording(folder)
    unpack_samples(recording.samples, tmp_path / "data")

    assert (recording.truth, recording.webhooks) == (TRUTH, WEBHOOKS)
    assert yaml.safe_load(recording.rule_file.read_text()) == {"groups": rule_groups(SHOP)}
    assert (tmp_path / "data" / "block" / "index").read_bytes() == b"samples"


def test_the_samples_name_no_path_and_no_owner(folder):
    with tarfile.open(folder / "prometheus.tar.xz") as archive:
        members = [(member.name, member.uname) for member in archive]

    assert members == [("block", ""), ("block/index", "")]


@pytest.mark.parametrize("name", ["truth.json", "webhooks.jsonl.xz", "prometheus.tar.xz"])
def test_a_damaged_file_is_reported(folder, tmp_path, name):
    (folder / name).write_bytes((folder / name).read_bytes()[:40])

    with pytest.raises(LabError, match="saved"):
        unpack_samples(read_recording(folder).samples, tmp_path / "data")


def test_a_recording_is_never_overwritten(folder):
    with pytest.raises(LabError, match="not empty"):
        record(folder, SHOP, [], 0, print)
