"""A recording as a folder of four files.

`prometheus.tar.xz` is Prometheus's database, and `rules.yml` its rules. `webhooks.jsonl.xz` has
each webhook with its arrival time, and `truth.json` each fault's times and culprits.
"""

import lzma
import tarfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lab.errors import LabError
from lab.monitoring.config import RULE_FILE
from lab.monitoring.rules import RuleGroup
from lab.recording.inbox import Webhook
from lab.truth import Truth
from rootward.demo.servers import write_yaml

_SAMPLES = "prometheus.tar.xz"
_WEBHOOKS = "webhooks.jsonl.xz"
_TRUTH = "truth.json"


class Recording(NamedTuple):
    folder: Path
    truth: Truth
    webhooks: list[Webhook]

    @property
    def rule_file(self) -> Path:
        return self.folder / RULE_FILE

    @property
    def samples(self) -> Path:
        return self.folder / _SAMPLES


def unpack_samples(samples: Path, data: Path) -> None:
    """Fill `data` so that Prometheus can use it as its database."""
    try:
        with tarfile.open(samples) as archive:
            archive.extractall(data, filter="data")
    except (OSError, EOFError, lzma.LZMAError, tarfile.TarError) as error:
        raise LabError(f"Cannot unpack {samples}: {error}") from error


def write_recording(
    folder: Path,
    blocks: Path,
    rules: Sequence[RuleGroup],
    webhooks: Sequence[Webhook],
    truth: Truth,
) -> None:
    """`blocks` is a snapshot of Prometheus's database."""
    write_yaml(folder / RULE_FILE, {"groups": list(rules)})
    with tarfile.open(folder / _SAMPLES, "w:xz") as archive:
        for block in sorted(blocks.iterdir()):
            archive.add(block, block.name, filter=_without_owner)
    lines = "".join(f"{webhook.model_dump_json()}\n" for webhook in webhooks)
    (folder / _WEBHOOKS).write_bytes(lzma.compress(lines.encode()))
    (folder / _TRUTH).write_text(truth.model_dump_json(indent=1) + "\n")


def read_recording(folder: Path) -> Recording:
    try:
        truth = Truth.model_validate_json((folder / _TRUTH).read_bytes())
        lines = lzma.decompress((folder / _WEBHOOKS).read_bytes()).splitlines()
        return Recording(folder, truth, [Webhook.model_validate_json(line) for line in lines])
    except (OSError, ValueError, lzma.LZMAError) as error:
        raise LabError(f"{folder} is not a whole recording: {error}") from error


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)
