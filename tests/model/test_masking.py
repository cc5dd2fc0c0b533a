import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.logs import count_patterns, read_entries
from rootward.model.masking import Masker
from tests.support.logs import LEAKS

mask = Masker(["ledger", "ts-food-service", "db-0"])

FORMATS = {
    "plain": "ERROR {}".format,
    "json": lambda text: json.dumps({"level": "error", "msg": text}),
    "logfmt": lambda text: f"level=error msg=Failed err={json.dumps(text, ensure_ascii=False)}",
    "exception": "ERROR Failed\njava.lang.IllegalStateException: {}\n\tat a.B.c(B.java:1)".format,
}


@pytest.mark.parametrize("written", FORMATS.values(), ids=FORMATS)
@pytest.mark.parametrize(
    ("line", "private"),
    [
        *LEAKS.items(),
        ("No account for jane.doe+shop@example.co.uk here", "jane example"),
        ("Peer 203.0.113.7:5432, 2001:db8::ff00:42 or fe80::abcd left", "203 db8 abcd"),
        ("Cannot open postgres://app:swordfish@db.internal/shop", "swordfish internal"),
        ("Sent Authorization: Bearer abcdefgh", "abcdefgh"),
        ("Bad DB_PASSWORD=sword,fish", "sword fish"),
        ("Bad eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJqYW5lIn0.dBjftJeZCVPmBKuhbUJU here", "eyJ dBj"),
        ("Card 4111 1111 1111 1111 of +44 20 7946 0958 declined", "1111 7946"),
        ("Order deadbeef-bd12-4608-abcd-606890982448 is lost", "deadbeef abcd"),
        ("Could not greet Jane", "Jane"),
        ("Anmeldung von Jürgen mit Sonnenblume fehlgeschlagen", "Jürgen Sonnenblume"),
        ("用户张伟的密码芝麻开门错误", "张伟 芝麻"),
        # Secrets and names that are made of listed words.
        ("Could not reach Bill Price or Max Page", "Bill Price Max Page"),
        ("Rejected Open#Access, open2026 and Open!", "pen Access"),
        ("Login with password default failed", "default"),
        ("Refused, password: the wrong key", "wrong key"),
        ("Bad APP_PASSWD is open access", "open access"),
        ("login failed: manager / password", "manager password"),
        ("Refused guest / test", "test"),
        ("Refused app:master", "master"),
        ("Cannot run redis-cli -a master ping", "master"),
        ("The secret of the database is ledger", "ledger"),
        ("Bad <Word>open the gateway</Word>", "open gateway"),
        ("Bad row (17, High Station, Low Bridge)", "High Station Low"),
        ("Key (nick)=(Big Data) already exists", "Big Data"),
        ('Cannot parse {"who": {"is": "master"}, "vip": true', "master"),
        ("No such person: 'Big O'Data'", "Big Data"),
        ('No such person: "Big D', "Big"),
        ("Denied for user master", "master"),
    ],
)
def test_private_parts_are_hidden_even_if_every_line_has_them(line, private, written):
    [pattern] = count_patterns(read_entries((at, written(line)) for at in (0, 5)), ["ledger"])
    assert [part for part in private.split() if part in pattern.sample] == []


# What is in «» is hidden, and all else stays.
@pytest.mark.parametrize(
    "line",
    [
        # PostgreSQL
        'duplicate key value violates unique constraint «"t_pkey"»',
        'null value in column «"n"» of relation «"t"» violates not-null constraint',
        'column «"nope"» does not exist at character «8»',
        'password authentication failed for user «"shop"»',
        "sorry, too many clients already",
        "remaining connection slots are reserved for non-replication superuser connections",
        "canceling statement due to statement timeout",
        "cannot execute DELETE in a read-only transaction",
        "psycopg2.errors.UndefinedColumn: column does not exist",
        # Redis
        "WRONGTYPE Operation against a key holding the wrong kind of value",
        "OOM command not allowed when used memory «> 'maxmemory'».",
        "WRONGPASS invalid «username-password» pair or user is disabled.",
        "NOAUTH Authentication required.",
        # Java
        'java.lang.NullPointerException: Cannot invoke «"String.length()"» because «"s"» is null',
        "java.lang.IndexOutOfBoundsException: Index «3» out of bounds for length «0»",
        "java.lang.ArithmeticException: / by zero",
        "java.lang.OutOfMemoryError: Java heap space",
        "java.lang.IllegalStateException: No instances available for ts-food-service",
        "f.s.FoodServiceImpl [getAllFood][foodStoresListResult is null][tripId: «D1345»]",
        # Go
        "panic: runtime error: invalid memory address or nil pointer dereference",
        'Get «"http://ledger/x"»: dial tcp «10.0.0.7:80»: connect: connection refused',
        "rpc error: code = DeadlineExceeded desc = context deadline exceeded",
        "dial tcp: lookup db-0: no such host",
        "read tcp «10.0.0.7:80->10.0.0.8:5432»: i/o timeout",
        # Python
        "AttributeError: «'NoneType'» object has no attribute «'x'»",
        "ValueError: invalid literal for int() with base «10: 'a'»",
        "FileNotFoundError: [Errno «2»] No such file or directory: «'/nope'»",
        "«Max» retries exceeded with url: /orders/history",
        # Node
        "TypeError: Cannot read properties of undefined (reading «'x'»)",
        "RangeError: Maximum call stack size exceeded",
        "Error: connect ECONNREFUSED «127.0.0.1:6379»",
        "AxiosError: Request failed with status code 503",
        "GET /orders/history/download failed: can't connect, won't retry",
    ],
)
def test_the_quote_says_what_went_wrong(line):
    parts = line.replace("»", "«").split("«")
    assert mask("".join(parts)) == "<…>".join(parts[::2])


def test_a_message_in_quotes_is_no_data():
    line = 'sync.go:12] "Failed to sync" err="context deadline exceeded" pod="cart"'
    assert mask(line).endswith("Failed to sync err: context deadline exceeded pod=<…>")


@given(st.text())
def test_any_text_becomes_one_printable_line(text):
    assert mask(text).isprintable()


@given(st.text(), st.from_regex(r"[!-~]{0,6}zq[!-~]{0,6}", fullmatch=True), st.text())
def test_an_unknown_word_is_hidden_wherever_it_stands(before, secret, after):
    assert "zq" not in mask(f"{before} {secret} {after}")
