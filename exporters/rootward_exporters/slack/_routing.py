"""Which channels an incident goes to."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import SecretStr

from rootward.model import Incident
from rootward_exporters.delivery import digest
from rootward_exporters.settings import SlackRoute, SlackSettings, parse_matchers
from rootward_exporters.view import sort_alerts


@dataclass(frozen=True)
class Destination:
    """A channel's ID or name, or a name for an incoming webhook that does not give its URL away."""

    key: str
    webhook_url: SecretStr | None = None


class SlackRouter:
    def __init__(self, settings: SlackSettings) -> None:
        self._routes = [
            ([m for text in route.matchers for m in parse_matchers(text)], _destination(route))
            for route in settings.routes
        ]
        if settings.channel or settings.webhook_url:
            self._routes.append(([], _destination(settings)))

    @property
    def destinations(self) -> list[Destination]:
        return list(dict.fromkeys(destination for _, destination in self._routes))

    def destinations_for(self, incident: Incident) -> list[Destination]:
        """The first matching route of each alert, so that a storm reaches every affected team."""
        if not incident.alerts:
            return self.destinations if incident.merged_into else self._first_match({})
        routed = (self._first_match(alert.labels) for alert in sort_alerts(incident.alerts))
        return list(dict.fromkeys(destination for taken in routed for destination in taken))

    def _first_match(self, labels: Mapping[str, str]) -> list[Destination]:
        for matchers, destination in self._routes:
            if all(matcher.matches(labels) for matcher in matchers):
                return [destination]
        return []


def _destination(route: SlackRoute | SlackSettings) -> Destination:
    if route.webhook_url:
        key = f"webhook:{digest(route.webhook_url.get_secret_value())}"
        return Destination(key, route.webhook_url)
    return Destination(str(route.channel))
