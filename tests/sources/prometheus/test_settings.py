import subprocess
import sys
from datetime import timedelta

import pytest
from pydantic import ValidationError

from rootward.sources.prometheus.settings import PrometheusSettings

URL = "http://127.0.0.1:9090"


@pytest.mark.parametrize("history", ["1h30m", "90m", "5400", 5400])
def test_durations_are_written_as_for_prometheus(history):
    assert PrometheusSettings(url=URL, history=history).history == timedelta(minutes=90)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"url": "127.0.0.1:9090"}, "a whole address"),
        ({"url": "http://me:s3cret@127.0.0.1"}, "move the credentials"),
        ({"url": f"{URL}/graph?key=s3cret"}, "leave out"),
        ({"token": "s3cret\nmore"}, "one line"),
        ({"token": "s3cret", "username": "me"}, "not both"),
        ({"password": "s3cret"}, "needs a username"),
        ({"headers": {"X-Key:": "s3cret"}}, "without spaces or a colon"),
        ({"history": "two hours"}, "such as 30s"),
        ({"timeout": 0}, "greater than"),
        ({"tokn": "s3cret"}, "tokn"),
    ],
)
def test_errors_name_the_fix_and_no_secret(settings, words):
    with pytest.raises(ValidationError, match=words) as raised:
        PrometheusSettings(**{"url": URL} | settings)

    assert "s3cret" not in str(raised.value)


def test_the_settings_import_no_client():
    code = (
        "import sys, rootward.sources.prometheus.settings as _;"
        "print({'numpy', 'requests'} & sys.modules.keys())"
    )

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
