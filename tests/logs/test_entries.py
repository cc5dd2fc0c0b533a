import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.logs import count_patterns, read_entries

PYTHON = """ERROR:app:Request failed
Traceback (most recent call last):
  File "app.py", line 3, in charge
    total = prices[item]
shop.errors.Unpriced: no price

During handling of the above exception, another exception occurred:

Traceback (most recent call last):
  File "app.py", line 5, in charge
    raise RuntimeError("giving up")
RuntimeError: giving up"""
JAVA = """2026-01-05 14:02:01.123 ERROR 1 --- Request failed
java.lang.IllegalStateException: giving up
\tat shop.Cart.total(Cart.java:12)
Caused by: java.lang.NullPointerException: no price
\tat shop.Prices.of(Prices.java:7)
\t... 12 more"""
GO = """panic: runtime error: index out of range

goroutine 1 [running]:
main.(*Cart).total(0xc000010000)
\t/app/main.go:12 +0x1d"""


def read(*lines):
    return [entry[1:] for entry in read_entries((0, line) for line in lines)]


@pytest.mark.parametrize(
    ("line", "kind", "message"),
    [
        ("2026-01-05 14:02:01,123 - shop - ERROR - No price", "error", "No price"),
        ("14:02:01 INFO Retrying after an ERROR", "routine", "Retrying after an ERROR"),
        ("\x1b[31mERROR\x1b[0m No price", "error", "No price"),
        ("2026/01/05 14:02:01 [error] No price", "error", "No price"),
        ("E0105 14:02:01 No price", "error", "14:02:01 No price"),
        ("WARN Cache lookup failed", "routine", "Cache lookup failed"),
        ("GET /items failed", "error", "GET /items failed"),
        ("GET /error 200", "routine", "GET /error 200"),
        ('ts=1 level=error msg="No price" err="a \\"b\\"" user=ann', "error", 'No price: a "b"'),
        ('level=info msg="Counted an error"', "routine", "Counted an error"),
        ('{"severity": "ERROR", "message": "No price", "user": "ann"}', "error", "No price"),
        ('{"level": 50, "msg": "No price", "err": {"message": "gone"}}', "error", "No price: gone"),
        ('{"log": "ERROR No price\\n", "stream": "stderr"}', "error", "No price"),
        ('{"path": "/", "error": null}', "routine", "path error"),
        ("ERROR dial: connection refused", "failed_call", "dial: connection refused"),
        ("ERROR cart returned status 503", "failed_call", "cart returned status 503"),
    ],
)
def test_formats(line, kind, message):
    assert read(line) == [(kind, message)]


@pytest.mark.parametrize("is_split", [False, True])
@pytest.mark.parametrize(
    ("trace", "message"),
    [
        (PYTHON, "Request failed: shop.errors.Unpriced: no price"),
        (PYTHON.partition("\n")[2], "shop.errors.Unpriced: no price"),
        (JAVA, "1 --- Request failed: java.lang.NullPointerException: no price"),
        (GO, "runtime error: index out of range"),
    ],
)
def test_a_stack_trace_is_one_entry_with_its_root_cause(trace, message, is_split):
    lines = trace.splitlines() if is_split else [trace]
    assert read(*lines, *lines, "Done") == [("error", message)] * 2 + [("routine", "Done")]


def test_a_stack_trace_in_a_field_gives_its_root_cause():
    line = json.dumps({"level": "ERROR", "message": "Failed", "stack_trace": JAVA})
    assert read(line) == [("error", "Failed: java.lang.NullPointerException: no price")]


def test_a_long_message_is_not_cut_inside_an_address():
    assert read("ERROR " + "so " * 130 + "jane.doe@example.com") == [("error", "so " * 129 + "so")]


@given(st.lists(st.text() | st.text(' \t\n{}":=aE1')))
def test_any_lines_can_be_counted(lines):
    patterns = count_patterns(read_entries((0, line) for line in lines))
    assert sum(count for each in patterns for _, count in each.counts) <= len(lines)
