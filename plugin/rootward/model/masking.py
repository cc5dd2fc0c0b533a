"""Hides all of a log message but the words that are known to be safe."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

import yaml

HIDDEN = "<…>"
# Stored beside masked text, which is masked again when read if its version is lower.
MASKING = 2

# Go's loggers put the message itself in quotes.
_QUOTED_MESSAGE = re.compile(r'(?:^|(?<=\] )|\b(err|error|reason|msg)=)"((?:[^"\\]|\\.)*)"(?= |$)')
# What is data by its place, whatever its words. The groups are the part that stays.
_DATA = re.compile(
    r"""(?<!\w)(?:"(?:[^"\\]|\\.)*(?:"|$)|'.*?(?:'(?!\w)|$)|`[^`]*`?|[“„«].*[”“»])"""
    r"|\{.*\}|\{.*|<(?P<tag>\w+)[^<>]*>.*</(?P=tag)>"  # Documents.
    r"|(?<!\S)\((?=[^()]*,)(?:[^()]|\([^()]*\))*\)?"  # A row.
    r"|(?<=[^\s:]) / \S+"  # The second of a pair.
    r"|(?<=[\w)][=:])(?:\([^)]*\)?|\[[^\]]*\]?|[^\s\"'`{](?:(?!\]\[)\S)*?(?=[,:;)\]]*(?:\s|$|\]\[)))"
    r"|(?P<key>(?<!\S)--?[a-z][\w-]* |(?i:for user |(?:user|name|customer): ))[^\s\"'`{\[-][^\s\]]*"
    r"|(?P<secret>(?i:pass(?:word|wd|phrase)?|pwd|secret)\s*[:=] ).*"
)
_TERM = re.compile(r"(?:(?!\]\[)\S)+\]?")
# Around a term: brackets, a logger's shortened package and line number, and punctuation.
_EDGES = re.compile(r"([(\[]*(?:[a-z]\.)*)(.*?)(?:#\d+)?([)\].,:;]*)")
_JOINTS = re.compile(rf"{HIDDEN}|[-_./:=(),]|!$|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_EXCEPTION_TYPE = re.compile(
    r"(?:_?[a-z]\w*\.)*(?:[A-Z][A-Za-z\d$]*(?:Exception|Error)|(?:errors|exceptions)\.[A-Z][A-Za-z]*)"
)
_HTTP_STATUS = re.compile(r"(?i).*\b(?:status|status code|http|returned|responded):? [45]\d\d")
_ANNOUNCES_A_SECRET = re.compile(
    r"(?i)(?:(?:pass(?:word|wort|wd|phrase|code)?|pwd?|secret|token|credential|cookie|bearer|\bpin"
    r"|log[io]n|auth(?:enticat(?:e|ion)|orization)?|api.?key|user.?name)s?(?:\W*$|\S*:)|key:)"
)


class Masker:
    """Shows the words of `log_words.yaml`, exception types, and the components' `names`."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = {name.lower() for name in names}
        parts = (part for name in self._names for part in re.findall(r"[a-z]{3,}", name))
        self._words = _words("failure") | _words("other") | _words("also_names") | set(parts)

    def __call__(self, message: str) -> str:
        text = " ".join("".join(c if c.isprintable() else " " for c in message).split())
        text = _QUOTED_MESSAGE.sub(lambda m: f"{m[1]}: {m[2]}" if m[1] else m[2], text)
        text = _DATA.sub(
            lambda m: (m["key"] or m["secret"] or " " * (m[0][0] == " ")) + HIDDEN, text
        )
        shown, end, follows_secret = "", 0, False
        for term in _TERM.finditer(text):
            before, core, after = _EDGES.fullmatch(term[0]).groups()  # type: ignore[union-attr]
            is_status = core.isdigit() and _HTTP_STATUS.fullmatch(f"{shown[-20:]} {core}")
            if not (is_status or self._is_safe(core, follows_secret=follows_secret)):
                before, core = re.sub(r"[a-z]\.", "", before), HIDDEN
            shown += text[end : term.start()] + before + core + after
            end = term.end()
            if core.lower() not in self._names and _ANNOUNCES_A_SECRET.search(term[0]):
                follows_secret = True
        return squeezed(shown)

    def _is_safe(self, term: str, *, follows_secret: bool) -> bool:
        """A term is judged whole, so no part of `Open#Sesame` or `open2026` is shown."""
        if _EXCEPTION_TYPE.fullmatch(term) or (term.lower() in self._names and not follows_secret):
            return True
        if term.istitle() and term.lower() in _words("also_names"):
            return False
        known = _words("failure") if follows_secret or term.endswith("!") else self._words
        return all(word.lower() in known for word in _JOINTS.split(term) if word)


def squeezed(text: str) -> str:
    """With one mark for each run of hidden parts, so that their number says nothing."""
    return re.sub(rf"{HIDDEN}(?:[\s,:;./+-]*{HIDDEN})+", HIDDEN, text)


@cache
def _words(group: str) -> frozenset[str]:
    """The words of a group, with their regular forms."""
    listed = yaml.safe_load(files(__package__).joinpath("log_words.yaml").read_bytes())[group]
    forms = set(listed.split())
    for word in [each for each in forms if len(each) > 2]:
        stems = (word.removesuffix("e"), word + word[-1], re.sub("y$", "i", word))
        forms |= {f"{word}s", f"{word}ly"} | {s + end for s in stems for end in ("es", "ed", "ing")}
    return frozenset(forms)
