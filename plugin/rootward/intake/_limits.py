"""How large a webhook may be. Each limit is far above what a real sender writes."""

from rootward.model import InputError

MAX_BODY_BYTES = 16 * 2**20
MAX_ALERTS = 20_000
MAX_LABELS = 1_000
# A parsed `[]` takes a hundred times its bytes, so the size of a body does not bound its cost.
_MAX_CONTAINERS = 10 * MAX_ALERTS
_MAX_VALUES = 50 * MAX_ALERTS

FEWER_ALERTS = "set max_alerts on the receiver"

_CHUNK = 2**16


def check_size(body: bytes) -> None:
    """Raise `InputError` for a body that would be too costly to parse."""
    if len(body) > MAX_BODY_BYTES:
        raise InputError(f"The body is over {MAX_BODY_BYTES >> 20} MiB; {FEWER_ALERTS}.")
    # Brackets and commas inside strings cost nothing, but leaving them out is the slow part.
    if _excess(body) and (excess := _excess(_without_strings(body))):
        raise InputError(f"The body holds more than {excess}; {FEWER_ALERTS}.")


def _excess(text: bytes) -> str | None:
    if text.count(b"[") + text.count(b"{") > _MAX_CONTAINERS:
        return f"{_MAX_CONTAINERS:,} lists and objects"
    return f"{_MAX_VALUES:,} values" if text.count(b",") > _MAX_VALUES else None


def _without_strings(body: bytes) -> bytes:
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    kept, in_string = [], 0
    for start in range(0, len(unescaped), _CHUNK):
        pieces = unescaped[start : start + _CHUNK].split(b'"')
        kept.append(b"".join(pieces[in_string::2]))
        in_string = (in_string + len(pieces) - 1) % 2
    return b"".join(kept)
