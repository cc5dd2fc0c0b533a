"""Takes secrets, people's data and other variable parts out of a log message."""

import re
from collections.abc import Callable

HIDDEN = "<…>"

_SECRET_KEYS = (
    "pass(?:word|wd|phrase)?|pwd|secret|token|api[_ -]?key|access[_ -]?key|private[_ -]?key"
    "|credentials?|authorization|cookie|signature|session(?:[_ -]?id)?"
)
_PERSONAL_KEYS = "user|login|name|customer|account|e?mail|phone|address|street|city|card|iban|ssn"
# Names such as psycopg2 or Base64Decoder, unlike ids.
_NAME_WITH_DIGITS = re.compile(r"[^\W\d]{3,}(?:\d|32|64)(?:[^\W\d]{3,})?")


def _if_random(match: re.Match[str]) -> str:
    """Hides a key or a hash, but not the long name of a class or a constant, nor a path."""
    text = match[0]
    capitals, digits = sum(map(str.isupper, text)), sum(map(str.isdigit, text))
    is_constant = text.isupper() and "_" in text
    has_many_capitals = 3 * capitals > len(text) and not is_constant
    return HIDDEN if has_many_capitals or (capitals > 2 and digits > 2) else text


def _if_variable(match: re.Match[str]) -> str:
    """Hides all of a word such as a UUID, of which only some parts have digits."""
    numbered = (part for part in re.split(r"[.-]", match[0]) if re.search(r"\d", part))
    return match[0] if all(map(_NAME_WITH_DIGITS.fullmatch, numbered)) else HIDDEN


_RULES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"-----BEGIN .*", HIDDEN),
    (r"\b[A-Za-z][\w+.-]*://[^\s\"'<>]+", "<url>"),
    (r"[\w.%+'-]+(?:@|%40)[\w-]+(?:\.[\w-]+)+", "<email>"),
    # A secret may hold spaces and punctuation, so nothing after its key is kept.
    (rf"(?i)((?:{_SECRET_KEYS})[\"']?\s*(?:[:=]|is\b|was\b))\s*\S.*", rf"\1 {HIDDEN}"),
    (r"(?i)\b(bearer|basic|password|passwd|token|secret)\s+(?!<)\S+", rf"\1 {HIDDEN}"),
    (r"""(?<!\w)(?:"(?:[^"\\]|\\.)*(?:"|$)|'.*?(?:'(?!\w)|$)|`[^`]*`)""", HIDDEN),
    (r"\{.*\}|\{.*", HIDDEN),
    (rf"(?i)((?:{_PERSONAL_KEYS})s?\s*[:=]\s*)(?:\[[^\]]*\]?|[^,;)\]]+)", rf"\1{HIDDEN}"),
    (r"(?i)\b((?:for|by|from) (?:user|customer|account)) [\w.-]+", rf"\1 {HIDDEN}"),
    (r"(?<=[\w)])=(?:\([^)]*\)|\[[^\]]*\]|[^\s,;)\]]+)", f"={HIDDEN}"),
    (r"\b\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?\b", "<ip>"),
    (r"(?i)(?<![\w:])(?=[\da-f:]*(?:::|[a-f]))(?:[\da-f]{0,4}:){2,7}[\da-f]{1,4}(?!\w)", "<ip>"),
    (r"(?<![\w+/-])[\w+/-]{20,}=*", _if_random),
    (r"(?i)\b[a-f]{12,}\b", HIDDEN),
    (r"\w+(?:[.-]\w+)*", _if_variable),
    (rf"{HIDDEN}(?:[\s,:;/+-]*{HIDDEN})+", HIDDEN),
)
_COMPILED = [(re.compile(pattern), replacement) for pattern, replacement in _RULES]


def mask(message: str) -> str:
    """One line without addresses, numbers, ids, quoted text, or the values of keys."""
    text = " ".join("".join(c if c.isprintable() else " " for c in message).split())
    for pattern, replacement in _COMPILED:
        text = pattern.sub(replacement, text)
    return text
