"""Escaping, links and truncation for the two markup languages: HTML and Slack's mrkdwn."""

import re
from urllib.parse import quote

from markupsafe import Markup, escape

from rootward.model import left_to_right

_WEB_ADDRESS = re.compile(r"https?://[^\s/]", re.IGNORECASE)


class Html:
    """The HTML of a Grafana annotation."""

    _LINK = Markup('<a href="{url}" target="_blank" rel="noopener">{label}</a>')

    def text(self, value: object) -> Markup:
        """Escape a value. Applied to everything that a template prints."""
        if isinstance(value, Markup):
            return value
        text = "" if value is None else str(value)
        # A template may make a link of an address, which a mark would change.
        return escape(self._neutralize(text if _WEB_ADDRESS.match(text) else left_to_right(text)))

    def link(self, url: object, label: object) -> Markup:
        """A link if `url` is http(s), else only its label."""
        if not _WEB_ADDRESS.match(str(url)):
            return self.text(label)
        target = quote(str(url), safe="%/:?#[]@!$&()+,;=", errors="replace")
        return self._LINK.format(url=target, label=self.text(label))

    def finish(self, rendered: str) -> str:
        return rendered.strip()

    def clip(self, markup: str, limit: int) -> str:
        """Shorten, without leaving half of an entity, a tag or a link."""
        if len(markup) <= limit:
            return markup
        return re.sub(r"(<[^<>]*|&[#\w]*)\Z", "", markup[: limit - 1]) + "…"

    def _neutralize(self, text: str) -> str:
        """Neutralize what escaping `&`, `<`, `>` and quotes does not."""
        return text


class Mrkdwn(Html):
    """Slack's markup, which shares HTML's three special characters."""

    _LINK = Markup("<{url}|{label}>")

    def finish(self, rendered: str) -> str:
        # Slack decodes no entities beyond those three.
        return rendered.strip().replace("&#39;", "'").replace("&#34;", '"')

    def _neutralize(self, text: str) -> str:
        # Slack has no escape for emphasis, so its characters become look-alikes. An underscore
        # inside a word is not emphasis and stays, so that most names can be copied.
        text = text.translate({ord("*"): "\u2217", ord("~"): "\u223c", ord("`"): "\u02cb"})
        text = re.sub(r"(?<!\w)_+", lambda marks: "\u02cd" * len(marks[0]), text)
        # Otherwise a template's own `<{{ url }}|label>` could become a mention.
        return f"\u2060{text}" if text.startswith(("!", "@", "#")) else text


HTML = Html()
MRKDWN = Mrkdwn()
