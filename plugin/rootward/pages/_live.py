"""The script that keeps an incident's page current, and the policy that lets only it run."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from markupsafe import Markup

SCRIPT = Markup((files("rootward.pages") / "live.js").read_text("utf-8"))
_DIGEST = b64encode(sha256(SCRIPT.encode()).digest()).decode()
SCRIPT_POLICY = f"script-src 'sha256-{_DIGEST}'; connect-src 'self'"
