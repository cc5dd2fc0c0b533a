"""Groups a component's log entries by the statement that wrote them.

Entries are of one pattern when their leading words agree. What follows is mostly data, of any
length. Numbers count for nothing, so a release that only moves a statement changes no pattern.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from rootward.logs._entries import EXCEPTION, LogEntry
from rootward.model import LOG_BIN, LogKind, LogPattern
from rootward.model._masking import HIDDEN, Masker, squeezed

_Words = tuple[str, ...]
_Key = tuple[LogKind, _Words]

_MOST_PATTERNS = 200
_FEWEST_WORDS, _MOST_WORDS, _WORDS_OF_REASON = 3, 12, 6
# A place in otherwise equal lines at which this many different words occur holds a variable.
_VARIABLE_FROM = 6
_COMPARED_MESSAGES = 8
_LONGEST_SAMPLE = 300

_DATA_BEGINS = re.compile(r":[ \[]|[={]|$")
_WORD = re.compile(r"""(?<!\w)(?:"[^"]*"|'[^']*')|([\w.@+-]+)""")
_NO_DIGITS = str.maketrans("123456789", "000000000")
_CONSTANT = re.compile(r"[^\W\d][^\d@]*|[^\d@]{3,}0[^\d@]{3,}")
_DATE = re.compile("Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec")
_LETTERS = re.compile(r"[^\W\d]+")


@dataclass
class _Group:
    counts: Counter[int] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)


def count_patterns(
    entries: Iterable[LogEntry], names: Iterable[str] = (), *, quote: bool = True
) -> tuple[LogPattern, ...]:
    """The commonest patterns, errors first. Without `quote`, they hold no text at all.

    `names` are those of the known components, which masking leaves in.
    """
    mask = Masker(names)
    groups: dict[_Key, _Group] = defaultdict(_Group)
    for at, kind, message in entries:
        group = groups[kind, _signature(kind, message)]
        group.counts[int(at // LOG_BIN) * LOG_BIN] += 1
        if len(group.messages) < _COMPARED_MESSAGES and message not in group.messages:
            group.messages.append(message)
    for place in range(_MOST_WORDS + _WORDS_OF_REASON):
        _merge_at(place, groups)
    commonest = sorted(groups, key=lambda key: (-groups[key].counts.total(), key))
    errors = [key for key in commonest if key[0] != "routine"][: _MOST_PATTERNS // 2]
    routine = [key for key in commonest if key[0] == "routine"]
    return tuple(
        LogPattern(
            kind=key[0],
            counts=tuple(sorted(groups[key].counts.items())),
            sample=_sample(map(mask, groups[key].messages)) if quote else "",
        )
        for key in [*errors, *routine][:_MOST_PATTERNS]
    )


def _signature(kind: LogKind, message: str) -> _Words:
    """The words before the data. For an error, also those that give its reason."""
    text = message.translate(_NO_DIGITS)
    for data in _DATA_BEGINS.finditer(text):
        if len(words := _words(text[: data.start()])) >= _FEWEST_WORDS:
            break
    if kind == "routine":
        return words
    reason = max((each.start() for each in EXCEPTION.finditer(text)), default=data.end())
    return words + _words(re.split("[={]", text[reason:])[0])[:_WORDS_OF_REASON]


@lru_cache(maxsize=4096)
def _words(text: str) -> _Words:
    found = (word for word in _WORD.findall(text) if _CONSTANT.fullmatch(word))
    return tuple(word for word in found if not _DATE.fullmatch(word))[:_MOST_WORDS]


def _merge_at(place: int, groups: dict[_Key, _Group]) -> None:
    """Merge the groups that differ only in a variable word at `place`, such as a user's name."""
    alike = defaultdict(list)
    for kind, words in groups:
        if len(words) > max(place, 1):
            alike[kind, (*words[:place], HIDDEN, *words[place + 1 :])].append((kind, words))
    for general, keys in alike.items():
        if len(keys) >= _VARIABLE_FROM:
            members = [groups.pop(key) for key in keys]
            merged = groups[general]
            for member in members:
                merged.counts.update(member.counts)
            merged.messages = [member.messages[0] for member in members[:_COMPARED_MESSAGES]]


def _sample(masked: Iterable[str]) -> str:
    """The first message, without the words that any other one lacks."""
    first, *others = masked
    shared = set(_LETTERS.findall(first)).intersection(*map(_LETTERS.findall, others))
    text = _LETTERS.sub(lambda word: word[0] if word[0] in shared else HIDDEN, first)
    if len(text := squeezed(text)) <= _LONGEST_SAMPLE:
        return text
    # The exception is at the end.
    return f"{text[: _LONGEST_SAMPLE // 3]} … {text[3 - 2 * _LONGEST_SAMPLE // 3 :]}"
