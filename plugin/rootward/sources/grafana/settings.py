"""The `grafana` section of the settings, which Grafana as a destination reads too."""

from rootward.integration import Section, Token, Url


class GrafanaSettings(Section, frozen=True):
    """Grafana's address, and a service account's token. Links go to `public_url`, if it differs."""

    url: Url = None
    token: Token = None
    public_url: Url = None

    @property
    def browser_url(self) -> str | None:
        return self.public_url or self.url


SECTION = GrafanaSettings
