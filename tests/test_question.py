from datetime import datetime

import pytest

from rootward.model import InputError
from rootward.question import Question

NOW = datetime.fromisoformat("2026-01-05T12:00:00Z").timestamp()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("", "2026-01-05 12:00"),
        (" Now ", "2026-01-05 12:00"),
        ("9:05", "2026-01-05 09:05"),
        ("14:05", "2026-01-04 14:05"),
        ("13:05+02:00", "2026-01-05 11:05"),
        ("01:30+14:00", "2026-01-05 11:30"),
        ("11:05 UTC", "2026-01-05 11:05"),
        ("90m ago", "2026-01-05 10:30"),
        ("2026-01-03 14:05", "2026-01-03 14:05"),
        ("2026-01-05T12:00:30Z", "2026-01-05 12:00"),
        ("999999y", "1970-01-01 00:00"),
    ],
)
def test_times(typed, meant):
    assert Question.read("cart", typed, NOW).when == f"{meant} UTC"


def test_labels_follow_the_name():
    question = Question.read(" shop/cart  cluster=eu ", "", NOW)
    assert (question.service, question.labels) == ("shop/cart", {"cluster": "eu"})


@pytest.mark.parametrize(
    ("service", "typed", "reason"),
    [
        ("", "", "Name one service"),
        ("cart checkout", "", "Name one service"),
        ("ca\0rt", "", "Name one service"),
        ("c" * 501, "", "500 characters"),
        ("cart", "25:00", "time of day"),
        ("cart", "after lunch", "time of day"),
        ("cart", "2026-01-05T14:05", "future: it is now 2026-01-05 12:00 UTC"),
        ("cart", "9999-12-31T23:59-23:00", "future"),
    ],
)
def test_bad_questions_get_a_reason(service, typed, reason):
    with pytest.raises(InputError, match=reason):
        Question.read(service, typed, NOW)
