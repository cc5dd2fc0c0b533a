"""The two languages that templates write, and how a value stays text in each."""

import re
from urllib.parse import quote

from markupsafe import Markup, escape


class Html:
    """What Grafana shows in an annotation."""

    _LINK = Markup('<a href="{url}" target="_blank" rel="noopener">{label}</a>')

    def text(self, value: object) -> Markup:
        """Applied to all that a template prints."""
        if isinstance(value, Markup):
            return value
        return escape(self._disarm("" if value is None else str(value)))

    def link(self, url: object, label: object) -> Markup:
        """A link if `url` is http(s), else only its label."""
        if not re.match(r"https?://[^\s/]", str(url), re.IGNORECASE):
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

    def _disarm(self, text: str) -> str:
        """Neutralize what escaping `&`, `<`, `>` and quotes does not."""
        return text


class Mrkdwn(Html):
    """Slack's markup, which shares HTML's three special characters."""

    _LINK = Markup("<{url}|{label}>")

    def finish(self, rendered: str) -> str:
        # Slack decodes no entities beyond those three.
        return rendered.strip().replace("&#39;", "'").replace("&#34;", '"')

    def _disarm(self, text: str) -> str:
        # Slack has no escape for emphasis, so its marks become look-alikes. An underscore
        # inside a word is no mark, which keeps most names fit to copy.
        text = text.translate({ord("*"): "\u2217", ord("~"): "\u223c", ord("`"): "\u02cb"})
        text = re.sub(r"(?<!\w)_+", lambda marks: "\u02cd" * len(marks[0]), text)
        # Otherwise a template's own `<{{ url }}|label>` could become a mention.
        return f"\u2060{text}" if text.startswith(("!", "@", "#")) else text


HTML = Html()
MRKDWN = Mrkdwn()
