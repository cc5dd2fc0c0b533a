import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.logs import mask


@pytest.mark.parametrize(
    ("line", "private"),
    [
        ("No account for jane.doe+shop@example.co.uk here", ["jane", "example"]),
        (
            "Peer 203.0.113.7:5432, 2001:db8::ff00:42 or fe80::abcd left",
            ["203", "db8", "abcd"],
        ),
        ("Cannot open postgres://app:swordfish@db.internal/shop", ["swordfish", "internal"]),
        ("Sent Authorization: Bearer abcdefgh", ["abcdefgh"]),
        ("Login failed, password: correct horse battery", ["correct", "horse", "battery"]),
        ("Login with password swordfish failed", ["swordfish"]),
        ("Bad DB_PASSWORD=sword,fish", ["sword", "fish"]),
        ("Bad eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJqYW5lIn0.dBjftJeZCVPmBKuhbUJU here", ["eyJ", "dBj"]),
        ("Key wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY is revoked", ["wJalr", "bPxR"]),
        ("Key AKIAIOSFODNN7EXAMPLE is revoked", ["AKIA"]),
        ("Card 4111 1111 1111 1111 of +44 20 7946 0958 declined", ["1111", "7946"]),
        ("Order deadbeef-bd12-4608-abcd-606890982448 is lost", ["deadbeef", "abcd"]),
        ("Cannot save Contact(name=Jane Doe, town=Leeds)", ["Jane", "Doe", "Leeds"]),
        ('Cannot parse {"who": {"first": "Jane"}, "vip": true', ["Jane", "vip"]),
        ("Key (nick)=(Jane Doe) already exists", ["Jane", "Doe"]),
        ("No such person: 'Jane O'Hara'", ["Jane", "Hara"]),
        ('No such person: "Jane D', ["Jane"]),
        ("Authentication failed for user jane", ["jane"]),
    ],
)
def test_private_parts_are_hidden(line, private):
    masked = mask(line)
    assert [part for part in private if part in masked] == []
    assert masked.split()[0] == line.split()[0]


@pytest.mark.parametrize(
    "line",
    [
        "psycopg2.errors.UndefinedColumn: column does not exist",
        "java.lang.ArrayIndexOutOfBoundsException in com.shop.Base64Decoder",
        "GET /orders/history/download failed: can't connect, won't retry",
    ],
)
def test_the_words_of_an_error_stay(line):
    assert mask(line) == line


@given(st.text())
def test_any_text_becomes_one_printable_line(text):
    assert mask(text).isprintable()
