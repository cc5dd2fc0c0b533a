"""The `pagerduty` section of the settings."""

from pydantic import Field

from rootward.integration import Section, Text, Token, Url


class PagerDutySettings(Section, frozen=True, serialize_by_alias=True):
    """A key of the REST API, and the email address of the user in whose name notes appear."""

    token: Token = None
    sender: Text = Field(None, alias="from")
    api_url: Url = None


SECTION = PagerDutySettings
