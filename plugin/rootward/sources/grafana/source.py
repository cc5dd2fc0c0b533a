"""Reads the deploys that people and their pipelines mark with Grafana annotations."""

import html
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from rootward.http import Endpoint, HttpError
from rootward.integration import SetupCheck
from rootward.model import Change, Gap, GapKind, Service, Snapshot
from rootward.model.wording import shortened
from rootward.sources import Additions, SourceRequest
from rootward.sources.grafana.client import connect, list_objects
from rootward.sources.grafana.settings import GrafanaSettings
from rootward.sources.prometheus.discovery.matching import Owners, words_of

_MOST_ANNOTATIONS = 500
# The first message waits for this, and Grafana may be part of the outage.
_TIMEOUT_SECONDS = 2.0
# The permission that this route needs differs between releases, so Grafana is asked for a rule.
# It checks the permission before it looks for the rule.
_MISSING_RULE = "/api/v1/provisioning/alert-rules/rootward-no-such-rule"

_OWN_TAGS = {"rootward", "rootward-panel"}
_DEPLOY = re.compile(
    r"\b((re)?deploy(s|ed|ing|ments?)?|release[sd]?|roll(ed|ing)?[ -]?(outs?|back)|upgraded?"
    r"|flux|argo[ -]?cd|helm)\b"
)
_CONFIG = re.compile(r"\b(config(uration|map)?s?|flags?)\b")
_NAMING_KEYS = ("service", "app", "application", "component", "workload", "deployment", "name")
_PLACE_KEYS = ("env", "environment", "stage", "cluster")
# What may be joined to a name without making it another's, as `worker` would in `cart-worker`.
_AFFIX = re.compile(r"prod(uction)?|live|service|svc|api|app|deploy(ment)?|release|config|.*\d.*")
_LONGEST_TEXT, _LONGEST_QUOTE = 2000, 80


class _AnnotationList(NamedTuple):
    annotations: Sequence[Mapping[str, object]] = ()
    gaps: tuple[Gap, ...] = ()


def start(settings: GrafanaSettings, _: GrafanaSettings, request: SourceRequest) -> Additions:
    """Adds the deploys to a snapshot's changes, or a gap that says why it could not."""
    if not (grafana := connect(settings)):
        return Additions()
    # Grafana is asked once, however many rounds the diagnosis has.
    return Additions(early=partial(_with_deploys, lru_cache(maxsize=1)(partial(_read, grafana))))


def check(
    settings: GrafanaSettings, _: GrafanaSettings, components: Sequence[Service]
) -> Iterator[SetupCheck]:
    """Says nothing if Grafana is down or refuses the token: the destination's check does that."""
    if not (grafana := connect(settings)):
        return
    try:
        grafana.request("GET", _MISSING_RULE)
    except HttpError as error:
        if error.status == 403:
            yield SetupCheck(
                "grafana",
                "warning",
                "The token may not read alert rules. That matters only for the alerts of Grafana"
                " Alerting, which are then diagnosed without their rule.",
                "If you use those, give the service account the permission"
                " alert.provisioning:read.",
            )
        elif error.status == 404:
            yield SetupCheck("grafana", "ok", "The token is not refused access to alert rules.")


def _read(grafana: Endpoint, start: float, end: float) -> _AnnotationList:
    """The newest annotations that touch this period."""
    period = {"from": int(start * 1000), "to": int(end * 1000)}
    query = {"type": "annotation", "limit": _MOST_ANNOTATIONS, **period}
    try:
        found = list_objects(grafana, "/api/annotations", params=query, seconds=_TIMEOUT_SECONDS)
    except HttpError as error:
        text = f"Could not read the deploy annotations. {error}"
        return _AnnotationList(gaps=(Gap(GapKind.FAILED, text),))
    if len(found) < _MOST_ANNOTATIONS:
        return _AnnotationList(found)
    text = f"Only the newest {_MOST_ANNOTATIONS} of Grafana's annotations were read."
    return _AnnotationList(found, (Gap(GapKind.TRUNCATED, text),))


def _with_deploys(read: Callable[[float, float], _AnnotationList], snapshot: Snapshot) -> Snapshot:
    start, end = float(snapshot.times[0]), float(snapshot.times[-1])
    annotations, gaps = read(start, end)
    components = {kpi.service for kpi in snapshot.series}
    components.update(snapshot.screened, *snapshot.calls)
    marked = _changes_in(annotations, components, snapshot.scope)
    found = (each for each in marked if start <= each.at <= end)
    changes = sorted((*snapshot.changes, *found), key=lambda each: each.at)
    return replace(snapshot, changes=tuple(changes), gaps=(*snapshot.gaps, *gaps))


def _changes_in(
    annotations: Iterable[Mapping[str, object]],
    components: Collection[Service],
    scope: Mapping[str, str],
) -> list[Change]:
    """Anything of another shape is passed over. A deploy on several dashboards counts once."""
    owners = Owners(components)
    found: list[Change] = []
    for annotation in annotations:
        match annotation.get("time"), annotation.get("text") or "", annotation.get("tags") or []:
            case int(milliseconds), str(text), list(tags) if _is_within(scope, tags):
                found += _changes(milliseconds / 1000, _plain(text), list(map(str, tags)), owners)
    return list(dict.fromkeys(found))


def _is_within(scope: Mapping[str, str], tags: Iterable[object]) -> bool:
    """False if a tag gives one of the scope's labels, such as `cluster`, another value."""
    pairs = (str(tag).partition(":") for tag in tags)
    return all(scope.get(key, value.strip()) == value.strip() for key, _, value in pairs if value)


def _changes(at: float, text: str, tags: Sequence[str], owners: Owners) -> Iterator[Change]:
    if any(tag.partition(":")[0] in _OWN_TAGS for tag in tags):
        return
    note = f'"{shortened(text, _LONGEST_QUOTE)}" in Grafana'
    # Tags are chosen for the purpose, while the text may be a commit's message.
    for said in (" ".join(words_of(" ".join(tags))), text.lower()):
        if _DEPLOY.search(said):
            yield from (Change(each, "deploy", at, note) for each in _services(text, tags, owners))
            return
        if _CONFIG.search(said):
            for each in _services(text, tags, owners):
                yield Change(each, "config", at, f"configuration of {each.name} ({note})")
            return


def _services(text: str, tags: Sequence[str], owners: Owners) -> list[Service]:
    """The components that tags name, or else the first one in the text."""
    pairs = [(key.strip().lower(), v.strip()) for key, _, v in (t.partition(":") for t in tags)]
    values, bare = dict(pairs), [key for key, value in pairs if not value]
    # Flux gives the namespace of its own resource, which may deploy to any other.
    namespace = values.get("namespace", "").removeprefix("flux-system")
    places = [*bare, *(values.get(key, "") for key in _PLACE_KEYS)]
    place = " ".join(places + re.findall(r"\b(?:to|in|on) ([\w-]+)", text))

    def named(names: Iterable[str]) -> list[Service]:
        found = ((name, owners.find(name, namespace, place)) for name in names)
        return list(dict.fromkeys(each for name, each in found if each and _is_only(name, each)))

    if names := [value for key, value in pairs if key in _NAMING_KEYS and value]:
        return named(names)
    return named(bare) or named(re.findall(r"[\w-]+", text))[:1]


def _is_only(name: str, component: Service) -> bool:
    """Whether the name means this component, and not one that was not examined."""
    rest = set(words_of(name)) - set(words_of(" ".join(component)))
    return all(_AFFIX.fullmatch(word) for word in rest)


def _plain(text: str) -> str:
    """One line of text. Grafana shows an annotation as HTML."""
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", text[:_LONGEST_TEXT])).split())
