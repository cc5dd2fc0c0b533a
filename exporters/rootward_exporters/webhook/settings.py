"""The `webhook` section of the settings."""

from rootward.integration import SecretUrl, Section, Token


class WebhookSettings(Section, frozen=True):
    """Where to send each report as JSON, and a bearer token to send with it."""

    url: SecretUrl = None
    token: Token = None


SECTION = WebhookSettings
