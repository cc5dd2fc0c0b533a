"""One Apprise URL, whose failures are told without giving it away."""

import logging
import re
from collections.abc import Callable

from pydantic import SecretStr

from rootward.http import Endpoint, HttpError
from rootward.model import InputError
from rootward_exporters.delivery import Pacer, Urgency, digest
from rootward_exporters.storm import StormFolder

_log = logging.getLogger(__name__)

# Longer than Apprise's own time-outs, since a send that is given up here may still arrive.
_SEND_SECONDS = 60
# After Apprise's own 4, a slow service has the message, and would get it again at each retry.
_READ_SECONDS = 30
_POST_SECONDS = 1.0  # Google Chat's limit, the strictest of the chats.
# A result has no status but in these words.
_STATUS = re.compile(r"\berror=([1-5]\d\d)\b")

# Apprise logs parts of URLs, and whole ones that it cannot read. Its results still get the lines.
logging.getLogger("apprise").propagate = False
logging.getLogger("apprise").setLevel(logging.INFO)


class AppriseChannel:
    """`setting` says where the URL is written. Raises `InputError` if it cannot work."""

    def __init__(self, url: SecretStr, setting: str) -> None:
        try:
            from apprise import Apprise, AppriseAsset
        except ImportError:
            raise InputError(
                "notify needs Apprise. In Rootward's folder, run `pip install '.[notify]'`."
            ) from None
        # Without Apprise's pictures, which readers would fetch from its site.
        asset = AppriseAsset(
            app_id="Rootward",
            app_desc="Rootward",
            image_url_mask="",
            image_url_logo="",
            http_redirects=False,
            async_mode=False,
            service_timeout=0,
        )
        # Anew for each message: the URL's file may change, and a client is not thread-safe.
        self._connect: Callable[[], Apprise] = lambda: Apprise(url.get_secret_value(), asset=asset)
        if len(services := list(self._connect())) != 1:
            raise InputError(f"Apprise cannot read {setting}. Write it as Apprise's manual shows.")
        if (service := str(services[0].service_name)) == "Pager Duty":
            raise InputError(f"{setting} would page again. For a note, use the pagerduty settings.")
        self.name = f"{service} ({setting})"
        self.key = digest(url.get_secret_value())
        self.storm = StormFolder()
        self._pacer = Pacer(self.name, _POST_SECONDS)

    def send(self, title: str, markdown: str, urgency: Urgency) -> None:
        endpoint = Endpoint(self.name, "")

        def exchange() -> None:
            client = self._connect()
            client[0].socket_read_timeout = max(client[0].socket_read_timeout, _READ_SECONDS)
            with client.notify(
                markdown, title, body_format="markdown", log_level=logging.INFO
            ) as result:
                lines = [entry.message for entry in result.logs()]
            if result:
                return
            if any(line.startswith("Sent ") for line in lines):
                # Each retry would be another copy for those who have it.
                _log.warning("%s reached only some of its recipients.", self.name)
            elif status := _STATUS.search("\n".join(lines)):
                raise endpoint.refusal(int(status[1]), {})
            else:
                fix = "Try the URL with `apprise -vv -b test URL`."
                raise HttpError(f"{self.name} cannot be reached, or refused the message.", fix)

        with self._pacer.turn(urgency):
            endpoint.call(exchange, _SEND_SECONDS)
