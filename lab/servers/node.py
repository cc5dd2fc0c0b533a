"""node_exporter, and a small real filesystem for it to watch."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lab.errors import LabError, UnavailableError
from lab.servers.process import Process, exporter, program, run

_DISK_BYTES = 16 << 20
# The other collectors cost CPU, and describe the hardware down to its serial numbers.
_COLLECTORS = ("cpu", "filesystem", "loadavg", "meminfo", "pressure", "stat", "uname", "vmstat")


def node_exporter(folder: Path) -> Process:
    flags = [f"--collector.{name}" for name in _COLLECTORS]
    return exporter("prometheus-node-exporter", folder, "--collector.disable-defaults", *flags)


@contextmanager
def small_disk(folder: Path) -> Iterator[Path]:
    """Mount an ext4 image on a new folder in `folder`, and yield that."""
    image, mountpoint = folder / "disk.img", folder / "disk"
    mountpoint.mkdir()
    image.touch()
    os.truncate(image, _DISK_BYTES)
    run(program("mkfs.ext4", "e2fsprogs"), "-q", "-m", "0", image)
    try:
        run(program("mount", "mount"), "-o", "loop", image, mountpoint)
    except LabError as error:
        raise UnavailableError(
            f"Cannot mount a small filesystem; --no-disk leaves it out. {error}"
        ) from error
    try:
        yield mountpoint
    finally:
        run(program("umount", "mount"), "--lazy", mountpoint)
