"""A pytest plugin that decides which test files start first, and which yield the CPU."""

import os
from functools import cache

# These measure real apps in real time, and mostly wait. A worker that has two tests or fewer left
# reserves the next file, so the short ones lead: the longest files of all then follow those.
_LIVE = (
    "tests/acceptance/lab/test_logs.py",
    "tests/acceptance/lab/test_recording.py",
    "tests/acceptance/lab/test_changes.py",
    "tests/acceptance/lab/test_postgres.py",
    "tests/acceptance/test_demo.py",
)
# Each takes minutes, and would end long after the rest if it began late.
_LONG = (
    "tests/lab/test_recordings.py",
    "tests/diagnosis/test_accuracy.py",
    "tests/acceptance/test_service.py",
)


def pytest_collection_modifyitems(items):
    places = {file: place for place, file in enumerate(_LIVE + _LONG)}
    items.sort(key=lambda item: places.get(_file_of(item), len(places)))


def pytest_runtest_setup(item):
    if _file_of(item) not in _LIVE:
        _yield_to_the_live_tests()


@cache
def _yield_to_the_live_tests():
    """This cannot be undone, which is why a worker runs its live tests first."""
    os.nice(5)


def _file_of(item):
    return item.nodeid.partition("::")[0]
