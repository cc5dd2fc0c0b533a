"""Reads the deploys that people and their pipelines mark with Grafana annotations."""

import html
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from rootward.model import Change, DeliveryError, Gap, GapKind, Service, Snapshot
from rootward.model.wording import shortened
from rootward.sources.prometheus.discovery.matching import Owners, words_of
from rootward_exporters.delivery import call_with_timeout
from rootward_exporters.grafana.api import Annotation, GrafanaApi
from rootward_exporters.settings import GrafanaSettings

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


def changes_in(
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


_MOST_ANNOTATIONS = 500
# The first message waits for this, and Grafana may be part of the outage.
_TIMEOUT_SECONDS = 2.0


class DeployAnnotations:
    """Does nothing unless the settings have Grafana's URL and token."""

    def __init__(self, grafana: GrafanaSettings) -> None:
        url, token = grafana.url, grafana.token
        self._api = GrafanaApi(url, token) if url and token else None

    def step(self) -> Callable[[Snapshot], Snapshot]:
        """Adds the deploys to a snapshot's changes, or a gap that says why it could not.

        The step asks Grafana once for a period, though a diagnosis applies it after each round.
        """
        if not self._api:
            return lambda snapshot: snapshot
        return partial(_with_deploys, lru_cache(maxsize=1)(partial(_read, self._api)))


class _AnnotationList(NamedTuple):
    annotations: Sequence[Annotation] = ()
    gaps: tuple[Gap, ...] = ()


def _with_deploys(read: Callable[[float, float], _AnnotationList], snapshot: Snapshot) -> Snapshot:
    if not snapshot.series:
        return snapshot
    start, end = float(snapshot.times[0]), float(snapshot.times[-1])
    annotations, gaps = read(start, end)
    components = {kpi.service for kpi in snapshot.series}
    components.update(snapshot.screened, *snapshot.calls)
    marked = changes_in(annotations, components, snapshot.scope)
    found = (each for each in marked if start <= each.at <= end)
    changes = sorted((*snapshot.changes, *found), key=lambda each: each.at)
    return replace(snapshot, changes=tuple(changes), gaps=(*snapshot.gaps, *gaps))


def _read(api: GrafanaApi, start: float, end: float) -> _AnnotationList:
    search = partial(api.between, start, end, _MOST_ANNOTATIONS)
    try:
        annotations = call_with_timeout(search, _TIMEOUT_SECONDS)
    except TimeoutError:
        return _unread(f"It did not answer within {_TIMEOUT_SECONDS:g} s.")
    except DeliveryError as error:
        return _unread(str(error))
    if len(annotations) < _MOST_ANNOTATIONS:
        return _AnnotationList(annotations)
    text = f"Only the newest {_MOST_ANNOTATIONS} of Grafana's annotations were read."
    return _AnnotationList(annotations, (Gap(GapKind.TRUNCATED, text),))


def _unread(reason: str) -> _AnnotationList:
    text = f"Could not read the deploy annotations in Grafana. {reason}"
    return _AnnotationList(gaps=(Gap(GapKind.FAILED, text),))
